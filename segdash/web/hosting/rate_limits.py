"""How much each address has asked of this worker lately. It is never written down."""

import ipaddress
import threading
import time
from collections import OrderedDict
from functools import lru_cache

_MOST_ADDRESSES = 10_000


class Allowance:
    """A token bucket for each address, which holds `burst` and refills at `rate` a second."""

    def __init__(self, rate: float, burst: float) -> None:
        self._rate, self._burst = rate, burst
        self._left: OrderedDict[str, tuple[float, float]] = OrderedDict()
        self._turn = threading.Lock()

    def spend(self, address: str | None, cost: float = 1) -> float:
        """Take `cost` and return 0, or else the seconds until it can be had. Negative refunds."""
        who, now = _network(address or ""), time.monotonic()
        with self._turn:
            left, then = self._left.pop(who, (self._burst, now))
            left = min(self._burst, left + (now - then) * self._rate)
            self._left[who] = (left - cost if left >= cost else left, now)
            if len(self._left) > _MOST_ADDRESSES:
                self._left.popitem(last=False)
        return max(cost - left, 0) / self._rate


@lru_cache(maxsize=256)
def _network(address: str) -> str:
    """The network that an address counts under. One IPv6 subscriber has a whole /64."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address[:64]
    return str(parsed.ipv4_mapped or int(parsed) >> 64)
