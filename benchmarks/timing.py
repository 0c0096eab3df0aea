"""Two pieces of work, timed in turn."""

import time
from collections.abc import Callable

import numpy as np


def compare(
    name: str, ours: Callable[[], object], peer: Callable[[], object], target: str, turns: int = 7
) -> None:
    """Median CPU times, taken in turn after one run of each to warm up."""

    def seconds(work: Callable[[], object]) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    mine, theirs = np.median([(seconds(ours), seconds(peer)) for _ in range(turns + 1)][1:], axis=0)
    print(
        f"{name}: {mine * 1e3:,.1f} ms against {theirs * 1e3:,.1f} ms: "
        f"{theirs / mine:.1f} x ({target})"
    )
