"""Runs each job in a process of its own on this machine, and needs nothing else."""

from contextlib import suppress
from typing import Any

import diskcache
import psutil
from dash import DiskcacheManager

from segdash.web.hosting.disk_cache import TURN, open_cache
from segdash.web.hosting.job_failures import BUSY, DIED, failure

_AWAITED = "awaited"


class ForkingManager(DiskcacheManager):
    """Counts jobs across workers, and notices one that dies."""

    def __init__(self, most_jobs: int) -> None:
        DiskcacheManager.__init__(self, open_cache("jobs"))
        self._most_jobs = most_jobs

    def works(self) -> bool:
        return True

    def call_job_fn(self, *arguments: Any) -> str:
        with TURN:
            # Short-lived, in case a worker is killed while it has the lock.
            starting = diskcache.Lock(self.handle, "starting", expire=10)
            with starting:
                running = [job for job in self.handle.get("running", []) if _process(job)]
                if len(running) >= self._most_jobs:
                    return BUSY
                job = _name(psutil.Process(DiskcacheManager.call_job_fn(self, *arguments)))
                self.handle.set("running", [*running, job])
            self.handle.set((_AWAITED, job), True, expire=self.UNCACHED_RESULT_EXPIRE)
            return job

    def terminate_job(self, job: str | None) -> None:
        with TURN:
            self.handle.delete((_AWAITED, job))
            if job and (process := _process(job)):
                DiskcacheManager.terminate_job(self, process.pid)

    def job_running(self, job: str) -> bool:
        """Dash asks this after `get_result`, and would lose a result that came in between."""
        with TURN:
            return (_AWAITED, job) in self.handle

    def get_result(self, key: str, job: str | None) -> Any:
        if job == BUSY:
            return failure(BUSY)
        with TURN:
            # Asked first, as a job that ends well has left its result by then.
            ended = job is not None and not _process(job)
            result = DiskcacheManager.get_result(self, key, job)
            if result is self.UNDEFINED and ended and self.handle.delete((_AWAITED, job)):
                return failure(DIED)
            return result

    def get_progress(self, key: str) -> Any:
        with TURN:
            return DiskcacheManager.get_progress(self, key)

    def get_updated_props(self, key: str) -> Any:
        with TURN:
            return DiskcacheManager.get_updated_props(self, key)


def _name(process: Any) -> str:
    """After a restart, another process may have a job's number, but not its time of birth too."""
    return f"{process.pid}-{process.create_time() - psutil.boot_time():.2f}"


def _process(job: str) -> Any:
    """The job's process, if that is still at work."""
    with suppress(psutil.Error, ValueError):
        process = psutil.Process(int(job.partition("-")[0]))
        if _name(process) == job and process.status() != psutil.STATUS_ZOMBIE:
            return process
    return None
