"""The line that a slow call shows, in a terminal or a notebook."""

from __future__ import annotations

import sys
import threading
import time
from typing import Any

from ._value import Value


def is_watched() -> bool:
    """Tell whether a person would see this thread's progress. Other threads show none, since they share one line."""
    if threading.current_thread() is not threading.main_thread():
        return False
    try:
        return _is_notebook() or sys.stderr.isatty()
    except (AttributeError, ValueError):  # there is no stream, or it is closed
        return False


def _is_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class Progress:
    """The progress of one call."""

    def __init__(self, is_wanted: bool) -> None:
        self._is_wanted = is_wanted
        self._start = time.monotonic()
        self._text = ""
        self._display: Any = None

    def show(self, stage: str, estimate: Value | None) -> None:
        """Show the stage, the time and the best estimate so far."""
        if self._is_wanted:
            so_far = "" if estimate is None else f", so far {estimate}"
            self._draw(f"xsdd: {stage}, {time.monotonic() - self._start:.0f} s{so_far}")

    def erase(self) -> None:
        """Remove the line."""
        self._draw("")

    def leave(self) -> None:
        """Keep the line, for the sake of its estimate."""
        if self._text and self._display is None:
            print(file=sys.stderr)

    def _draw(self, text: str) -> None:
        if text == self._text:
            return
        if not _is_notebook():
            print("\r" + text.ljust(len(self._text)), end="" if text else "\r", file=sys.stderr, flush=True)
        elif self._display is None:
            self._display = sys.modules["IPython"].display.display({"text/plain": text}, raw=True, display_id=True)
        else:
            self._display.update({"text/plain": text}, raw=True)
        self._text = text
