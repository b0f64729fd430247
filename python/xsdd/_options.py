"""The keywords that every computing method takes."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any, TypedDict

import numpy as np

from ._progress import is_watched


class Options(TypedDict, total=False):
    """The keywords of the methods that compute. None stands for the default.

    exact: Compute fractions, however long they take. It is an error if the result is none.
    tolerance: The relative error to aim for. The first answer that meets it is taken, and may be sampled.
        The default is 1e-12 for a polynomial weight, 1e-8 for any other, and 1e-4 for a standard error.
    timeout: Raise `OutOfTimeError` after this many seconds.
    memory: Raise `OutOfMemoryError` if the engine needs more bytes. It never takes over 3/4 of the machine's.
    threads: Use at most this many cores. Results do not depend on it.
    seed: Start the random numbers of sampled values here. The default is 0, and for `Model.sample` a fresh one.
    samples: Let the sampler draw at most about this many points for a value.
    engine: Use this engine of the command line. The default is "auto".
    verify: Solve again with an unrelated engine, and raise `EngineError` if the two differ.
    sizes: The size of each population of a loaded model, by name.
    progress: Show a line during a call of over a second. The default is to do so in a terminal or a notebook.
    """

    exact: bool | None
    tolerance: float | None
    timeout: float | None
    memory: int | None
    threads: int | None
    seed: int | None
    samples: int | None
    engine: str | None
    verify: bool | None
    sizes: Mapping[str, int] | None
    progress: bool | None


def whole(name: str, value: Any, limit: int = 2**63) -> int:
    """Return a whole number from 0 up to the limit. It may be written as 1e6."""
    if not isinstance(value, int | float | np.integer | np.floating):
        raise TypeError(f"{name} must be a whole number, but is {value!r}")
    if not 0 <= value < limit or value % 1:
        raise ValueError(f"{name} must be a whole number from 0 to {limit - 1}, but is {value!r}")
    return int(value)


def _positive(name: str, value: Any) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, but is {value!r}")
    if not 0 < float(value) < math.inf:
        raise ValueError(f"{name} must be positive and finite, but is {value!r}")
    return float(value)


def _sizes(name: str, value: Any) -> dict[str, int]:
    if not isinstance(value, Mapping):
        raise TypeError(f"{name} must map the names of populations to their sizes, but is {value!r}")
    return {str(population): whole(f"the size of {population}", size) for population, size in value.items()}


_READERS: dict[str, Callable[[str, Any], object]] = {
    **dict.fromkeys(("exact", "verify", "progress"), lambda _, value: bool(value)),
    **dict.fromkeys(("tolerance", "timeout"), _positive),
    **dict.fromkeys(("memory", "threads", "samples"), whole),
    "seed": lambda name, value: whole(name, value, 2**64),
    "engine": lambda _, value: str(value),
    "sizes": _sizes,
}


def read(options: Mapping[str, object]) -> dict[str, Any]:
    """Return the options as the engine takes them."""
    for name in options:
        if name not in _READERS:
            raise TypeError(f"there is no option {name!r}; there are {', '.join(sorted(_READERS))}")
    checked = {name: _READERS[name](name, value) for name, value in options.items() if value is not None}
    return {"progress": is_watched(), **checked}
