"""A model, and the questions that it answers."""

from __future__ import annotations

import base64
import os
import secrets
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _options, _show
from ._builder import Builder
from ._call import Kept, call
from ._joint import Joint
from ._marginal import Marginal
from ._options import Options
from ._script import Script, to_bytes
from ._statements import Snapshot, Statements
from ._term import Operand, Term, formula, term
from ._value import Value

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Model(Builder):
    """Variables, requirements and a weight, which together state a distribution.

    Each method that is named for a distribution declares a variable and returns its `Term`. Its parameters may be
    terms too. `real`, `integer`, `boolean`, `require` and `weight` state any other model.

    The first question compiles the model, and later ones reuse that until the model changes. Each takes evidence as
    `given`, where an equality such as `x == 1.5` is an observation, and the keywords of `Options`. A model may be
    shared by threads, inherited by a fork, and pickled.
    """

    def probability(self, event: Operand, given: Operand | None = None, **options: Unpack[Options]) -> Value:
        """Return the probability that a formula holds."""
        return self.ask([formula(event, "an event")], given, **options)[0]

    def expectation(self, value: Operand, given: Operand | None = None, **options: Unpack[Options]) -> Value:
        """Return the mean of a term."""
        return self.ask([value], given, **options)[0]

    def ask(self, terms: Iterable[Operand], given: Operand | None = None, **options: Unpack[Options]) -> list[Value]:
        """Return the probability of each formula and the mean of each number. They share work, and the cores."""
        return [Value(answer) for answer in self._solve("ask", [term(t) for t in terms], given, options)["queries"]]

    def answers(self, given: Operand | None = None, **options: Unpack[Options]) -> dict[str, Value]:
        """Return the answers to the queries that a loaded model holds, by their names."""
        answers: dict[str, Value] = {}
        for place, answer in enumerate(self._solve("answers", [], given, options)["queries"], 1):
            name = answer["name"]
            answers[f"{name} ({place})" if name in answers else name] = Value(answer)
        return answers

    def wmi(self, **options: Unpack[Options]) -> Value:
        """Return the weighted model integral: that of the weight, over the values that meet the requirements."""
        return Value(self._solve("ask", [], None, options)["wmi"])

    def marginal(self, value: Operand, given: Operand | None = None, **options: Unpack[Options]) -> Marginal:
        """Return the distribution of a term. A formula has masses at 0 and 1."""
        snapshot, request = self._question("marginal", [term(value)], given, options)
        kept = Kept(request, within=snapshot.kept)
        return Marginal(kept, request["names"][0], call(kept.request, on=snapshot.kept)["result"])

    def joint(
        self, x: Operand, y: Operand, given: Operand | None = None, *, cells: int = 50, **options: Unpack[Options]
    ) -> Joint:
        """Return the distribution of two terms on a grid, with that many cells a side, from 1 to 1,000."""
        snapshot, request = self._question("joint", [term(x), term(y)], given, options)
        return Joint(call({**request, "count": _options.whole("cells", cells)}, on=snapshot.kept)["result"])

    def sample(self, n: int, given: Operand | None = None, **options: Unpack[Options]) -> dict[str, NDArray[Any]]:
        """Return n independent draws as an array for each variable, in a form that `pandas.DataFrame` takes.

        Rare evidence costs no more than common evidence. Equal seeds give equal draws, and without one they are fresh.
        """
        if options.get("seed") is None:
            options["seed"] = secrets.randbits(64)
        snapshot, request = self._question("sample", [], given, options)
        draws = np.empty((len(snapshot.columns), _options.whole("n", n)))
        filled = 0

        def take(data: bytes) -> None:
            nonlocal filled
            rows = np.frombuffer(data, "<f8").reshape(-1, len(draws))
            draws[:, filled : filled + len(rows)] = rows.T
            filled += len(rows)

        call({**request, "count": draws.shape[1]}, on=snapshot.kept, take=take)
        return {name: _column(column, sort) for (name, sort), column in zip(snapshot.columns, draws, strict=True)}

    def save(self, path: str | os.PathLike[str], **options: Unpack[Options]) -> None:
        """Write the compiled model, for `load` and the command line. A name in .smt2 or .json gets that format.

        After an error or Ctrl-C, an earlier file is as it was.
        """
        snapshot, request = self._question("save", [], None, options)
        call({**request, "path": _path(path)}, on=snapshot.kept)

    def term(self, text: str) -> Term:
        """Return a term in SMT-LIB. It may use the functions and the populations of a loaded model."""
        if not isinstance(text, str):
            raise TypeError(f"expected SMT-LIB text, but found {type(text).__name__}")
        sort = self._solve("sort", [Term("text", data=text)], None, {})
        return Term("text", (), sort == "boolean", text)

    def copy(self) -> Model:
        """Return a model that starts as this one is now. The same terms serve both."""
        return _of(Statements(self._statements.source, self._statements.list.copy()))

    __copy__ = copy

    def _solve(self, verb: str, terms: Sequence[Term], given: Operand | None, options: Options) -> Any:
        snapshot, request = self._question(verb, terms, given, options)
        return call(request, on=snapshot.kept)["result"]

    def _question(
        self, verb: str, terms: Sequence[Term], given: Operand | None, options: Options
    ) -> tuple[Snapshot, dict[str, Any]]:
        request: dict[str, Any] = {"do": verb, "options": _options.read(options)}
        snapshot = self._statements.snapshot()
        script = Script(self._statements.check_name, snapshot.script)
        request["terms"] = [script.add(t) for t in terms]
        if given is not None:
            request["given"] = script.add(formula(given, "the evidence"))
        if verb in ("marginal", "joint"):
            request["names"] = [self._title(t) for t in terms]
        return snapshot, {**request, **script.request()}

    def _title(self, t: Term) -> str:
        if t._op in ("name", "symbol"):
            names = [t._data[0]]
        else:
            names = [name for name, own in self._statements.names.copy().items() if own is t]
        if not names:
            return repr(t)
        return names[0] if names[0].isprintable() else _show.name(names[0])


def load(path: str | os.PathLike[str]) -> Model:
    """Return the model in a compiled file, or in any other file or folder that the command line reads.

    `model[name]` gives its variables and definitions, and `Model.answers` answers its own queries.
    """
    return _of(Statements.read(os.fsdecode(path), {"do": "load", "path": _path(path)}))


def parse(text: str) -> Model:
    """Return the model in a text, in SMT-LIB or any other format that the command line reads."""
    if not isinstance(text, str):
        raise TypeError(f"expected the text of a model, but found {type(text).__name__}")
    return _of(Statements.read("text", {"do": "parse"}, to_bytes(text)))


def _of(statements: Statements) -> Model:
    model = Model()
    model._statements = statements
    return model


def _path(path: str | os.PathLike[str]) -> str:
    """Return a path for the engine, whose working folder does not follow ours."""
    name = os.fsdecode(path)
    return base64.b64encode(os.fsencode(name if os.path.isabs(name) else os.path.join(os.getcwd(), name))).decode()


def _column(draws: NDArray[np.float64], sort: str) -> NDArray[Any]:
    if sort == "boolean":
        return draws.astype(bool)
    return draws.astype(np.int64) if sort == "integer" and np.all(np.abs(draws) < 2.0**63) else draws
