"""wmpy's meaning of a real that is not integrated.

Such an alias takes, at each point, every distinct value that one of its equalities names and that satisfies the
formula. With several equalities, a fresh integer chooses the first that names the value. Where the formula holds with
all of them false, the alias is free, and the point counts once.
"""

from __future__ import annotations

import graphlib
from collections.abc import Collection, Sequence

from . import _functions, _pysmt
from ._errors import ModelError
from ._model import Model
from ._pysmt import Node
from ._term import FALSE, TRUE, Term, term


class Aliases:
    """The aliases of some formulas that hold together, and of their weight."""

    def __init__(self, formulas: Sequence[Node], weight: Node | None, domain: Collection[Node]) -> None:
        self._formulas, self._weight = formulas, weight
        everything = _pysmt.nodes(*formulas, *([] if weight is None else [weight]))
        self._symbols = [node for node in everything if node.is_symbol()]
        integrated = set(domain)
        # For each alias, its equalities with their other sides.
        self._values: dict[Node, dict[Node, Node]] = {
            s: {} for s in self._symbols if _pysmt.sort(s) == "real" and s not in integrated
        }
        self._owner: dict[Node, Node] = {}
        for node in _pysmt.nodes(*formulas):
            if node.is_equals() and node.arg(0) is not node.arg(1):
                side = next((i for i in (0, 1) if node.arg(i) in self._values), None)
                if side is not None:
                    self._owner[node] = node.arg(side)
                    self._values[node.arg(side)][node] = node.arg(1 - side)
        self._order = self._sorted()
        self._guarded = self._guarded_conjuncts()

    def may_lack_values(self) -> list[str]:
        """Return the names of the aliases that may be free somewhere."""
        return [alias.symbol_name() for alias in self._guarded]

    def state(self, model: Model, missing: int | None) -> None:
        """Add the formulas and the weight to a model. A free alias is `missing`, or for None its first value."""
        for symbol in self._symbols:
            if _pysmt.sort(symbol) != "real":
                (model.boolean if _pysmt.sort(symbol) == "boolean" else model.integer)(symbol.symbol_name())
        choices = {alias: self._choice(model, alias) for alias in self._order}
        plain = _Reading(self, choices, {}, None)
        free = {alias: plain.without(alias, conjuncts) for alias, conjuncts in self._guarded.items()}
        reading = _Reading(self, choices, free, missing)
        model.require(*reading.rules, *map(reading.convert, self._formulas))
        if self._weight is not None:
            model.weight(reading.convert(self._weight))

    def _choice(self, model: Model, alias: Node) -> Term | None:
        if len(self._values[alias]) == 1:
            return None
        name = f"the equality of {alias.symbol_name()}"
        while name in model:
            name += "'"
        return model.integer(name, 0, len(self._values[alias]) - 1)

    def _sorted(self) -> list[Node]:
        """Return the aliases, each after those in its values."""
        for alias, values in self._values.items():
            if not values:
                raise ModelError(f"{alias.symbol_name()!r} is not in the domain, and no equality gives it a value")
        needs = {a: [n for n in _pysmt.nodes(*v.values()) if n in self._values] for a, v in self._values.items()}
        try:
            return list(graphlib.TopologicalSorter(needs).static_order())
        except graphlib.CycleError as error:
            raise ModelError(f"these aliases form a cycle: {', '.join(map(str, error.args[1]))}") from None

    def _guarded_conjuncts(self) -> dict[Node, list[Node]]:
        """Return the conjuncts that hold the equalities of each alias, unless one of them plainly needs one."""
        conjuncts: dict[Node, None] = {}
        stack, seen = list(self._formulas), set()
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                if node.is_and():
                    stack.extend(node.args())
                else:
                    conjuncts[node] = None
        guarded: dict[Node, list[Node]] = {alias: [] for alias in self._order}
        for conjunct in conjuncts:
            needed: dict[Node, set[Node]] = {}
            owners = set()
            for node in _pysmt.nodes(conjunct):
                args = [needed[arg] for arg in node.args()]
                if node in self._owner:
                    needed[node] = {self._owner[node]}
                    owners.add(self._owner[node])
                elif node.is_and():
                    needed[node] = set().union(*args)
                else:
                    needed[node] = set.intersection(*args[node.is_ite() :]) if node.is_or() or node.is_ite() else set()
            for alias in owners:
                if alias in needed[conjunct]:
                    guarded.pop(alias, None)
                elif alias in guarded:
                    guarded[alias].append(conjunct)
        return guarded


class _Reading:
    """Turns formulas into terms, with a value in the place of each alias."""

    def __init__(self, of: Aliases, choices: dict[Node, Term | None], free: dict[Node, Term], missing: int | None) -> None:
        self._of = of
        self._values: dict[Node, Term] = {}
        self._equalities: dict[Node, Term] = {}
        self._done: dict[Node, Term] = {}
        self.rules: list[Term] = []  # under which each value counts once
        for alias, choice in choices.items():
            values = [self.convert(value) for value in of._values[alias].values()]
            chosen, holding = (values[0], [TRUE]) if choice is None else self._choose(choice, values)
            if alias in free:
                holding = [~free[alias] & holds for holds in holding]
                if choice is not None:
                    self.rules.append(_functions.implies(free[alias], choice == 0))
                if missing is not None:
                    chosen = _functions.ite(free[alias], term(missing), chosen)
            self._values[alias] = self._done[alias] = chosen
            self._equalities.update(zip(of._values[alias], holding, strict=True))

    def _choose(self, choice: Term, values: list[Term]) -> tuple[Term, list[Term]]:
        """Return the value that is chosen, and for each of the values the formula that it is the same."""
        chosen = values[-1]
        for i in reversed(range(len(values) - 1)):
            chosen = _functions.ite(choice == i, values[i], chosen)
        same = [(chosen <= value) & (chosen >= value) for value in values]
        self.rules += [_functions.implies(choice > i, ~same[i]) for i in range(len(values) - 1)]
        return chosen, [(choice == i) | same[i] for i in range(len(values))]

    def convert(self, formula: Node) -> Term:
        """Return the term of a formula."""
        return _pysmt.convert(formula, self._override, self._done)

    def without(self, alias: Node, conjuncts: list[Node]) -> Term:
        """Return the formula that some conjuncts hold with every equality of an alias false."""
        done = {**self._values, **dict.fromkeys(self._of._values[alias], FALSE)}
        return _functions.all(_pysmt.convert(conjunct, self._override, done) for conjunct in conjuncts)

    def _override(self, node: Node, args: list[Term]) -> Term | None:
        return self._equalities[node] if node in self._equalities else _pysmt.pointwise(node, args)
