"""The methods that state a model."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from . import _scipy, _show
from ._errors import ModelError
from ._families import FAMILIES, Families, density_term, describe
from ._number import infinity
from ._statements import SORTS, Source, Statement, Statements
from ._term import Operand, Term, formula, number, term, variable

_LISTED = 24  # lines of a repr


class Builder(Families):
    """The part of `Model` that computes nothing."""

    def __init__(self) -> None:
        self._statements = Statements(Source())

    def real(self, name: str, low: Operand | None = None, high: Operand | None = None) -> Term:
        """Declare a real that is integrated, from low to high if those are given. It has no density of its own."""
        return self._ranged("real", name, low, high)

    def integer(self, name: str, low: Operand | None = None, high: Operand | None = None) -> Term:
        """Declare an integer that is summed over, from low to high if those are given. Both ends count."""
        return self._ranged("integer", name, low, high)

    def boolean(self, name: str) -> Term:
        """Declare a Boolean, whose two values are summed over."""
        return self._declare("boolean", name, None, lambda _: [])

    def random(self, name: str, distribution: Any) -> Term:
        """Declare a variable with a frozen distribution of SciPy, such as `scipy.stats.gamma(2, scale=3)`."""
        law = _scipy.law(distribution)
        return self._declare(law.sort, name, f"~ {law.text}", lambda x: [Statement("weight", None, law.density(x), "")])

    def require(self, *formulas: Operand) -> None:
        """Keep only the values at which the formulas hold. Probabilities are then conditional on that.

        A required equality of reals defines its left side, and one under a condition makes a point mass.
        The symbols of a pySMT formula are declared if they are new.
        """
        self._statements.add([Statement("require", None, formula(f, "a requirement")) for f in formulas])

    def weight(self, factor: Operand) -> None:
        """Multiply the weight, which starts as 1, by a term. It need not be normalised."""
        self._statements.add([Statement("weight", None, number(factor))])

    def define(self, name: str, value: Operand) -> Term:
        """Name a term and return it. The name is saved with the model, and labels the term's plots."""
        t = term(value)
        self._statements.bind(name, t, [Statement("define", name, t)])
        return t

    @property
    def variables(self) -> dict[str, Term]:
        """The variables by name, in the order of their declaration."""
        statements = self._statements
        names = [name for name, _, is_variable in statements.source.names if is_variable]
        names += [s.name or "" for s in statements.list if s.kind in SORTS]
        return {name: statements.names[name] for name in names}

    def __getitem__(self, name: str) -> Term:
        """Return the variable or the defined term of that name."""
        if name not in self._statements.names:
            raise _UnknownNameError(self._statements.unknown(str(name)))
        return self._statements.names[name]

    def __contains__(self, name: object) -> bool:
        return name in self._statements.names

    __iter__ = None  # or Python would count through __getitem__

    def __repr__(self) -> str:
        source = self._statements.source
        listed = [s for s in self._statements.list if s.note != ""]
        lines = [f"{_show.name(name)}: {sort if is_own else 'defined'}" for name, sort, is_own in source.names[:_LISTED]]
        lines += map(_line, listed[: _LISTED - len(lines)])
        if hidden := len(source.names) + len(listed) - len(lines):
            lines.append(f"… and {hidden:,} more")
        count = len(self.variables)
        title = f"Model of {count:,} variable{'' if count == 1 else 's'}" + (source.title and f", from {source.title}")
        return "\n  ".join([title, *lines])

    def _random(self, family: str, name: str, *parameters: Operand) -> Term:
        note = f"~ {describe(family, parameters)}"

        def weight(x: Term) -> list[Statement]:
            return [Statement("weight", None, density_term(family, x, parameters, f"{x!r} {note}"), "")]

        return self._declare(FAMILIES[family], name, note, weight)

    def _ranged(self, sort: str, name: str, low: Operand | None, high: Operand | None) -> Term:
        start = None if low is None or infinity(low) < 0 else number(low)
        end = None if high is None or infinity(high) > 0 else number(high)

        def bounds(x: Term) -> list[Statement]:
            limits = ([] if start is None else [start <= x]) + ([] if end is None else [x <= end])
            return [Statement("require", None, limit, "") for limit in limits]

        words = [sort, *([] if start is None else [f"from {start}"]), *([] if end is None else [f"to {end}"])]
        return self._declare(sort, name, ": " + " ".join(words), bounds)

    def _declare(self, sort: str, name: str, note: str | None, about: Callable[[Term], list[Statement]]) -> Term:
        if not isinstance(name, str):
            raise TypeError(f"the first argument is the variable's name, which must be a str, but is {name!r}")
        x = variable(name, sort)
        self._statements.bind(name, x, [Statement(sort, name, None, note), *about(x)])
        return x


class _UnknownNameError(ModelError, KeyError):
    __str__ = Exception.__str__  # that of KeyError adds quotes


def _line(s: Statement) -> str:
    if s.name is None:
        return f"{s.kind} {s.term!r}"
    note = f"= {s.term!r}" if s.kind == "define" else s.note or f": {s.kind}"
    return _show.name(s.name) + ("" if note.startswith(":") else " ") + note
