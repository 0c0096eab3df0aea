"""Sends jobs through Redis to Celery workers, which may be on other machines.

A job holds one of a fixed number of slots, on a lease that its worker renews. The slots limit the
jobs of all hosts together; a lease that runs out tells of a lost worker; and a job whose slot has
been taken away, as by Cancel, stops itself.
"""

import json
import os
import secrets
import threading
from contextlib import suppress
from typing import Any

from celery import Celery, Task
from dash import CeleryManager
from kombu.exceptions import OperationalError
from redis import RedisError

from segdash.web.hosting.job_failures import BUSY, DIED, UNREACHABLE, failure
from segdash.web.hosting.redis_client import TIMEOUTS, answers, connect
from segdash.web.settings import Settings

_LEASE_SECONDS = 60
_RENEWAL_SECONDS = 0.5
_PERSONAL = ("cookies", "headers", "remote", "origin")
_RELEASE = "if redis.call('get', KEYS[1]) == ARGV[1] then redis.call('del', KEYS[1]) end"


class QueueingManager(CeleryManager):
    """Runs jobs through Celery. If Redis is lost, it tells the job's page and does not raise."""

    def __init__(self, settings: Settings) -> None:
        self._redis = connect(settings.redis_url)
        self._slots = settings.jobs
        CeleryManager.__init__(self, _celery(settings, self._redis))

    def works(self) -> bool:
        return answers(self._redis)

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        context = {name: value for name, value in context.items() if name not in _PERSONAL}
        arguments = (key, CeleryManager._make_progress_key(key), args, context)
        try:
            for slot in range(self._slots):
                job = f"{slot}-{secrets.token_hex(16)}"
                if self._redis.set(_slot(job), job, nx=True, ex=_LEASE_SECONDS):
                    job_fn.apply_async(arguments, task_id=job, argsrepr="(not logged)")
                    return job
        except (RedisError, OperationalError):
            return UNREACHABLE
        return BUSY

    def terminate_job(self, job: str | None) -> None:
        with suppress(RedisError):
            if job:
                self._redis.eval(_RELEASE, 1, _slot(job), job)

    def job_running(self, job: str) -> bool:
        """`get_result` tells of every end, so a job that it has said nothing of is running."""
        return True

    def get_result(self, key: str, job: str | None) -> Any:
        if job is None or job in (BUSY, UNREACHABLE):
            return failure(job or DIED)
        try:
            # Asked first, as a job that ends well has left its result by then.
            crashed = self._redis.exists(self.handle.backend.get_key_for_task(job))
            ended = crashed or not _holds_slot(self._redis, job)
            result = self._redis.getdel(key)
        except RedisError:
            return failure(UNREACHABLE)
        if result is None and not ended:
            return self.UNDEFINED
        return json.loads(result) if result else failure(DIED)

    def get_progress(self, key: str) -> Any:
        with suppress(RedisError):
            return json.loads(self._redis.getdel(CeleryManager._make_progress_key(key)) or "null")
        return None

    def get_updated_props(self, key: str | None) -> Any:
        with suppress(RedisError):
            return json.loads(self._redis.getdel(CeleryManager._make_set_props_key(key)) or "{}")
        return {}


def _slot(job: str) -> str:
    return f"segdash:slot:{job.partition('-')[0]}"


def _holds_slot(redis: Any, job: str) -> bool:
    return bool(redis.get(_slot(job)) == job.encode())


def _renew(redis: Any, job: str, done: threading.Event) -> None:
    while not done.wait(_RENEWAL_SECONDS):
        with suppress(RedisError):
            if _holds_slot(redis, job):
                redis.expire(_slot(job), _LEASE_SECONDS)
            elif not done.is_set():
                os._exit(1)


def _celery(settings: Settings, redis: Any) -> Any:
    class Leased(Task):  # type: ignore[misc]
        def __call__(self, *arguments: Any) -> None:
            job, done = self.request.id, threading.Event()
            # It was canceled, or given up for lost, while it waited.
            if not _holds_slot(redis, job):
                return
            threading.Thread(target=_renew, args=(redis, job, done), daemon=True).start()
            try:
                self.run(*arguments)
            finally:
                done.set()
                redis.eval(_RELEASE, 1, _slot(job), job)

    celery = Celery(
        "segdash", broker=settings.redis_url, backend=settings.redis_url, task_cls=Leased
    )
    celery.conf.update(
        task_default_queue="segdash",
        # Celery itself records only a crash. Dash keeps the results.
        task_ignore_result=True,
        task_store_errors_even_if_ignored=True,
        task_publish_retry_policy={"max_retries": 1},
        result_expires=3600,
        broker_transport_options={"socket_connect_timeout": TIMEOUTS["socket_connect_timeout"]},
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        worker_concurrency=settings.jobs,
        worker_prefetch_multiplier=1,
        # A process for each job gives its memory back.
        worker_max_tasks_per_child=1,
    )
    return celery
