"""A helper's own side: runs one task at a time, until its worker goes."""

import _thread
import os
import queue
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from types import FrameType
from typing import IO

from segdash import slow_work
from segdash.errors import SegdashError
from segdash.web.heavy.messages import Message, packed, receive, send, unpacked
from segdash.web.hosting import memory
from segdash.web.hosting.logs import log, start_logging
from segdash.web.pages import all_pages
from segdash.web.site import Site

_PAUSE_SECONDS = 0.05


class _Stopped(BaseException):
    """Stops a task. It is not an `Exception`, so that no task catches it by mistake."""


class _Helper:
    """The main thread works. Another does all the talking, so a stop never cuts a message short."""

    def __init__(self, orders: IO[bytes], replies: IO[bytes]) -> None:
        self._orders, self._replies = orders, replies
        self._tasks: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._said: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._working = self._stopping = False
        self._heard = 0.0

    def serve(self) -> None:
        # Ctrl+C in a terminal comes here too, and is for the worker to act on.
        signal.signal(signal.SIGINT, self._interrupted)
        for job in (self._listen, self._talk):
            threading.Thread(target=job, daemon=True).start()
        site: Site = unpacked(self._tasks.get().content)
        start_logging(site.settings)
        all_pages()
        memory.collect_often()
        self._said.put(Message("value"))
        slow_work.listener.set(self._hear)
        while True:
            self._said.put(self._run(site, self._tasks.get().content))
            memory.give_back()

    def _run(self, site: Site, task: bytes) -> Message:
        try:
            try:
                self._working = True
                return Message("value", packed(unpacked(task, site)(site)))
            finally:
                self._working = False
        except _Stopped:
            return Message("stopped")
        except SegdashError as error:
            return Message("refusal", packed(error))
        except Exception:
            log.exception("A request failed")
            return Message("failure")

    def _hear(self, fraction: float, step: str) -> None:
        if time.monotonic() - self._heard >= _PAUSE_SECONDS:
            self._heard = time.monotonic()
            self._said.put(Message("progress", packed((fraction, step))))

    def _interrupted(self, _signal: int, frame: FrameType | None) -> None:
        if self._working and self._stopping and not _is_importing(frame):
            self._working = False
            raise _Stopped

    def _listen(self) -> None:
        while message := receive(self._orders):
            self._stopping = message.kind == "stop"
            if not self._stopping:
                self._tasks.put(message)
        os._exit(0)

    def _talk(self) -> None:
        while True:
            with suppress(queue.Empty):
                send(self._replies, self._said.get(timeout=_PAUSE_SECONDS))
            if self._working and self._stopping:
                _thread.interrupt_main()


def _is_importing(frame: FrameType | None) -> bool:
    """A library whose import is cut short may never import again."""
    return any("importlib" in each.f_code.co_filename for each, _ in traceback.walk_stack(frame))


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    # Whatever a library prints must stay out of the replies.
    os.dup2(2, 1)
    _Helper(sys.stdin.buffer, replies).serve()
