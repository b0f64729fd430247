"""What a model has been told, and the form in which the engine keeps that."""

from __future__ import annotations

import base64
import difflib
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from . import _options, _show
from ._call import Kept, call
from ._errors import ModelError
from ._script import Script
from ._term import FALSE, Term, flatten, unflatten, variable, walk

SORTS = ("real", "integer", "boolean")


class Statement(NamedTuple):
    """A declaration, whose kind is a sort and which has no term; or define, require or weight."""

    kind: str
    name: str | None = None
    term: Term | None = None
    note: str | None = None  # how a declaration reads; empty in a statement that is part of one


class Source(NamedTuple):
    """A model that the engine has read."""

    title: str = ""
    data: bytes = b""  # from which the engine makes it again
    names: Sequence[tuple[str, str, bool]] = ()  # each with its sort, and whether it is a variable
    attributes: Sequence[tuple[str, str]] = ()  # of the named members of populations, which draws have too


class Snapshot:
    """The statements of a model at one time."""

    def __init__(self, source: Source, statements: Sequence[Statement]) -> None:
        self.length = len(statements)
        self.columns = _columns(source, statements)
        self.script = Script()
        for s in statements:
            self.script.state(s.kind, s.name, s.term)
        self.kept = Kept({"do": "define", **self.script.request()}, source.data)


class Statements:
    """The content of a model. It only grows, and each change is one step of the interpreter, so it needs no lock."""

    def __init__(self, source: Source, statements: Iterable[Statement] = ()) -> None:
        self.source = source
        self.list = list(statements)
        self.names = {name: variable(name, sort) for name, sort, _ in source.names}
        for s in self.list:
            if s.name is not None:
                self.names[s.name] = variable(s.name, s.kind) if s.term is None else s.term
        self._checked: set[Term] = set()
        self._snapshot: Snapshot | None = None

    @classmethod
    def read(cls, title: str, request: dict[str, Any], data: bytes = b"") -> Statements:
        """Return the model that the engine reads on a request."""
        snapshot = Snapshot(Source(), ())
        reply = call({**request, "keep": snapshot.kept.key, "options": _options.read({})}, data)
        found = [(_from_bytes(base64.b64decode(n["name"])), n["sort"], n["kind"]) for n in reply["result"]]
        names = [(name, sort, kind == "variable") for name, sort, kind in found if kind != "attribute"]
        self = cls(Source(title, reply["data"], names, [(name, sort) for name, sort, kind in found if kind == "attribute"]))
        snapshot.kept.data, snapshot.columns = self.source.data, _columns(self.source, ())
        self._snapshot = snapshot
        return self

    def snapshot(self) -> Snapshot:
        """Return the statements so far."""
        snapshot = self._snapshot
        if snapshot is None or snapshot.length != len(self.list):
            snapshot = self._snapshot = Snapshot(self.source, self.list.copy())
        return snapshot

    def bind(self, name: str, t: Term, statements: Sequence[Statement]) -> None:
        """Give a new name to a term, with the statements that say what it is. After an error nothing has changed."""
        if not isinstance(name, str):
            raise TypeError(f"a name must be a str, but is {name!r}")
        if name in self.names:
            raise ModelError(f"{_show.name(name)} is already declared")
        self._adopt([s.term for s in statements if s.term is not None], None if statements[0].kind == "define" else t)
        if self.names.setdefault(name, t) is not t:
            raise ModelError(f"{_show.name(name)} is already declared")
        self.list.extend(statements)

    def add(self, statements: Sequence[Statement]) -> None:
        """Add requirements or weights. After an error nothing has changed."""
        self._adopt([s.term for s in statements if s.term is not None])
        self.list.extend(statements)

    def _adopt(self, terms: Iterable[Term], own: Term | None = None) -> None:
        """Check the names in some terms, beside the variable that is being declared. Declare pySMT's new symbols."""
        new = list(walk(terms, self._checked, () if own is None else {own}))
        symbols: dict[str, str] = {}
        for t in new:
            if t._op == "symbol" and t._data[0] not in self.names:
                symbols[t._data[0]] = t._data[1]
            elif t._op in ("name", "symbol"):
                self.check_name(t)
        for name, sort in symbols.items():
            self.bind(name, variable(name, sort), [Statement(sort, name)])
        self._checked.update(new)

    def check_name(self, t: Term) -> None:
        """Raise unless the model has the variable or the definition that a term names."""
        name, sort = t._data
        own = self.names.get(name)
        if own is None:
            raise ModelError(self.unknown(name))
        if own._is_formula != t._is_formula:
            raise ModelError(f"{_show.name(name)} is {sort} in the term, but not in this model")

    def unknown(self, name: str) -> str:
        """Return the message about a name that the model lacks."""
        near = difflib.get_close_matches(name, list(self.names)[:10_000], n=1)
        return f"the model has no variable {_show.name(name)}" + (f"; did you mean {_show.name(near[0])}?" if near else "")

    def __reduce__(self) -> tuple[Any, ...]:
        statements = self.list.copy()
        terms = flatten(FALSE if s.term is None else s.term for s in statements)
        return _unpickle, (tuple(self.source), [(s.kind, s.name, s.note) for s in statements], terms)


def _columns(source: Source, statements: Sequence[Statement]) -> list[tuple[str, str]]:
    """Return the name and the sort of each value in a draw."""
    read = [(name, sort) for name, sort, is_variable in source.names if is_variable]
    return [*read, *((s.name or "", s.kind) for s in statements if s.kind in SORTS), *source.attributes]


def _unpickle(source: tuple[Any, ...], statements: list[tuple[str, str | None, str | None]], terms: Any) -> Statements:
    pairs = zip(statements, unflatten(terms), strict=True)
    return Statements(Source(*source), (Statement(k, name, None if k in SORTS else t, note) for (k, name, note), t in pairs))


def _from_bytes(name: bytes) -> str:
    try:
        return name.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:  # which only a Go program could have written
        raise ModelError(f"the name {name!r} is not in UTF-8") from None
