"""scikit-learn's decision trees as nested conditions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ModelError
from ._term import Term, term


class Trees:
    """Makes the trees over some inputs. They share their comparisons and leaves."""

    def __init__(self, inputs: Sequence[Term]) -> None:
        self._inputs = inputs
        self._tests: dict[tuple[int, float, bool], Term] = {}
        self._leaves: dict[tuple[type, float], Term] = {}

    def of(self, estimator: Any, leaves: NDArray[Any]) -> Term:
        """Return the tree of an estimator, which has the given value at each node that is a leaf."""
        tree = estimator.tree_
        edges, is_closed = _edges(tree.threshold)
        splits = zip(tree.feature.tolist(), edges.tolist(), is_closed.tolist(), strict=True)
        return self._nest(tree.children_left.tolist(), tree.children_right.tolist(), list(splits), leaves.tolist())

    def of_histograms(self, predictor: Any) -> Term:
        """Return a tree of histogram gradient boosting, which compares in float64."""
        nodes = predictor.nodes
        if nodes["is_categorical"].any():
            raise ModelError("splits on categorical features are not supported")
        left = np.where(nodes["is_leaf"], -1, nodes["left"].astype(int)).tolist()
        splits = [(f, t, True) for f, t in zip(nodes["feature_idx"].tolist(), nodes["num_threshold"].tolist(), strict=True)]
        return self._nest(left, nodes["right"].tolist(), splits, nodes["value"].tolist())

    def _nest(self, left: list[int], right: list[int], splits: list[tuple[int, float, bool]], leaves: list[Any]) -> Term:
        terms: dict[int, Term] = {}
        for node in reversed(range(len(left))):  # a node comes before its children
            if left[node] < 0:
                terms[node] = _shared(self._leaves, (type(leaves[node]), leaves[node]), lambda key: term(key[1]))
                continue
            low, high = terms[left[node]], terms[right[node]]
            test = _shared(self._tests, splits[node], self._test)
            terms[node] = low if low is high else Term("ite", (test, low, high), low._is_formula)
        return terms[0]

    def _test(self, split: tuple[int, float, bool]) -> Term:
        feature, edge, is_closed = split
        return self._inputs[feature] <= edge if is_closed else self._inputs[feature] < edge


def _shared(known: dict[Any, Term], key: Any, make: Callable[[Any], Term]) -> Term:
    if key not in known:
        known[key] = make(key)
    return known[key]


def _edges(thresholds: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Return where inputs stop going left, and whether that value itself does.

    A tree rounds its input to float32 before it compares. So the edge is midway between the last float32 that goes
    left and the next, and a tie goes to the even one.
    """
    with np.errstate(over="ignore"):
        last = thresholds.astype(np.float32)
        last = np.where(last > thresholds, np.nextafter(last, np.float32(-np.inf)), last)
        following = np.nextafter(last, np.float32(np.inf))
    return (last.astype(np.float64) + following) / 2, last.view(np.uint32) % 2 == 0
