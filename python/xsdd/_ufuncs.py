"""NumPy's functions on terms. An array beside a term gives an array of terms."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _functions
from ._number import infinity
from ._term import Term, term

_FUNCTIONS: dict[np.ufunc, Callable[..., Any]] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.divide: operator.truediv,
    np.floor_divide: operator.floordiv,
    np.remainder: operator.mod,
    np.power: operator.pow,
    np.negative: operator.neg,
    np.positive: operator.pos,
    np.absolute: operator.abs,
    np.square: lambda x: x**2,
    np.less: operator.lt,
    np.less_equal: operator.le,
    np.greater: operator.gt,
    np.greater_equal: operator.ge,
    np.equal: operator.eq,
    np.not_equal: operator.ne,
    np.bitwise_and: operator.and_,
    np.bitwise_or: operator.or_,
    np.bitwise_xor: operator.xor,
    np.invert: operator.invert,
    np.logical_and: operator.and_,
    np.logical_or: operator.or_,
    np.logical_xor: operator.xor,
    np.logical_not: operator.invert,
    np.maximum: _functions.max,
    np.minimum: _functions.min,
    np.exp: _functions.exp,
    np.log: _functions.log,
    np.sqrt: _functions.sqrt,
    np.floor: _functions.floor,
    np.ceil: Term.__ceil__,
}


def apply(ufunc: np.ufunc, inputs: tuple[Any, ...]) -> Any:
    """Return a function of inputs, at least one of which is a term."""
    function = _FUNCTIONS.get(ufunc)
    if function is None:
        raise TypeError(f"numpy.{ufunc.__name__} does not take terms")
    # Indexing keeps a float32 as it prints, which a cast to object would not.
    arrays = np.broadcast_arrays(*(np.asarray(value) for value in inputs))
    result = np.empty(arrays[0].shape, dtype=object)
    for index in np.ndindex(result.shape):
        operands: list[Any] = [array[index] for array in arrays]
        result[index] = function(*(float(x) if infinity(x) else term(x) for x in operands))
    return result[()]
