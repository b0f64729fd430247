"""The exceptions and the warning."""

from __future__ import annotations

import sys
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from types import FrameType

    from ._value import Value


class Error(Exception):
    """The base of this package's exceptions."""


class ModelError(Error, ValueError):
    """The model or the question is at fault, as with a negative deviation or evidence of weight zero."""


class DivergenceError(ModelError):
    """The integral of the model is infinite."""


class OutOfTimeError(Error, TimeoutError):
    """A call has passed its `timeout`."""

    estimate: Value | None = None
    """The best sampled value so far, if there is one. That of a distribution is its mean."""


class OutOfMemoryError(Error, MemoryError):
    """The engine has passed its limit on memory."""

    estimate: Value | None = None
    """The best sampled value so far, if there is one."""


class EngineError(Error, RuntimeError):
    """The engine could not start, has been killed or has a bug. The next call starts another."""


class XsddWarning(UserWarning):
    """A value misses its tolerance, or something in the model may not be meant."""


def warn(message: str) -> None:
    """Give a warning at the nearest line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, XsddWarning, stacklevel=level)
