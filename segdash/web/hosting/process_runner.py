"""Runs each job in a process of its own on this machine, and needs nothing else."""

import sqlite3
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import diskcache
import psutil
from dash import DiskcacheManager

from segdash.web.hosting import disk_space, fresh_python, job_process
from segdash.web.hosting.disk_cache import open_cache
from segdash.web.hosting.job_failures import BUSY, DIED, NO_ROOM, failure
from segdash.web.settings import Settings

_AWAITED = "awaited"
_USABLE_SECONDS = job_process.WAITS_SECONDS / 2


class SpawningManager(DiskcacheManager):
    """Counts jobs across workers, and notices one that dies."""

    def __init__(self, settings: Settings) -> None:
        DiskcacheManager.__init__(self, open_cache("jobs"))
        self._settings = settings
        self._next: tuple[subprocess.Popen[bytes] | None, float] = (None, 0)

    def works(self) -> bool:
        return True

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        if disk_space.is_full():
            return NO_ROOM
        progress_key, expire = DiskcacheManager._make_progress_key(key), self.UNCACHED_RESULT_EXPIRE
        work = partial(job_fn, key, progress_key, args, context, expire=expire)
        # Short-lived, in case a worker is killed while it has the lock.
        starting = diskcache.Lock(self.handle, "starting", expire=10)
        with starting:
            running = [job for job in self.handle.get("running", []) if _process(job)]
            if len(running) >= self._settings.jobs:
                return BUSY
            job = _name(psutil.Process(self._start(work)))
            self.handle.set("running", [*running, job])
        self.handle.set((_AWAITED, job), True, expire=self.UNCACHED_RESULT_EXPIRE)
        return job

    def terminate_job(self, job: str | None) -> None:
        # A job can be canceled on a full disk too.
        with suppress(sqlite3.Error):
            self.handle.delete((_AWAITED, job))
        if job and (process := _process(job)):
            DiskcacheManager.terminate_job(self, process.pid)

    def job_running(self, job: str) -> bool:
        """Dash asks this after `get_result`, and would lose a result that came in between."""
        return (_AWAITED, job) in self.handle

    def get_result(self, key: str, job: str | None) -> Any:
        if job in (BUSY, NO_ROOM):
            return failure(job)
        # Asked first, as a job that ends well has left its result by then.
        ended = job is not None and not _process(job)
        result = DiskcacheManager.get_result(self, key, job)
        if result is self.UNDEFINED and ended and self.handle.delete((_AWAITED, job)):
            return failure(DIED)
        return result

    def _start(self, job: Callable[[], None]) -> int:
        """An upload is followed by more jobs, so the next one's process starts up meanwhile."""
        given, (process, born) = job_process.order(job, self._settings), self._next
        if not process or process.poll() is not None or time.monotonic() > born + _USABLE_SECONDS:
            process = _waiting_process()
        self._next = _waiting_process(), time.monotonic()
        # It reads only once it has started up, which a request does not wait for.
        threading.Thread(target=process.communicate, args=[given], daemon=True).start()
        return process.pid


def _waiting_process() -> "subprocess.Popen[bytes]":
    return fresh_python.start(job_process.__name__)


def _name(process: Any) -> str:
    """A process's id and start time. After a restart, another process may have the id alone."""
    return f"{process.pid}-{process.create_time() - psutil.boot_time():.2f}"


def _process(job: str) -> Any:
    """The job's process, if that is still at work."""
    with suppress(psutil.Error, ValueError):
        process = psutil.Process(int(job.partition("-")[0]))
        if _name(process) == job and process.status() != psutil.STATUS_ZOMBIE:
            return process
    return None
