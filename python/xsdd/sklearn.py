"""The predictions of scikit-learn's fitted models, as terms in uncertain inputs.

Trees, forests, gradient boosting, MLPs with ReLU and linear models are taken, alone or in a `Pipeline` after
`StandardScaler` or `MinMaxScaler`. The inputs are a term or a number for each feature: in a sequence, or by name if
the estimator was fitted on a `DataFrame`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn, TypeAlias

from . import _estimators, _functions
from ._errors import ModelError
from ._estimators import Scores, Votes
from ._term import Operand, Term, number

__all__ = ["Label", "decision_function", "predict", "predict_proba"]

_Inputs: TypeAlias = "Iterable[Operand] | Mapping[str, Operand]"


class Label:
    """The class that a classifier predicts. `label == c` is the formula that it is c."""

    def __init__(self, classes: list[Any], scores: Scores) -> None:
        """Labels come from `predict`."""
        self.classes = classes
        self._scores = scores
        self._formulas: dict[int, Term] = {}

    def __eq__(self, other: object) -> Term:  # type: ignore[override]
        if isinstance(other, Label):
            return _functions.any((self == c) & (other == c) for c in self.classes if c in other.classes)
        if isinstance(other, Term):
            return _functions.any((self == c) & (other == c) for c in self.classes)
        if other not in self.classes:
            raise ModelError(f"there is no class {other!r}; the classes are {self.classes}")
        k = self.classes.index(other)
        if k not in self._formulas:
            self._formulas[k] = self._scores.wins(k)
        return self._formulas[k]

    def __ne__(self, other: object) -> Term:  # type: ignore[override]
        return ~(self == other)

    __hash__ = object.__hash__
    __array_ufunc__ = None  # so that a class from NumPy on the left of == defers to this one

    def __bool__(self) -> NoReturn:
        raise TypeError("a label is random; compare it with a class, and ask the model for the probability")

    def __repr__(self) -> str:
        return f"Label among {self.classes}"


def predict(estimator: Any, inputs: _Inputs) -> Any:
    """Return the `Term` of a regressor, or a list of them if it has several outputs; or the `Label` of a classifier."""
    scores = _read(estimator, inputs)
    if hasattr(estimator, "classes_"):
        return Label(estimator.classes_.tolist(), scores)
    return _one_or_all(scores.scores())


def predict_proba(classifier: Any, inputs: _Inputs) -> list[Term]:
    """Return the probability that a classifier gives to each of its `classes_`.

    Those of boosting, networks and linear models are not piecewise linear. To compare one with a threshold, it is far
    quicker to compare `decision_function` with the threshold's log-odds.
    """
    return _classifier(classifier, inputs).probabilities()


def decision_function(classifier: Any, inputs: _Inputs) -> Any:
    """Return a classifier's score before it becomes a probability: one `Term` for two classes, and otherwise a list."""
    scores = _classifier(classifier, inputs)
    if isinstance(scores, Votes):
        raise TypeError("trees and forests have no decision function; use predict_proba")
    return _one_or_all(scores.scores())


def _one_or_all(terms: list[Term]) -> Term | list[Term]:
    return terms[0] if len(terms) == 1 else terms


def _classifier(estimator: Any, inputs: _Inputs) -> Scores:
    scores = _read(estimator, inputs)
    if not hasattr(estimator, "classes_"):
        raise TypeError(f"{type(estimator).__name__} is no classifier; use predict")
    return scores


def _read(estimator: Any, inputs: Any) -> Scores:
    _estimators.check(estimator)
    names = list(getattr(estimator, "feature_names_in_", ()))
    if isinstance(inputs, Mapping) or (names and hasattr(inputs, "keys")):  # or a Series of pandas
        if not names:
            raise TypeError("the estimator knows no names of features, so give the inputs in a list")
        if lacking := [name for name in names if name not in inputs]:
            raise ModelError(f"there is no input for the features {lacking}")
        inputs = [inputs[name] for name in names]
    terms = [number(x) for x in inputs]
    if len(terms) != estimator.n_features_in_:
        raise ModelError(f"the estimator has {estimator.n_features_in_} features, but there are {len(terms)} inputs")
    return _estimators.read(estimator, terms)
