"""A hundred viewers, each on a school of their own, drag for 2 seconds and read for 20.

Each sends what a browser would: the page and its scripts, a sweep as it approaches a slider, a step
for each frame that the sweep does not cover, and the rest of the page once it lets go.
"""

import argparse
import random
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from benchmarks.repaint import LOS_ANGELES, serving
from benchmarks.visitors import Reply, Visitor, megabytes, some_schools

_DRAG, _READ, _APPROACH, _FRAME = 2, 20, 0.3, 1 / 60
_SCRIPTS = re.compile(r'(?:src|href)="(/(?:assets|_dash-component-suites)/[^"]+)"')
_CHUNKS = ("graph", "dropdown", "slider", "datepicker")
# As on the page: the start, the step, the number of notches, and today's.
_SLIDERS = {
    "response-white": (-12, 0.05, 480, 231),
    "response-minority": (-12, 0.05, 480, 249),
    "draw-white": (-0.9, 0.01, 290, 90),
    "draw-minority": (-0.9, 0.01, 290, 90),
}


class Viewer:
    def __init__(self, address: str, school: str, log: list[Reply]) -> None:
        self._random = random.Random(school)
        headers = {"X-Page": f"{school} page"}
        self._main, self._beside = (Visitor(address, log, headers) for _ in range(2))
        self._query: dict[str, Any] = {"unit": school}
        self._notches = {key: today for key, (*_, today) in _SLIDERS.items()}
        self._held = ""
        self._covered: list[int] = []
        self.steps = self.blended = 0

    def watch(self, until: float) -> None:
        time.sleep(self._random.uniform(0, _DRAG + _READ))
        self._arrive()
        while time.monotonic() + _DRAG < until:
            key, left = self._random.choice(list(_SLIDERS)), threading.Event()
            self._covered = []
            sweeping = threading.Thread(target=self._sweep, args=(key, dict(self._query), left))
            sweeping.start()
            time.sleep(_APPROACH)
            self._drag(key)
            time.sleep(max(min(_READ, until - time.monotonic()), 0))
            left.set()
            sweeping.join()

    def _arrive(self) -> None:
        index = self._main.get("index", "/schools", self._query).content.decode()
        chunks = [f"/_dash-component-suites/dash/dcc/async-{name}.js" for name in _CHUNKS]
        for path in (*_SCRIPTS.findall(index), *chunks, "/_dash-layout", "/_dash-dependencies"):
            self._main.get("script", path)
        self._query = self._main.lay_out("/schools", self._query).json()["response"]["shown"][
            "data"
        ]["query"]

    def _sweep(self, key: str, query: dict[str, Any], left: threading.Event) -> None:
        start, step, notches, _ = _SLIDERS[key]
        slider = {"along": key, "start": start, "step": step, "notches": notches}
        idle = 0.25
        while idle <= 4 and not left.is_set():
            own = slider | {"at": self._notches[key], "covered": ",".join(map(str, self._covered))}
            asked = query | {f"sweep-{name}": value for name, value in own.items()}
            reply = self._beside.get("sweep", "/_update/sweep/schools", asked)
            if reply.status != 200 or ((sweep := reply.json())["finished"] and not sweep["frames"]):
                return
            if known := [*map(int, sweep["frames"]), *self._covered]:
                self._covered = [min(known), max(known)]
            if sweep["finished"]:
                return
            idle = 0.25 if sweep["frames"] else idle * 2
            left.wait(0 if sweep["frames"] else idle)

    def _drag(self, key: str) -> None:
        start, step, notches, _ = _SLIDERS[key]
        first, began = self._notches[key], time.monotonic()
        last = min(max(first + self._random.choice((-1, 1)) * notches // 4, 0), notches)
        while (part := (time.monotonic() - began) / _DRAG) < 1:
            next_frame = time.monotonic() + _FRAME
            if (notch := round(first + part * (last - first))) != self._notches[key]:
                self._notches[key], self._query[key] = notch, f"{start + notch * step:.2f}"
                self.steps += 1
                if self._covered and self._covered[0] <= notch <= self._covered[1]:
                    self.blended += 1
                else:
                    self._update("live")
            time.sleep(max(next_frame - time.monotonic(), 0))
        self._update("settled")

    def _update(self, part: str) -> None:
        held = {"X-Held": self._held}
        reply = self._main.get(part, f"/_update/{part}/schools", self._query, **held)
        if reply.status == 200:
            self._held = " ".join(piece[1] for piece in reply.json()["pieces"])


def describe(name: str, replies: list[Reply]) -> str:
    seconds = np.array([reply.seconds for reply in replies])
    median, slow = np.quantile(seconds, [0.5, 0.95]) * 1000
    return (
        f"{name}: {len(replies):,} answers, {np.mean(seconds <= 1):.1%} within a second, "
        f"{sum(reply.status != 200 for reply in replies)} errors or busy; the median took "
        f"{median:.0f} ms, and the 95th percentile {slow:.0f} ms"
    )


def main(viewers: int, seconds: float) -> None:
    log: list[Reply] = []
    with serving("app:server", "--workers", "2", SEGDASH_DATA=LOS_ANGELES) as (address, master):
        schools = some_schools(viewers)
        for school in schools[:8]:
            warming = Visitor(address, [], {})
            warming.get("script", "/_dash-component-suites/plotly/package_data/plotly.min.js")
            warming.lay_out("/schools", {"unit": school})
        everyone, memory = [Viewer(address, school, log) for school in schools], 0.0
        until = time.monotonic() + seconds
        with ThreadPoolExecutor(viewers) as pool:
            watching = [pool.submit(viewer.watch, until) for viewer in everyone]
            while not all(each.done() for each in watching):
                memory = max(memory, megabytes(master))
                time.sleep(1)
        for each in watching:
            each.result()
    for kind in sorted({reply.kind for reply in log}):
        print(describe(kind, [reply for reply in log if reply.kind == kind]))
    print(describe("All (target: 95% within a second, and no errors)", log))
    blended = sum(each.blended for each in everyone) / sum(each.steps for each in everyone)
    print(f"{blended:.0%} of steps needed no request. At most {memory:,.0f} MB (target: 1,500)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--viewers", type=int, default=100)
    parser.add_argument("--seconds", type=float, default=120)
    main(**vars(parser.parse_args()))
