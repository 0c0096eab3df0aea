"""A slider's request on an idle site, and while 24 other browsers each keep asking for a goal."""

import itertools
import statistics
import sys
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.repaint import LOS_ANGELES, listening, serving
from benchmarks.visitors import Reply, Visitor, megabytes, some_schools

_HEAVY, _STEPS, _ROUNDS = 24, 60, 3


def keep_asking(visitor: Visitor, goals: Iterator[dict[str, str]], stop: threading.Event) -> None:
    """As the dashboard's page does, or a program that waits. No two goals are alike."""
    visitor.get("index", "/")
    goal = next(goals)
    while not stop.is_set():
        began = time.monotonic()
        status = visitor.get("goal", "/_update/settled/schools/goals", goal).status
        goal = next(goals) if status == 200 else goal
        stop.wait({200: 0, 202: 0.5}.get(status, 2) - (time.monotonic() - began))


def steps(visitor: Visitor, values: Iterator[int]) -> list[float]:
    taken = []
    for value in itertools.islice(values, _STEPS):
        reply = visitor.get("live", "/_update/live/schools", {"draw-white": value / 1000})
        assert reply.status == 200, reply
        taken.append(1000 * reply.seconds)
        time.sleep(0.05)
    return taken


def measure(name: str, address: str, schools: list[str]) -> None:
    bystander, values, log = Visitor(address, [], {}), itertools.count(1), list[Reply]()
    goals = iter([{"unit": school, "within": "30", "target": "0.2,0.3"} for school in schools])
    idle, loaded = list[float](), list[float]()
    for _ in range(_ROUNDS):
        time.sleep(8)
        idle += steps(bystander, values)
        stop = threading.Event()
        with ThreadPoolExecutor(_HEAVY) as pool:
            for at in range(_HEAVY):
                headers = {"X-Page": f"{at} page"} if at % 2 else {}
                pool.submit(keep_asking, Visitor(address, log, headers), goals, stop)
            try:
                time.sleep(1)
                loaded += steps(bystander, values)
            finally:
                stop.set()
    usual, median = statistics.median(idle), statistics.median(loaded)
    slow = statistics.quantiles(loaded, n=20)[-1]
    print(f"{name}: {usual:.1f} ms idle; under load {median:.1f}, and 95% within {slow:.1f}")
    print(f"That is {median / usual:.2f} x (target: at most 4)")
    print("The goals were answered", dict(Counter(r.status for r in log if r.kind == "goal")))


if __name__ == "__main__":
    many = some_schools(1000)
    with serving("app:server", "--workers", "2", SEGDASH_DATA=LOS_ANGELES) as (site, master):
        measure("gunicorn", site, many)
        print(f"The server holds {megabytes(master):,.0f} MB")
    serve = [
        sys.executable,
        "-m",
        "segdash",
        "serve",
        LOS_ANGELES,
        "--no-browser",
        "--port",
        "{port}",
    ]
    with listening(serve, SEGDASH_HOSTS="localhost") as (site, master):
        measure("segdash serve", site, many)
        print(f"The server holds {megabytes(master):,.0f} MB")
