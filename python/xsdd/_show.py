"""Terms as Python would spell them, cut short."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._term import Term

_BUDGET = 40  # subterms
_ATOM = 9
_UNARY = 7

# Each operator's sign and its precedence in Python.
_INFIX = {
    "=": ("==", 1),
    "distinct": ("!=", 1),
    "<": ("<", 1),
    "<=": ("<=", 1),
    ">": (">", 1),
    ">=": (">=", 1),
    "or": ("|", 2),
    "xor": ("^", 3),
    "and": ("&", 4),
    "+": ("+", 5),
    "*": ("*", 6),
    "/": ("/", 6),
    "pow": ("**", 8),
}
_PREFIX = {"not": "~", "-": "-"}
_FUNCTIONS = {"to_int": "floor", "=>": "implies", "student-t": "student_t"}


def name(text: str) -> str:
    """Return a name, in quotes unless it is an identifier."""
    return _cut(text if text.isidentifier() else repr(text))


def text(t: Term) -> str:
    """Return a term, with … for what does not fit. The cost does not grow with the term."""
    return _spell(t, _shown(t), 0)


def _cut(words: str) -> str:
    return words if len(words) <= 60 else words[:59] + "…"


def _shown(root: Term) -> list[tuple[Term, int]]:
    """Return the subterms to spell, nearest first, each with the place of its first argument here, or 0."""
    queue, places = [root], []
    for t in queue:
        args = t._args[: _BUDGET // 4]
        fits = bool(args) and len(queue) + len(args) <= _BUDGET
        places.append(len(queue) if fits else 0)
        queue.extend(args if fits else ())
    return list(zip(queue, places, strict=True))


def _spell(t: Term, shown: list[tuple[Term, int]], place: int, least: int = 0) -> str:
    first = shown[place][1]
    if not first:
        words = "…" if t._args else _leaf(t)
        precedence = 6 if t._op == "number" and "/" in words else _UNARY if words.startswith("-") else _ATOM
    else:
        words, precedence = _inner(t, shown, first)
    return f"({words})" if precedence < least else words


def _leaf(t: Term) -> str:
    if t._op in ("name", "symbol"):
        return name(t._data[0])
    if t._op == "text":
        return f"term({_cut(repr(t._data))})"
    return _cut(t._data) if t._op == "number" else t._op.title()


def _inner(t: Term, shown: list[tuple[Term, int]], first: int) -> tuple[str, int]:
    args = t._args[: _BUDGET // 4]
    more = ["…"] * (len(args) < len(t._args))
    if len(args) == 1 and t._op in _PREFIX:
        return _PREFIX[t._op] + _spell(args[0], shown, first, _UNARY), _UNARY
    if t._op in _INFIX:
        sign, precedence = _INFIX[t._op]
        left = precedence + (t._op == "pow" or precedence == 1)
        parts = [_spell(arg, shown, first + i, precedence + 1 if i else left) for i, arg in enumerate(args)]
        signed = (f"- {part[1:]}" if sign == "+" and part.startswith("-") else f"{sign} {part}" for part in parts[1:] + more)
        return " ".join([parts[0], *signed]), precedence
    parts = [_spell(arg, shown, first + i) for i, arg in enumerate(args)]
    return f"{_FUNCTIONS.get(t._op, t._op)}({', '.join(parts + more)})", _ATOM
