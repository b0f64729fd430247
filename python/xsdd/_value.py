"""A result with its error."""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

_SHORT_FRACTION = 21  # characters


class Value(float):
    """A result. It is a float, and exactly one of `exact`, `error` and `standard_error` is not None, if it is finite.

    A value such as 5e-564 lies outside the range of floats, so as a float it is 0.0. It prints in full, and
    `decimal`, `exact` and `log` keep it. Arithmetic on values gives plain floats, which state no error.
    """

    __slots__ = ("_report",)
    _report: Mapping[str, Any]

    def __new__(cls, report: Mapping[str, Any]) -> Value:
        """Values are made by this package alone."""
        nearest = float(report["value"].replace("undefined", "nan"))
        if 0 < len(report.get("exact", "")) < 1000 and abs(nearest) < 1e308:
            nearest = float(Fraction(report["exact"]))  # the digits have been rounded once already
        self = super().__new__(cls, nearest)
        self._report = report
        return self

    @property
    def exact(self) -> Fraction | None:
        """The value as a fraction, if it was computed exactly. `exact=True` in a call asks for that."""
        if "exact" not in self._report:
            return None
        above, _, below = self._report["exact"].partition("/")
        return Fraction(int(Decimal(above)), int(Decimal(below or 1)))  # int() refuses a long string

    @property
    def error(self) -> float | None:
        """If the value was computed in floating point, the truth is within this distance of it."""
        return self._spread("error")

    @property
    def standard_error(self) -> float | None:
        """If the value was sampled, the truth is within five times this distance of it."""
        return self._spread("standard_error")

    @property
    def decimal(self) -> Decimal:
        """The printed digits, which have no limit on their exponent."""
        return Decimal(self._report["value"].replace("undefined", "nan"))

    def log(self) -> float:
        """Return the natural logarithm, also of a value outside the range of floats."""
        if self.decimal < 0:
            raise ValueError(f"{self} has no logarithm")
        return float(self.decimal.ln(Context(Emax=MAX_EMAX, Emin=MIN_EMIN)))

    def _fits(self) -> bool:
        return sys.float_info.min <= abs(self) < math.inf or not self.decimal.is_finite() or not self.decimal

    def _spread(self, key: str) -> float | None:
        if key not in self._report:
            return None
        spread = float(self._report[key])
        if not self._fits() or spread < sys.float_info.min:
            spread += math.ulp(self)  # it must hold for the float too
        return spread

    def __repr__(self) -> str:
        digits, exact = str(self._report["value"]), self._report.get("exact")
        if "standard_error" in self._report:
            return f"{digits} ± {self._report['standard_error']}"
        if "error" in self._report:
            return f"{digits} (within {self._report['error']})"
        return f"{digits} ({exact})" if exact and exact != digits and len(exact) <= _SHORT_FRACTION else digits

    __str__ = __repr__

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        return format(float(self) if self._fits() else self.decimal, spec)

    def __reduce__(self) -> tuple[Any, ...]:
        return Value, (self._report,)
