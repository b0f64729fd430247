"""Terms: formulas and numbers that depend on variables."""

from __future__ import annotations

import operator
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NoReturn, Protocol, TypeAlias

import numpy as np

from . import _show
from ._graph import postorder
from ._number import infinity, spell


class _PysmtNode(Protocol):
    def is_symbol(self) -> Any: ...


Operand: TypeAlias = "Term | float | Fraction | Decimal | np.integer[Any] | np.floating[Any] | np.bool_ | _PysmtNode"

_NO_TRUTH = (
    "a term is neither true nor false in Python, since its variables are random. Write a & b, a | b and ~a for"
    " and, or and not; (0 <= x) & (x <= 1) for 0 <= x <= 1; xsdd.ite(c, a, b) for if; and xsdd.max, xsdd.min,"
    " xsdd.all and xsdd.any for the built-ins. The term is "
)


def _arithmetic(build: Callable[[Term, Term], Term], swap: bool = False) -> Callable[[Term, Operand], Term]:
    def method(self: Term, other: Operand) -> Term:
        operand = _convert(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        return build(number(operand), number(self)) if swap else build(number(self), number(operand))

    return method


def _logic(op: str, swap: bool = False) -> Callable[[Term, Operand], Term]:
    def method(self: Term, other: Operand) -> Term:
        operand = _convert(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        args = (operand, self) if swap else (self, operand)
        for arg in args:
            if not arg._is_formula:
                raise TypeError(
                    f"&, | and ^ take formulas, but {arg!r} is a number. They bind tighter than comparisons,"
                    " so write (x > 1) & (y < 2). A power is x ** 2."
                )
        return Term(op, args, True)

    return method


def _comparison(op: str, below_infinity: bool) -> Callable[[Term, Operand], Term]:
    def method(self: Term, other: Operand) -> Term:
        if sign := infinity(other):
            return term(below_infinity == (sign > 0))
        operand = _convert(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        return Term(op, (number(self), number(operand)), True)

    return method


def _add(a: Term, b: Term) -> Term:
    return b if _is_zero(a) else a if _is_zero(b) else Term("+", (a, b))


def _subtract(a: Term, b: Term) -> Term:
    return Term("+", (a, Term("-", (b,))))


def _divide(a: Term, b: Term) -> Term:
    if _is_zero(b):
        raise ZeroDivisionError(f"{a!r} is divided by zero")
    return Term("/", (a, b))


def _floor_divide(a: Term, b: Term) -> Term:
    return Term("to_int", (_divide(a, b),))


def _remainder(a: Term, b: Term) -> Term:
    return a - b * _floor_divide(a, b)


def _is_zero(t: Term) -> bool:
    return t._op == "number" and t._data in ("0", "-0")


def _binary(op: str) -> Callable[[Term, Term], Term]:
    return lambda a, b: Term(op, (a, b))


class Term:
    """A formula or a number that depends on variables. Terms come from a `Model`, and never change.

    Numbers take `+ - * / // % **`, `abs` and comparisons, and formulas take `& | ^ ~`. In arithmetic a formula
    counts as 1 or 0, so `sum(x > 0 for x in xs)` is a count. A variable is known by its name, so a term serves
    every model that has its variables.
    """

    __slots__ = ("_args", "_data", "_is_formula", "_op")

    def __init__(self, op: str, args: tuple[Term, ...] = (), is_formula: bool = False, data: Any = None) -> None:
        """Terms are made by this package alone."""
        # An operator of SMT-LIB, whose data is None or what messages call it, or else a leaf:
        # true, false, number (its text), text (SMT-LIB), or name or symbol (a name and a sort).
        self._op = op
        self._args = args
        self._is_formula = is_formula
        self._data = data

    __add__, __radd__ = _arithmetic(_add), _arithmetic(_add, swap=True)
    __sub__, __rsub__ = _arithmetic(_subtract), _arithmetic(_subtract, swap=True)
    __mul__, __rmul__ = _arithmetic(_binary("*")), _arithmetic(_binary("*"), swap=True)
    __truediv__, __rtruediv__ = _arithmetic(_divide), _arithmetic(_divide, swap=True)
    __floordiv__, __rfloordiv__ = _arithmetic(_floor_divide), _arithmetic(_floor_divide, swap=True)
    __mod__, __rmod__ = _arithmetic(_remainder), _arithmetic(_remainder, swap=True)
    __pow__, __rpow__ = _arithmetic(_binary("pow")), _arithmetic(_binary("pow"), swap=True)
    __and__, __rand__ = _logic("and"), _logic("and", swap=True)
    __or__, __ror__ = _logic("or"), _logic("or", swap=True)
    __xor__, __rxor__ = _logic("xor"), _logic("xor", swap=True)
    __lt__, __le__ = _comparison("<", True), _comparison("<=", True)
    __gt__, __ge__ = _comparison(">", False), _comparison(">=", False)

    def __eq__(self, other: Operand) -> Term:  # type: ignore[override]
        return self._equate("=", other)

    def __ne__(self, other: Operand) -> Term:  # type: ignore[override]
        return self._equate("distinct", other)

    def _equate(self, op: str, other: Operand) -> Term:
        if infinity(other):
            return term(op == "distinct")
        operand = _convert(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        return Term(op, alike(self, operand), True)

    # No two terms have one hash, so a dict or a set never calls __eq__.
    __hash__ = object.__hash__

    def __neg__(self) -> Term:
        return Term("-", (number(self),))

    def __pos__(self) -> Term:
        return number(self)

    def __abs__(self) -> Term:
        return Term("abs", (number(self),))

    def __floor__(self) -> Term:
        return Term("to_int", (number(self),))

    def __ceil__(self) -> Term:
        return -(-self).__floor__()

    def __invert__(self) -> Term:
        return Term("not", (formula(self, "the operand of ~"),), True)

    def __bool__(self) -> NoReturn:
        raise TypeError(_NO_TRUTH + repr(self))

    def __float__(self) -> NoReturn:
        raise TypeError(
            f"{self!r} is a term, and has no one value. Write xsdd.exp, xsdd.log and xsdd.sqrt for those of math,"
            " or ask the model for its expectation."
        )

    def __repr__(self) -> str:
        return _show.text(self)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        from ._ufuncs import apply

        return apply(ufunc, inputs) if method == "__call__" and not keywords else NotImplemented

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (flatten([self]),)

    def __copy__(self) -> Term:
        return self

    def __deepcopy__(self, memo: object) -> Term:
        return self


TRUE, FALSE = Term("true", is_formula=True), Term("false", is_formula=True)
ZERO, ONE = Term("number", data="0"), Term("number", data="1")


def _convert(value: object) -> Term | None:
    if isinstance(value, Term):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _convert(value[()])
    if isinstance(value, bool | np.bool_):
        return TRUE if value else FALSE
    if (text := spell(value)) is not None:
        return Term("number", data=text)
    if type(value).__module__ == "pysmt.fnode":
        from ._pysmt import convert

        return convert(value)
    return None


def term(value: Operand) -> Term:
    """Return a number, a bool or a formula of pySMT as a term. The other functions do that by themselves."""
    converted = _convert(value)
    if converted is None:
        hint = ". For a variable write model[name], and for SMT-LIB model.term(text)" if isinstance(value, str) else ""
        raise TypeError(f"expected a term or a number, but found {type(value).__name__}{hint}")
    return converted


def number(value: Operand) -> Term:
    """Return a term that is a number. A formula counts as 1 or 0."""
    t = term(value)
    return Term("ite", (t, ONE, ZERO)) if t._is_formula else t


def formula(value: Operand, role: str) -> Term:
    """Return a term that must be a formula."""
    t = term(value)
    if not t._is_formula:
        raise TypeError(f"{role} must be a formula, such as a comparison, but {t!r} is a number")
    return t


def alike(a: Term, b: Term) -> tuple[Term, Term]:
    """Return two formulas as they are, and otherwise two numbers."""
    return (a, b) if a._is_formula and b._is_formula else (number(a), number(b))


def variable(name: str, sort: str, op: str = "name") -> Term:
    """Return the term of a name, whose sort is real, integer or boolean."""
    return Term(op, (), sort == "boolean", (name, sort))


def walk(roots: Iterable[Term], known: Container[Term] = (), also_known: Container[Term] = ()) -> Iterator[Term]:
    """Yield each subterm once, after its arguments, but for those that are known and what lies below them."""
    return postorder(roots, operator.attrgetter("_args"), known, also_known)


Flat: TypeAlias = tuple[list[tuple[str, list[int], bool, Any]], list[int]]


def flatten(roots: Iterable[Term]) -> Flat:
    """Return terms in a form that pickle takes without recursion."""
    roots = list(roots)
    index = {t: i for i, t in enumerate(walk(roots))}
    rows = [(t._op, [index[arg] for arg in t._args], t._is_formula, t._data) for t in index]
    return rows, [index[root] for root in roots]


def unflatten(flat: Flat) -> Sequence[Term]:
    """Return the terms that were flattened."""
    terms: list[Term] = []
    for op, args, is_formula, data in flat[0]:
        terms.append(Term(op, tuple(terms[i] for i in args), is_formula, data))
    return [terms[i] for i in flat[1]]


def _unpickle(flat: Flat) -> Term:
    return unflatten(flat)[0]
