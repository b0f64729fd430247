"""What each kind of scikit-learn's estimators computes, as terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from . import _functions
from ._errors import ModelError
from ._term import ZERO, Term, number
from ._trees import Trees


class Scores:
    """The outputs of a regressor, or the scores of a classifier before they become probabilities.

    A classifier with one score has two classes, and the score is the log-odds of the second.
    """

    def __init__(self, scores: list[Term], sharpness: int = 1, tie_goes_up: bool = False) -> None:
        self._scores, self._sharpness, self._tie_goes_up = scores, sharpness, tie_goes_up

    def scores(self) -> list[Term]:
        """Return the scores."""
        return self._scores

    def probabilities(self) -> list[Term]:
        """Return that of each class."""
        scores = self._scores if len(self._scores) > 1 else [ZERO, self._sharpness * self._scores[0]]
        return [
            1 / (1 + _sum(_functions.exp(s - own) for j, s in enumerate(scores) if j != k)) for k, own in enumerate(scores)
        ]

    def wins(self, k: int) -> Term:
        """Return the formula that class k is predicted."""
        if len(self._scores) > 1:
            return _first_largest(k, len(self._scores), lambda j: self._scores[k] - self._scores[j])
        second = self._scores[0] >= 0 if self._tie_goes_up else self._scores[0] > 0
        return second if k else ~second


class Votes(Scores):
    """The mean of the values at the leaves of some trees."""

    def __init__(self, estimators: Sequence[Any], inputs: Sequence[Term]) -> None:
        self._estimators, self._trees = estimators, Trees(inputs)
        self._values = [e.tree_.value.reshape(e.tree_.node_count, -1) for e in estimators]

    def scores(self) -> list[Term]:
        """Return the mean of each output."""
        return [self._total([v[:, k] for v in self._values]) / len(self._values) for k in range(self._values[0].shape[1])]

    probabilities = scores

    def wins(self, k: int) -> Term:
        """Return the formula that class k is predicted. A difference is taken leaf by leaf, which halves the trees."""
        if len(self._values) == 1:
            return self._trees.of(self._estimators[0], self._values[0].argmax(axis=1) == k)
        return _first_largest(k, self._values[0].shape[1], lambda j: self._total([v[:, k] - v[:, j] for v in self._values]))

    def _total(self, leaves: list[Any]) -> Term:
        return _sum(self._trees.of(e, values) for e, values in zip(self._estimators, leaves, strict=True))


def _first_largest(k: int, count: int, lead_over: Callable[[int], Term]) -> Term:
    return _functions.all(lead_over(j) > 0 if j < k else lead_over(j) >= 0 for j in range(count) if j != k)


def _sum(terms: Iterable[Term]) -> Term:
    args = tuple(terms)
    return Term("+", args) if len(args) > 1 else args[0] if args else ZERO


def _boosting(estimator: Any, inputs: Sequence[Term]) -> Scores:
    start = estimator.init_
    if start != "zero" and (not _name(start).startswith("Dummy") or start.strategy in ("stratified", "uniform")):
        raise ModelError(f"gradient boosting must start from a constant, but its init is {type(start).__name__}")
    trees = Trees(inputs)
    scores = [
        _sum([number(first), *(trees.of(e, estimator.learning_rate * e.tree_.value.ravel()) for e in stages)])
        for first, stages in zip(
            estimator._raw_predict_init(np.zeros((1, len(inputs)), np.float32))[0], estimator.estimators_.T, strict=True
        )
    ]
    return Scores(scores, 2 if estimator.loss == "exponential" else 1, tie_goes_up=True)


def _histogram_boosting(estimator: Any, inputs: Sequence[Term]) -> Scores:
    if estimator.is_categorical_ is not None:
        raise ModelError("categorical features are not supported")
    if not isinstance(estimator.loss, str):
        raise ModelError("the loss must be one that has a name")
    trees = Trees(inputs)
    scores = [
        _sum([number(first), *(trees.of_histograms(stage[k]) for stage in estimator._predictors)])
        for k, first in enumerate(np.ravel(estimator._baseline_prediction))
    ]
    return Scores([_functions.exp(s) for s in scores] if estimator.loss in ("poisson", "gamma") else scores)


def _affine(inputs: Sequence[Term], weights: Any, offsets: Any) -> list[Term]:
    """Return a term for each row of weights."""
    return [
        _sum([*(number(w) * x for w, x in zip(row, inputs, strict=True) if w), number(offset)])
        for row, offset in zip(weights, np.broadcast_to(offsets, len(weights)), strict=True)
    ]


def _network(estimator: Any, inputs: Sequence[Term]) -> Scores:
    if estimator.activation not in ("relu", "identity"):
        raise ModelError(f"the activation must be relu or identity, but is {estimator.activation}")
    if estimator.out_activation_ == "logistic" and estimator.n_outputs_ > 1:
        raise ModelError("a classifier with several labels is not supported")
    layer = list(inputs)
    for depth, (weights, offsets) in enumerate(zip(estimator.coefs_, estimator.intercepts_, strict=True)):
        if depth and estimator.activation == "relu":
            layer = [_functions.max(x, 0) for x in layer]
        layer = _affine(layer, weights.T, offsets)
    return Scores([_functions.exp(x) for x in layer] if estimator.out_activation_ == "exp" else layer)


def _linear(estimator: Any, inputs: Sequence[Term]) -> Scores:
    if getattr(estimator, "multi_class", "auto") not in ("auto", "deprecated"):
        raise ModelError("multi_class must be left at its default")
    return Scores(_affine(inputs, np.atleast_2d(estimator.coef_), estimator.intercept_))


def _standardised(scaler: Any, inputs: Sequence[Term]) -> list[Term]:
    centred = [x - mean for x, mean in zip(inputs, scaler.mean_, strict=True)] if scaler.with_mean else list(inputs)
    return [x / scale for x, scale in zip(centred, scaler.scale_, strict=True)] if scaler.with_std else centred


def _ranged(scaler: Any, inputs: Sequence[Term]) -> list[Term]:
    scaled = [x * scale + shift for x, scale, shift in zip(inputs, scaler.scale_, scaler.min_, strict=True)]
    low, high = scaler.feature_range
    return [_functions.min(_functions.max(x, low), high) for x in scaled] if scaler.clip else scaled


def _pipeline(pipeline: Any, inputs: Sequence[Term]) -> Scores:
    *steps, last = (step for _, step in pipeline.steps if step not in (None, "passthrough"))
    for step in steps:
        inputs = _look_up(_SCALERS, step)(step, inputs)
    return read(last, inputs)


def _both(kind: str, reader: Callable[[Any, Sequence[Term]], Scores]) -> dict[str, Callable[[Any, Sequence[Term]], Scores]]:
    return {f"{kind}Classifier": reader, f"{kind}Regressor": reader}


_SCALERS = {"StandardScaler": _standardised, "MinMaxScaler": _ranged}
_READERS = {
    **_both("DecisionTree", lambda tree, inputs: Votes([tree], inputs)),
    **_both("ExtraTree", lambda tree, inputs: Votes([tree], inputs)),
    **_both("RandomForest", lambda forest, inputs: Votes(forest.estimators_, inputs)),
    **_both("ExtraTrees", lambda forest, inputs: Votes(forest.estimators_, inputs)),
    **_both("GradientBoosting", _boosting),
    **_both("HistGradientBoosting", _histogram_boosting),
    **_both("MLP", _network),
    **dict.fromkeys(("LinearRegression", "Ridge", "Lasso", "LogisticRegression"), _linear),
    "Pipeline": _pipeline,
}


def _name(estimator: object) -> str:
    """Return the name of one of scikit-learn's own classes. A subclass may predict anything."""
    return type(estimator).__name__ if type(estimator).__module__.startswith("sklearn.") else ""


def _look_up(table: dict[str, Any], estimator: object) -> Any:
    if _name(estimator) not in table:
        raise TypeError(f"{type(estimator).__name__} is not supported here; these are: {', '.join(table)}")
    return table[_name(estimator)]


def check(estimator: Any) -> None:
    """Raise unless the estimator is of a known kind, and fitted."""
    _look_up(_READERS, estimator)
    from sklearn.utils.validation import check_is_fitted

    check_is_fitted(estimator)
    if isinstance(getattr(estimator, "classes_", None), list):
        raise ModelError("a classifier with several outputs is not supported")


def read(estimator: Any, inputs: Sequence[Term]) -> Scores:
    """Return the scores of an estimator that has been checked."""
    scores: Scores = _look_up(_READERS, estimator)(estimator, inputs)
    return scores
