"""A solver for the users of wmpy.

Write `from xsdd.wmpy import WMISolver`, and `WMISolver(support, weight)` in place of an enumerator and an integrator.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from . import _pysmt
from ._aliases import Aliases
from ._errors import ModelError
from ._model import Model
from ._options import Options
from ._pysmt import Node
from ._value import Value

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["WMISolver"]


class WMISolver:
    """The weighted model integrals of queries, under a support and a weight of pySMT.

    As in wmpy, the reals of the domain are integrated, and the Booleans that occur are summed. Any other real is an
    alias, which takes each value that its equalities give it, wherever in the support or the query they stand.
    """

    def __init__(self, support: Any, weight: Any = None, integrator: Any = None, **options: Unpack[Options]) -> None:
        """Take a support and a weight, or as wmpy does an enumerator that holds them. An integrator is ignored.

        The keywords are those of `xsdd.Options`.
        """
        if hasattr(support, "enumerate"):
            support, weight = support.support, support.weights.weight_func
        self.support, self.weight = support, weight
        self._options = options

    def compute(self, query: Node, domain: Collection[Node]) -> dict[str, Any]:
        """Return the integral over the support and the query as "wmi", and the number of integrals as "npolys"."""
        aliases = Aliases([self.support, query], self.weight, domain)
        first = self._solve(aliases, domain, None)
        if aliases.may_lack_values():
            second = self._solve(aliases, domain, 2**70 + 1)
            margin = sum((v.error or 0) + 5 * (v.standard_error or 0) for v in (first["wmi"], second["wmi"]))
            if abs(first["wmi"].decimal - second["wmi"].decimal) > margin:
                names = ", ".join(map(repr, aliases.may_lack_values()))
                raise ModelError(f"one of the aliases {names} is used where no equality gives it a value")
        return first

    def _solve(self, aliases: Aliases, domain: Collection[Node], missing: int | None) -> dict[str, Any]:
        model = Model()
        for name in sorted({symbol.symbol_name() for symbol in domain if _pysmt.sort(symbol) == "real"}):
            model.real(name)
        aliases.state(model, missing)
        report = model._solve("ask", [], None, self._options)
        return {"wmi": Value(report["wmi"]), "npolys": report["integrals"]}
