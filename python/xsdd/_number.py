"""Python's numbers as the exact text that the engine reads."""

from __future__ import annotations

import numbers
from decimal import Decimal
from fractions import Fraction

import numpy as np

from ._errors import ModelError
from ._value import Value


def spell(number: object) -> str | None:
    """Return the text of a finite number, or None for what is no number. A float is the decimal that it prints as."""
    if isinstance(number, Value):
        number = number.decimal if number.exact is None else number.exact
    if isinstance(number, float):
        text = float.__repr__(number)
    elif isinstance(number, np.floating):
        text = np.format_float_scientific(number, trim="-") if number and not 1e-4 <= abs(number) < 1e4 else _plain(number)
    elif isinstance(number, Decimal):
        text = str(number)
    elif isinstance(number, numbers.Integral):
        text = str(Decimal(int(number)))  # str() refuses a long integer
    elif isinstance(number, numbers.Rational):
        text = f"{spell(number.numerator)}/{spell(number.denominator)}".removesuffix("/1")
    else:
        return None
    if not text[-1].isdigit() or "N" in text:
        raise ModelError(f"a number in a model must be finite, but this is {text}")
    return text.removesuffix(".0")


def _plain(number: np.floating) -> str:
    return np.format_float_positional(number, trim="-")


def meaning(number: object) -> Fraction:
    """Return the fraction that a number stands for in a model."""
    text = spell(number)
    if text is None:
        raise TypeError(f"expected a number, but found {number!r}")
    return Fraction(text)


def infinity(number: object) -> int:
    """Return 1 for positive infinity, -1 for negative infinity, and 0 for anything else."""
    if isinstance(number, float | np.floating | Decimal) and not isinstance(number, Value):
        return int(number == np.inf) - int(number == -np.inf)
    return 0
