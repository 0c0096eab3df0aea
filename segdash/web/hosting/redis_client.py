"""A connection to the Redis that several hosts share."""

from contextlib import suppress
from typing import Any

TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 2}


def connect(url: str) -> Any:
    """A client that fails at once, where the library's own would try again and again."""
    from redis import Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    return Redis.from_url(url, retry=Retry(NoBackoff(), 1), **TIMEOUTS)


def answers(client: Any) -> bool:
    from redis import RedisError

    with suppress(RedisError):
        return bool(client.ping())
    return False
