"""The engine's process. `internal/serve` describes the frames that go to it and come back.

Python raises KeyboardInterrupt in the main thread alone. So this module's own threads do all the reading, and write
each frame that a pipe may take in parts, and Ctrl-C never leaves half a frame.
"""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import select
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, TypeAlias

from ._errors import EngineError

PROGRAM = Path(__file__).absolute().parent / "_bin" / ("xsdd.exe" if sys.platform == "win32" else "xsdd")

Reply: TypeAlias = dict[str, Any]  # its bytes are under "data"
Inbox: TypeAlias = "SimpleQueue[Reply | None]"  # None says that the child has ended

_CHUNK = 1 << 16
_ATOMIC = getattr(select, "PIPE_BUF", 512)  # the bytes that a pipe takes whole or not at all


def frame(request: dict[str, Any], data: bytes = b"") -> bytes:
    """Return a request as it is sent."""
    return json.dumps({**request, "size": len(data)}, allow_nan=False).encode() + b"\n" + data


class Child:
    """A running engine. It ends when its standard input does, and so with this process however that ends."""

    def __init__(self) -> None:
        self.ending: str | None = None  # how it has ended
        self.inboxes: dict[int, Inbox] = {}  # by the ID of each call under way
        self.outbox: SimpleQueue[bytes | None] = SimpleQueue()  # which a finalizer may use too; None closes it
        self._last_words = b""
        self._writing = threading.Lock()
        # In a session of its own it gets no Ctrl-C from the terminal or from Jupyter.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        pipe = subprocess.PIPE
        try:
            # A buffered pipe has a lock, which a fork would inherit while a thread holds it.
            self.process = subprocess.Popen(
                [PROGRAM, "serve"], 0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True, creationflags=flags
            )
        except OSError as error:
            raise EngineError(f"the engine cannot start: {error}") from error
        stdin, stdout, stderr = self.process.stdin, self.process.stdout, self.process.stderr
        assert stdin and stdout and stderr
        self._pipes = (stdin, stdout, stderr)
        self._complaints = threading.Thread(target=self._drain, args=[stderr], name="xsdd errors", daemon=True)
        self._complaints.start()
        threading.Thread(target=self._write, args=[stdin], name="xsdd requests", daemon=True).start()
        threading.Thread(target=self._read, args=[stdout], name="xsdd replies", daemon=True).start()

    def send(self, data: bytes) -> None:
        """Send a frame. A short one goes at once, which saves the time that a thread takes to wake."""
        if len(data) > _ATOMIC:
            self.outbox.put(data)
        else:
            self._put(data)

    def _put(self, data: bytes) -> None:
        rest = memoryview(data)
        with self._writing, contextlib.suppress(OSError, ValueError):  # _read tells of a child that has ended
            while rest:
                rest = rest[self._pipes[0].write(rest) :]

    def _write(self, pipe: IO[bytes]) -> None:
        while (data := self.outbox.get()) is not None:
            self._put(data)
        with self._writing:
            pipe.close()

    def _read(self, pipe: IO[bytes]) -> None:
        try:
            with pipe:
                for reply in _replies(pipe):
                    if (inbox := self.inboxes.get(reply["id"])) is not None:
                        inbox.put(reply)
        finally:
            self.outbox.put(None)
            status = self.process.wait()
            self._complaints.join(1)
            how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            self.ending = f"the engine {how}\n{self._last_words.decode(errors='replace')}".strip()
            for inbox in self.inboxes.copy().values():
                inbox.put(None)

    def _drain(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := pipe.read(_CHUNK):
                self._last_words = (self._last_words + chunk)[:1000]

    def stop(self) -> None:
        """Let the child end, and wait a moment for that."""
        self.outbox.put(None)
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(2)

    def disown(self) -> None:
        """In a fork, let go of the parent's child."""
        for pipe in self._pipes:
            pipe.close()
        self.process.returncode = 0  # or Popen would warn that it still runs


def _replies(pipe: IO[bytes]) -> Iterator[Reply]:
    buffer, searched = bytearray(), 0
    reply: Reply | None = None
    while chunk := pipe.read(_CHUNK):
        buffer += chunk
        while True:
            if reply is None:
                if (end := buffer.find(b"\n", searched)) < 0:
                    searched = len(buffer)
                    break
                reply, searched = json.loads(buffer[:end]), 0
                del buffer[: end + 1]
            assert reply is not None
            if len(buffer) < (size := reply.get("size", 0)):
                break
            reply["data"] = bytes(buffer[:size])
            del buffer[:size]
            yield reply
            reply = None


_starting = threading.RLock()
_current: Child | None = None


def current() -> Child:
    """Return this process's child, which is started if none runs."""
    global _current
    with _starting:
        if _current is None or _current.ending:
            _current = Child()
        return _current


def tell(request: dict[str, Any]) -> None:
    """Send a request that gets no reply, unless no child has been started. It never blocks."""
    if (child := _current) is not None:
        child.outbox.put(frame(request))


@atexit.register
def _stop() -> None:
    if _current is not None:
        _current.stop()


def _after_fork() -> None:
    global _current, _starting
    if _current is not None:
        _current.disown()
    _current, _starting = None, threading.RLock()


if sys.platform != "win32":
    os.register_at_fork(
        before=lambda: _starting.acquire(), after_in_parent=lambda: _starting.release(), after_in_child=_after_fork
    )
