"""The formulas of pySMT as terms. Only their methods are used, so any of its environments will do."""

from __future__ import annotations

import functools
from collections.abc import Callable, Container
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import ModelError
from ._graph import postorder
from ._term import FALSE, TRUE, Term, term, variable

Node: TypeAlias = Any

# What stands for a node, given the terms of its arguments; or None for its usual meaning.
Override: TypeAlias = Callable[[Node, list[Term]], Term | None]

_FORMULAS = {"AND": "and", "OR": "or", "NOT": "not", "IMPLIES": "=>", "IFF": "=", "EQUALS": "=", "LE": "<=", "LT": "<"}
_NUMBERS = {"PLUS": "+", "TIMES": "*", "DIV": "/", "POW": "pow", "EXP": "exp"}  # the last is in the fork that pywmi uses


@functools.cache
def _kind(node_type: int) -> str:
    from pysmt.operators import op_to_str

    return str(op_to_str(node_type))


def nodes(*roots: Node, known: Container[Node] = ()) -> list[Node]:
    """Return the distinct nodes of some formulas, each after its arguments, but for those that are known."""
    return list(postorder(roots, lambda node: node.args(), known))


def sort(symbol: Node) -> str:
    """Return the sort of a symbol."""
    kind = symbol.symbol_type()
    for name, holds in (("real", kind.is_real_type()), ("integer", kind.is_int_type()), ("boolean", kind.is_bool_type())):
        if holds:
            return name
    raise ModelError(f"the symbol {symbol.symbol_name()!r} is of the type {kind}, but must be Real, Int or Bool")


def convert(root: Node, override: Override | None = None, done: dict[Node, Term] | None = None) -> Term:
    """Return the term of a formula. `done` holds the nodes that have a term already, and gains the others."""
    done = {} if done is None else done
    integers: set[Node] = set()
    for node in nodes(root, known=done):
        args = [done[arg] for arg in node.args()]
        own = override(node, args) if override else None
        done[node] = _usual(node, args, integers) if own is None else own
    return done[root]


def pointwise(node: Node, args: list[Term]) -> Term | None:
    """Read an equality as it holds at each point, so that it neither defines a variable nor makes a point mass."""
    if node.is_equals():
        return Term("ite", (args[0] == args[1], TRUE, FALSE), True)
    return None


def _usual(node: Node, args: list[Term], integers: set[Node]) -> Term:
    kind = _kind(node.node_type())
    if kind == "INT_CONSTANT" or (kind != "TOREAL" and args and node.arg(len(args) - 1) in integers):
        integers.add(node)
    if kind == "SYMBOL":
        if sort(node) == "integer":
            integers.add(node)
        return variable(node.symbol_name(), sort(node), "symbol")
    if kind == "BOOL_CONSTANT":
        return term(bool(node.constant_value()))
    if kind in ("REAL_CONSTANT", "INT_CONSTANT"):
        value = node.constant_value()  # which may be of gmpy2
        return term(Fraction(int(value.numerator), int(value.denominator)))
    if kind == "TOREAL":
        return args[0]
    if kind == "MINUS":
        return args[0] - args[1]
    if kind == "ITE":
        return Term("ite", tuple(args), args[1]._is_formula)
    if kind == "DIV" and node in integers:
        return Term("div", tuple(args))
    if kind in _FORMULAS or kind in _NUMBERS:
        return Term(_FORMULAS.get(kind) or _NUMBERS[kind], tuple(args), kind in _FORMULAS)
    raise ModelError(f"pySMT's {kind} is not supported; a formula may hold logic and arithmetic, with no quantifier")
