"""The distribution of one term."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _options, _plot
from ._call import Kept, call
from ._number import infinity, spell
from ._value import Value

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Floats = NDArray[np.float64]
_Array = Sequence[float] | NDArray[Any]


class Marginal:
    """The distribution of a term: a density and point masses. It stays as it is when its model changes.

    For one number, `cdf` and `quantile` give a `Value`, with its error. For an array they give floats, as `pdf` always
    does. Those are for tables and pictures and state no error; their probabilities are good to about 1e-8 in absolute
    terms, or to the sampling error.
    """

    def __init__(self, kept: Kept, name: str, moments: Sequence[dict[str, str]]) -> None:
        """Marginals come from `Model.marginal`."""
        self._kept = kept
        self._name = name
        self._moments = moments

    def mean(self) -> Value:
        """Return the mean, which may be infinite or NaN under heavy tails."""
        return Value(self._moments[0])

    def variance(self) -> Value:
        """Return the variance, which may be infinite."""
        return Value(self._moments[1])

    @overload
    def quantile(self, p: float) -> Value: ...
    @overload
    def quantile(self, p: _Array) -> _Floats: ...
    def quantile(self, p: float | _Array) -> Value | _Floats:
        """Return the least value at or below which lies the probability p, for 0 < p < 1. An array may hold 0 and 1."""
        if np.ndim(p) == 0:
            return Value(self._call({"do": "quantile", "at": _scalar(p)})["result"])
        levels = _array(p)
        if np.any((levels < 0) | (levels > 1)):
            raise ValueError("the levels of quantiles must lie from 0 to 1")
        return self._each("quantiles", levels)

    @overload
    def cdf(self, x: float) -> Value: ...
    @overload
    def cdf(self, x: _Array) -> _Floats: ...
    def cdf(self, x: float | _Array) -> Value | _Floats:
        """Return the probability of a value of at most x."""
        if np.ndim(x):
            return self._each("cdfs", _array(x))
        if sign := infinity(x):
            return Value(dict.fromkeys(("value", "exact"), "1" if sign > 0 else "0"))
        return Value(self._call({"do": "cdf", "at": _scalar(x)})["result"])

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: _Array) -> _Floats: ...
    def pdf(self, x: float | _Array) -> float | _Floats:
        """Return the density at x, which leaves out the point masses."""
        densities = self._each("pdfs", _array(x))
        return densities if densities.ndim else float(densities)

    def masses(self) -> dict[float, Value]:
        """Return the values that have a probability of their own, in order. Far tails of an integer are left out."""
        masses = self._call({"do": "masses"})["result"]
        return {_place(Value(point["at"])): Value(point["mass"]) for point in masses}

    def plot(self, ax: Axes | None = None, **style: Any) -> Axes:
        """Draw the density with matplotlib, and point masses as stems. The keywords go to `Axes.plot`."""
        reply = self._call({"do": "outline"})
        points = np.frombuffer(reply["data"], "<f8").reshape(-1, 2)
        return _plot.distribution(ax, self._name, points[: reply["result"]], points[reply["result"] :], style)

    def __repr__(self) -> str:
        low, median, high = self.quantile([0.05, 0.5, 0.95])
        median = 0 if abs(median) < 1e-9 * (high - low) else median
        rows = [f"mean      {self.mean()}", f"variance  {self.variance()}"]
        rows.append(f"median    {median:.6g}, and 90% lies from {low:.6g} to {high:.6g}")
        return "\n  ".join([f"Distribution of {self._name}", *rows])

    def _call(self, request: dict[str, Any], data: bytes = b"") -> dict[str, Any]:
        return call({**request, "options": _options.read({})}, data, self._kept)

    def _each(self, verb: str, x: _Floats) -> _Floats:
        return np.frombuffer(self._call({"do": verb}, x.astype("<f8").tobytes())["data"], "<f8").reshape(x.shape).copy()


def _scalar(x: Any) -> float:
    """Return the float that prints as x does."""
    text = spell(np.asarray(x)[()] if isinstance(x, np.ndarray) else x)
    if text is None:
        raise TypeError(f"expected a number or an array, but found {x!r}")
    return float(x) if "/" in text else float(text)


def _array(x: Any) -> _Floats:
    array = np.asarray(x)
    is_short = array.dtype in (np.float16, np.float32)
    return (array.astype(str) if is_short else array).astype(np.float64)


def _place(at: Value) -> float:
    return int(at.exact) if at.exact is not None and at.exact.denominator == 1 else float(at)
