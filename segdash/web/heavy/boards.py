"""Where workers keep the ledger and their results: on this machine's disk, or in Redis."""

import errno
import time
from collections.abc import Callable
from typing import Any, TypeVar

from segdash.web.heavy.ledger import Ledger
from segdash.web.hosting import disk_cache, disk_space
from segdash.web.hosting.redis_client import connect
from segdash.web.settings import Settings

_Value = TypeVar("_Value")

_LEDGER = "segdash:ledger"
_LEDGER_SECONDS = 60
_REST_SECONDS = 15


class DiskBoard:
    """Shared by every worker that has the same store."""

    def __init__(self, places: int) -> None:
        self._places = places
        self._cache = disk_cache.open_cache("answers")

    def get(self, ticket: str) -> bytes | None:
        found: bytes | None = self._cache.get(ticket, retry=True)
        return found

    def put(self, ticket: str, result: bytes, seconds: int) -> None:
        # The cache would leave the part that fit lying there, and so fill the disk for good.
        if disk_space.is_full(len(result)):
            raise OSError(errno.ENOSPC, "No room for a result")
        self._cache.set(ticket, result, expire=seconds, retry=True)

    def tidy(self) -> None:
        """A page about private data must not lie on the disk until the next one is asked for."""
        self._cache.expire(retry=True)

    def change(self, act: Callable[[Ledger], _Value]) -> _Value:
        """Act on the ledger, with no other worker in between."""
        with self._cache.transact():
            ledger = Ledger(self._cache.get(_LEDGER), time.time(), self._places)
            value = act(ledger)
            self._cache.set(_LEDGER, ledger.written(), expire=_LEDGER_SECONDS)
            return value


class RedisBoard(DiskBoard):
    """Shared by every host. While Redis does not answer, each falls back on its disk."""

    def __init__(self, places: int, url: str) -> None:
        super().__init__(places)
        self._redis = connect(url)
        self._resting_until = 0.0

    def get(self, ticket: str) -> bytes | None:
        return self._either(
            lambda: self._redis.get(f"segdash:answer:{ticket}"), lambda: DiskBoard.get(self, ticket)
        )

    def put(self, ticket: str, result: bytes, seconds: int) -> None:
        self._either(
            lambda: self._redis.set(f"segdash:answer:{ticket}", result, ex=seconds),
            lambda: DiskBoard.put(self, ticket, result, seconds),
        )

    def change(self, act: Callable[[Ledger], _Value]) -> _Value:
        def attempt(transaction: Any) -> _Value:
            # The hosts' own clocks may disagree.
            seconds, millionths = transaction.time()
            ledger = Ledger(transaction.get(_LEDGER), seconds + millionths / 1e6, self._places)
            value = act(ledger)
            transaction.multi()
            transaction.set(_LEDGER, ledger.written(), ex=_LEDGER_SECONDS)
            return value

        return self._either(
            lambda: self._redis.transaction(attempt, _LEDGER, value_from_callable=True),
            lambda: DiskBoard.change(self, act),
        )

    def _either(self, shared: Callable[[], Any], own: Callable[[], _Value]) -> _Value:
        from redis import RedisError

        if time.monotonic() >= self._resting_until:
            try:
                value: _Value = shared()
                return value
            except RedisError:
                self._resting_until = time.monotonic() + _REST_SECONDS
        return own()


def board_of(settings: Settings) -> DiskBoard:
    places, url = settings.heavy, settings.redis_url
    return RedisBoard(places, url) if url else DiskBoard(places)
