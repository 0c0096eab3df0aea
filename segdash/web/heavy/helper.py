"""A worker's side of a helper: a process of low priority, which keeps what it has worked out."""

import os
import subprocess
import threading
from contextlib import suppress

import psutil

from segdash.web.heavy.messages import Message, packed, receive, send, unpacked
from segdash.web.hosting import fresh_python
from segdash.web.site import Site

_NICENESS = 15
_SECONDS_TO_STOP = 2


class Helper:
    """A process that does heavy work. The constructor waits until the process is ready."""

    def __init__(self, site: Site) -> None:
        self._process = fresh_python.start(
            "segdash.web.heavy.helper_process",
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
        if os.name != "nt":
            with suppress(psutil.Error):
                psutil.Process(self._process.pid).nice(_NICENESS)
        self.progress: tuple[float | None, str] = (None, "")
        self._send(Message("site", packed(site)))
        self._receive()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, task: bytes, unwanted: threading.Event) -> Message:
        """Wait for a `packed` function of the site to end, or stop it once it is `unwanted`."""
        self.progress, ended = (None, ""), threading.Event()
        self._send(Message("run", task))
        watch = threading.Thread(target=self._watch, args=(unwanted, ended), daemon=True)
        watch.start()
        while (message := self._receive()) and message.kind == "progress":
            self.progress = unpacked(message.content)
        stopped = unwanted.is_set()
        ended.set()
        unwanted.set()
        watch.join()
        if message is None:
            self.end()
        return message or Message("stopped" if stopped else "failure")

    def end(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()

    def _watch(self, unwanted: threading.Event, ended: threading.Event) -> None:
        unwanted.wait()
        if not ended.is_set():
            self._send(Message("stop"))
            # A solver that is not written in Python hears nothing until it is done.
            if not ended.wait(_SECONDS_TO_STOP):
                self._process.kill()

    def _send(self, message: Message) -> None:
        assert self._process.stdin
        with suppress(OSError, ValueError):
            send(self._process.stdin, message)

    def _receive(self) -> Message | None:
        assert self._process.stdout
        return receive(self._process.stdout)
