"""An engine for the users of pywmi.

Write `from xsdd.pywmi import Engine`, and `Engine(domain, support, weight)` in place of one of pywmi's own.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _pysmt
from ._errors import DivergenceError, ModelError
from ._model import Model
from ._options import Options
from ._pysmt import Node
from ._term import Term, term

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Engine"]


class Engine:
    """The weighted volume of a support over a pywmi `Domain`, and probabilities under it.

    As in pywmi, every variable of the domain is integrated. So an equality of reals has volume 0, and defines nothing.
    Results are `xsdd.Value`s, which are floats. The keywords are those of `xsdd.Options`.
    """

    def __init__(self, domain: Any = None, support: Node = None, weight: Node = None, **options: Unpack[Options]) -> None:
        """Take a domain, and formulas of pySMT. Nothing is computed yet."""
        self.domain, self.support, self.weight = domain, support, weight
        self.exact = options.get("tolerance") is None
        self._options = options
        self._models: dict[tuple[Any, ...], Model] = {}

    def compute_volume(self, add_bounds: bool = True) -> float:
        """Return the integral of the weight over the support, within the domain's bounds unless those are declined.

        It is `inf` where the integral diverges.
        """
        try:
            return self._model(add_bounds).wmi(**self._options)
        except DivergenceError:
            return math.inf

    def compute_probabilities(self, queries: Iterable[Node], add_bounds: bool = True) -> list[float | None]:
        """Return the probability of each query, or None for each if the volume is not positive."""
        model, events = self._model(add_bounds), [self._term(query) for query in queries]
        if model.wmi(**self._options).decimal <= 0:
            return [None] * len(events)
        return list(model.ask(events, **self._options))

    def compute_probability(self, query: Node, add_bounds: bool = True) -> float | None:
        """Return the probability of one query."""
        return self.compute_probabilities([query], add_bounds)[0]

    def get_samples(self, n: int) -> NDArray[np.float64]:
        """Return n draws as rows, with a column for each variable of the domain."""
        return np.column_stack(list(self._model(True).sample(n, **self._options).values())).astype(float)

    def with_constraint(self, constraint: Node) -> Engine:
        """Return an engine whose support also needs the constraint."""
        return self.copy_with(support=constraint if self.support is None else self.support & constraint)

    def with_evidence(self, substitutions: Mapping[Node, Node]) -> Engine:
        """Return an engine in which some Boolean symbols are constants, and have left the domain."""
        gone = {symbol.symbol_name() for symbol in substitutions}
        names = [name for name in self.domain.variables if name not in gone]
        domain = type(self.domain)(names, {name: self.domain.var_types[name] for name in names}, self.domain.var_domains)
        support, weight = (None if f is None else f.substitute(dict(substitutions)) for f in (self.support, self.weight))
        return self.copy(domain, support, weight)

    def copy_with(self, domain: Any = None, support: Node = None, weight: Node = None) -> Engine:
        """Return an engine that differs in what is given."""
        pairs = ((domain, self.domain), (support, self.support), (weight, self.weight))
        return self.copy(*(own if given is None else given for given, own in pairs))

    def copy(self, domain: Any, support: Node, weight: Node) -> Engine:
        """Return an engine with the same options for another problem."""
        return type(self)(domain, support, weight, **self._options)

    def __str__(self) -> str:
        return "xsdd"

    def _model(self, add_bounds: bool) -> Model:
        names = tuple(self.domain.variables)
        ranges = tuple(tuple(self.domain.var_domains.get(name) or ()) if add_bounds else () for name in names)
        key = (names, ranges, self.support, self.weight)  # pywmi lets its users change these
        if key not in self._models:
            model = Model()
            for name, bounds in zip(names, ranges, strict=True):
                kind = self.domain.var_types[name]
                if kind.is_bool_type():
                    model.boolean(name)
                else:  # the bounds are floats, which pySMT takes by their binary values
                    exact = [None if b is None or math.isinf(b) else Fraction(float(b)) for b in bounds]
                    (model.integer if kind.is_int_type() else model.real)(name, *exact)
            model.require(True if self.support is None else self._term(self.support))
            model.weight(1 if self.weight is None else self._term(self.weight))
            self._models = {**dict(list(self._models.items())[-1:]), key: model}
        return self._models[key]

    def _term(self, formula: Node) -> Term:
        def override(node: Node, args: list[Term]) -> Term | None:
            if node.is_symbol() and node.symbol_name() not in self.domain.var_types:
                raise ModelError(f"the symbol {node.symbol_name()!r} is not in the domain")
            return _pysmt.pointwise(node, args)

        return _pysmt.convert(formula, override) if hasattr(formula, "node_type") else term(formula)
