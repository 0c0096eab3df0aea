"""How one worker's threads are shared, so that a slider always finds one."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_TURN_SECONDS = 0.4


class Traffic:
    """A worker's `threads`. A quarter never wait for heavy work or compute what nobody awaits."""

    def __init__(self, threads: int) -> None:
        self._spare = threads - max(threads // 4, 1) if threads > 1 else 1
        self._answering = 0
        self._step, self._idle_work = threading.Lock(), threading.Lock()
        self._changed = threading.Condition()

    @contextmanager
    def answering(self) -> Iterator[None]:
        """While an exact answer is worked out, which someone awaits."""
        with self._changed:
            self._answering += 1
        try:
            yield
        finally:
            with self._changed:
                self._answering -= 1
                self._changed.notify_all()

    @contextmanager
    def stepping(self) -> Iterator[None]:
        """Drags take turns. Each asks again at once, so side by side they would starve the rest."""
        taken = self._step.acquire(timeout=_LONGEST_TURN_SECONDS)
        try:
            yield
        finally:
            if taken:
                self._step.release()

    def lull(self, until: float) -> bool:
        """Wait until no answer is awaited. False if the monotonic clock gets to `until` first."""
        with self._changed:
            left = until - time.monotonic()
            return left > 0 and self._changed.wait_for(lambda: not self._answering, left)

    @contextmanager
    def spare_thread(self, leaving: int = 0) -> Iterator[bool]:
        """Whether this thread can be spared, with so many left for others."""
        with self._changed:
            taken = self._spare > leaving
            self._spare -= taken
        try:
            yield taken
        finally:
            with self._changed:
                self._spare += taken

    @contextmanager
    def idle_turn(self) -> Iterator[bool]:
        """Whether this thread may compute what no one awaits yet, as one at a time may."""
        with self.spare_thread() as spared:
            taken = spared and self._idle_work.acquire(blocking=False)
            try:
                yield taken
            finally:
                if taken:
                    self._idle_work.release()
