"""Terms and statements as the rows that the engine reads. `internal/serve/script.go` describes them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

from ._term import Term, walk

# The operators at which the engine never reports a fault or a warning. A quotient is one if it is by a constant.
_SAFE = frozenset(
    ("+", "-", "*", "and", "or", "xor", "not", "=>", "ite", "<", "<=", ">", ">=", "max", "min", "abs", "to_int", "exp")
)


def to_bytes(name: str) -> bytes:
    """Return a name in UTF-8, which is stretched to hold every str."""
    return name.encode("utf-8", "surrogatepass")


class Script:
    """The rows of a model, or of a question that goes on from those. Equal terms get one row."""

    def __init__(self, check_name: Callable[[Term], None] | None = None, model: Script | None = None) -> None:
        self.rows: list[str] = []
        self._labels: dict[int, str] = {}
        self._check_name = check_name
        self._start = len(model.rows) if model else 0
        self._inherited_terms: dict[Term, int] = model._terms if model else {}
        self._inherited_rows: dict[str, int] = model._places if model else {}
        self._terms: dict[Term, int] = {}
        self._places: dict[str, int] = {}

    def request(self) -> dict[str, Any]:
        """Return the keys of a request that hold the rows."""
        return {"rows": self.rows, "labels": self._labels}

    def state(self, kind: str, name: str | None, t: Term | None) -> None:
        """Add a statement."""
        words = [kind, *([] if name is None else [to_bytes(name).hex()]), *([] if t is None else [str(self.add(t))])]
        if t is None:
            self._places[f"name {words[1]}"] = len(self.rows)
        self.rows.append(" ".join(words))

    def add(self, root: Term) -> int:
        """Return the row of a term, which is added unless it is there."""
        order, uses = list(walk([root], self._terms, self._inherited_terms)), Counter[Term]()
        for t in order:
            for arg in t._args:
                uses[arg] += 1 if arg._op == t._op else 2
        # sum() nests its terms, and the engine would write out every partial sum.
        inlined = {t for t in order if t._op in ("+", "*") and uses[t] == 1}
        for t in order:
            if t not in inlined:
                self._terms[t] = self._intern(t, self._inner(t, inlined) if t._args else self._leaf(t))
        return self._place(root)

    def _intern(self, t: Term, row: str) -> int:
        place = self._inherited_rows.get(row)
        if place is None:
            place = self._places.setdefault(row, self._start + len(self.rows))
        if place == self._start + len(self.rows):
            self.rows.append(row)
            if t._args and t._op not in _SAFE and (t._op != "/" or t._args[1]._op != "number"):
                self._labels[place] = t._data or repr(t)
        return place

    def _place(self, t: Term) -> int:
        place = self._terms.get(t)
        return self._inherited_terms[t] if place is None else place

    def _inner(self, t: Term, inlined: set[Term]) -> str:
        words, stack = [], list(t._args)
        while stack:
            if (arg := stack.pop()) in inlined:
                stack.extend(arg._args)
            else:
                words.append(str(self._place(arg)))
        return " ".join([t._op, *reversed(words)])

    def _leaf(self, t: Term) -> str:
        if t._op in ("name", "symbol"):
            if self._check_name:
                self._check_name(t)
            return f"name {to_bytes(t._data[0]).hex()}"
        if t._op == "text":
            return f"text {to_bytes(t._data).hex()}"
        return f"number {t._data}" if t._op == "number" else t._op
