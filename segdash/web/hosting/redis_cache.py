"""What the workers of all hosts share through Redis. Without it, each works things out alone."""

import time
from collections.abc import Callable
from hashlib import blake2b
from typing import Any

import orjson

from segdash.web.pieces import encode

TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 2}

_KEPT_SECONDS = 120
_WORTH_KEEPING_SECONDS = 0.1
_LARGEST = 2**22
_REST_SECONDS = 15


def connect(url: str) -> Any:
    """A client that fails at once, where the library's own would try again and again."""
    from redis import Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    return Redis.from_url(url, retry=Retry(NoBackoff(), 1), **TIMEOUTS)


class SharedReplies:
    """Slow replies, kept a short while, so that a link sent to many is worked out once."""

    def __init__(self, url: str) -> None:
        self._redis = connect(url)
        self._resting_until = 0.0

    def get(self, question: str, work_out: Callable[[], Any]) -> Any:
        key = f"segdash:reply:{blake2b(question.encode(), digest_size=16).hexdigest()}"
        if kept := self._ask("get", key):
            return orjson.loads(kept)
        started = time.thread_time()
        reply = work_out()
        slow = time.thread_time() - started >= _WORTH_KEEPING_SECONDS
        if slow and len(content := encode(reply)) <= _LARGEST:
            self._ask("set", key, content, "EX", _KEPT_SECONDS)
        return reply

    def _ask(self, *command: object) -> Any:
        """A Redis that does not answer is left alone for a while, so that pages stay quick."""
        from redis import RedisError

        if time.monotonic() >= self._resting_until:
            try:
                return self._redis.execute_command(*command)
            except RedisError:
                self._resting_until = time.monotonic() + _REST_SECONDS
        return None
