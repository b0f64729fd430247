"""A walk over shared subterms, of any depth."""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def postorder(
    roots: Iterable[_Node],
    below: Callable[[_Node], Sequence[_Node]],
    known: Container[_Node] = (),
    also_known: Container[_Node] = (),
) -> Iterator[_Node]:
    """Yield each node once, after those below it. It does not enter one that is known."""
    seen: set[_Node] = set()
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        node, is_ready = stack.pop()
        if is_ready:
            yield node
        elif node not in seen and node not in known and node not in also_known:
            seen.add(node)
            stack.append((node, True))
            stack.extend([(arg, False) for arg in reversed(below(node))])
