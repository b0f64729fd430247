"""Calls to the engine. This process holds all that a call needs, so any child can answer it."""

from __future__ import annotations

import base64
import itertools
import os
import sys
import weakref
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any

from . import _child
from ._child import Inbox, Reply
from ._errors import DivergenceError, EngineError, ModelError, OutOfMemoryError, OutOfTimeError, warn
from ._progress import Progress
from ._value import Value

_POLL = 0.1  # seconds; on Windows, Ctrl-C does not end a wait
_ATTEMPTS = 3

_keys = itertools.count(1)


class Kept:
    """A model or a marginal in the child, with the request that makes it again. The child forgets it with us."""

    def __init__(self, request: dict[str, Any], data: bytes = b"", within: Kept | None = None) -> None:
        self.key = next(_keys)
        self.request = {**request, "keep": self.key}
        self.data = data
        self.within = within
        weakref.finalize(self, _child.tell, {"do": "forget", "on": self.key}).atexit = False

    def __reduce__(self) -> tuple[Any, ...]:
        return Kept, (self.request, self.data, self.within)  # a key means nothing to another process


def call(
    request: dict[str, Any],
    data: bytes = b"",
    on: Kept | None = None,
    take: Callable[[bytes], None] | None = None,
    quiet: bool = False,
) -> Reply:
    """Return the last reply to a request, or raise its failure. `take` gets the bytes of each reply."""
    for _ in range(_ATTEMPTS):
        reply = _exchange({**request, "on": on.key if on else 0}, data, take)
        if on is None or reply.get("failure", {}).get("kind") != "missing":
            break
        # The limits are this call's. The rest decides the values, and so stays.
        limits = {key: value for key, value in request.get("options", {}).items() if key in ("timeout", "progress")}
        call({**on.request, "options": {**on.request.get("options", {}), **limits}}, on.data, on.within, quiet=True)
    for message in () if quiet else reply.get("warnings", ()):
        warn(message)
    if "failure" in reply:
        raise _exception(reply["failure"], request.get("options", {}))
    return reply


def _exchange(request: dict[str, Any], data: bytes, take: Callable[[bytes], None] | None) -> Reply:
    """Send a request. It goes to a second child if the first ends without a word, as one that was killed earlier does.

    A call that has run for a second has had a word, so one that kills its child is not long repeated.
    """
    key = next(_keys)
    frame = _child.frame({**request, "id": key}, data)
    progress, was_heard = Progress(request.get("options", {}).get("progress", False)), False
    for _ in range(2):
        child = _child.current()
        inbox: Inbox = SimpleQueue()
        try:
            child.inboxes[key] = inbox
            child.send(frame)
            while (reply := _receive(child, inbox)) is not None:
                was_heard = True
                if take and reply["data"]:
                    take(reply["data"])
                if not reply.get("more"):
                    progress.erase()
                    return reply
                if "stage" in reply:
                    progress.show(reply["stage"], Value(reply["estimate"]) if "estimate" in reply else None)
        except BaseException:
            child.outbox.put(_child.frame({"do": "cancel", "id": key}))
            progress.leave()
            raise
        finally:
            child.inboxes.pop(key, None)
        if was_heard:
            break
    progress.erase()
    raise EngineError(child.ending)


def _receive(child: _child.Child, inbox: Inbox) -> Reply | None:
    while not child.ending or not inbox.empty():
        try:
            return inbox.get(timeout=_POLL)
        except Empty:
            pass
    return None


def _exception(failure: dict[str, Any], options: dict[str, Any]) -> Exception:
    kind, message = failure["kind"], failure["message"]
    if kind == "file":
        number, path = failure["errno"], os.fsdecode(base64.b64decode(failure["path"]))
        if sys.platform == "win32":
            return OSError(0, message, path, number)
        return OSError(number, os.strerror(number), path)
    if kind in ("time", "memory"):
        return _stopped(OutOfTimeError if kind == "time" else OutOfMemoryError, failure, options)
    if kind in ("fault", "missing"):
        return EngineError(f"{message}\nThis is a bug in xsdd. Please report it, with the model.")
    return DivergenceError(message) if kind == "diverges" else ModelError(message)


def _stopped(kind: type[OutOfTimeError | OutOfMemoryError], failure: dict[str, Any], options: dict[str, Any]) -> Exception:
    lines = [failure["message"]]
    if "stuck" in failure:
        lines.append(f"the work was on {failure['stuck']}")
    estimate = Value(failure["estimate"]) if "estimate" in failure else None
    if estimate is not None:
        lines.append(f"the best estimate so far, by sampling, is {estimate}")
        wider = max(1e-3, 10 * options.get("tolerance", 0))
        lines.append(f"try tolerance={wider:g}" + (" in place of exact=True" if options.get("exact") else ""))
    error = kind("\n".join(lines))
    error.estimate = estimate
    return error
