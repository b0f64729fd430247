"""The functions of terms that have no operator in Python."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _scipy
from ._errors import ModelError
from ._families import FAMILIES, density_term
from ._number import infinity
from ._term import FALSE, TRUE, Operand, Term, alike, formula, number, term


def ite(condition: Operand, then: Operand, otherwise: Operand) -> Term:
    """Return `then` where the condition holds, and `otherwise` elsewhere."""
    branches = alike(term(then), term(otherwise))
    return Term("ite", (formula(condition, "the condition of ite"), *branches), branches[0]._is_formula)


def max(*values: Operand | Iterable[Operand]) -> Term:
    """Return the greatest of several terms, or of one iterable of them."""
    return _extreme("max", -1, values)


def min(*values: Operand | Iterable[Operand]) -> Term:
    """Return the least of several terms, or of one iterable of them."""
    return _extreme("min", 1, values)


def all(*formulas: Operand | Iterable[Operand]) -> Term:
    """Return the formula that several hold, or all in one iterable."""
    return _join("and", [formula(f, "an argument of all") for f in _spread(formulas)] or [TRUE])


def any(*formulas: Operand | Iterable[Operand]) -> Term:
    """Return the formula that at least one of several holds, or one in an iterable."""
    return _join("or", [formula(f, "an argument of any") for f in _spread(formulas)] or [FALSE])


def implies(premise: Operand, conclusion: Operand) -> Term:
    """Return the formula that the conclusion holds wherever the premise does."""
    return Term("=>", (formula(premise, "a premise"), formula(conclusion, "a conclusion")), True)


def exp(x: Operand) -> Term:
    """Return e to the power x."""
    return Term("exp", (number(x),))


def log(x: Operand) -> Term:
    """Return the natural logarithm. x must be positive wherever the model has weight."""
    return Term("log", (number(x),))


def sqrt(x: Operand) -> Term:
    """Return the square root. x must not be negative wherever the model has weight."""
    return Term("sqrt", (number(x),))


def floor(x: Operand) -> Term:
    """Return the greatest whole number that is at most x."""
    return number(x).__floor__()


def density(distribution: Any, x: Operand, *parameters: Operand) -> Term:
    """Return the density or the mass of a distribution at x, as a factor for `Model.weight`.

    The distribution is a frozen one of SciPy, or the name of a method of `Model` with that method's parameters.
    With data for x this is a likelihood, as in `m.weight(xsdd.density("poisson", 7, rate))`.
    """
    if not isinstance(distribution, str):
        if parameters:
            raise TypeError("a distribution of SciPy holds its own parameters")
        return _scipy.law(distribution).density(number(x))
    if distribution not in FAMILIES:
        raise ModelError(f"there is no distribution {distribution!r}; there are {', '.join(FAMILIES)}")
    return density_term(distribution, x, parameters)


def _spread(values: tuple[Any, ...]) -> list[Any]:
    is_list = len(values) == 1 and isinstance(values[0], Iterable) and not isinstance(values[0], str)
    return list(values[0] if is_list else values)


def _extreme(op: str, neutral: int, values: tuple[Any, ...]) -> Term:
    args = [number(value) for value in _spread(values) if infinity(value) != neutral]
    if not args:
        raise ValueError(f"xsdd.{op} needs at least one finite term")
    return _join(op, args)


def _join(op: str, args: list[Term]) -> Term:
    return args[0] if len(args) == 1 else Term(op, tuple(args), args[0]._is_formula)
