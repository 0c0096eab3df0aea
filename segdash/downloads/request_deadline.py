"""A limit on the time of a whole request. httpx limits only each silence within it."""

import socket
import threading
from contextlib import suppress
from time import monotonic
from typing import Any, Self


class Deadline:
    """Cuts a request's connection after `seconds`, and then raises `TimeoutError`.

    `trace` is httpx's extension of that name, and learns only of connections that are new.
    """

    def __init__(self, seconds: float) -> None:
        self._seconds, self._end = seconds, monotonic() + seconds
        self._over, self._passed = threading.Event(), False
        self._sockets: list[socket.socket] = []
        self._watcher = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Self:
        self._watcher.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        self._watcher.join()
        for each in self._sockets:
            each.close()
        # Without this, a reply of no stated length would seem whole once it was cut.
        if self._passed:
            raise TimeoutError

    def put_off(self, seconds: float) -> None:
        """Never past the first allowance from now, so that a fast start excuses no long trickle."""
        self._end = min(self._end + seconds, monotonic() + self._seconds)

    def trace(self, event: str, details: dict[str, Any]) -> None:
        if event == "connection.connect_tcp.complete":
            # A copy, since TLS takes the original over.
            self._sockets.append(details["return_value"].get_extra_info("socket").dup())

    def _watch(self) -> None:
        while not self._over.wait(max(self._end - monotonic(), 0.05)):
            self._passed = monotonic() >= self._end
            for each in self._sockets if self._passed else []:
                with suppress(OSError):
                    each.shutdown(socket.SHUT_RDWR)
