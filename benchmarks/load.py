"""Twenty viewers drag sliders for a minute, all from one address, beside the bare page."""

import argparse
import gzip
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from typing import Any

import orjson
import psutil

from benchmarks.repaint import serving

VIEWERS = 20
_ROUNDS = 6
_WARM_UP_SECONDS = 8
# The ends and the notch of each, as on the page.
_SLIDERS = {
    "response-white": (-12, 12, 0.05),
    "response-minority": (-12, 12, 0.05),
    "draw-white": (-0.9, 2, 0.01),
}


class Viewer:
    """Asks as a browser does: the next step as soon as the last is answered."""

    def __init__(self, address: str, seed: int) -> None:
        self.connection = HTTPConnection(address.removeprefix("http://"), timeout=60)
        self.random = random.Random(seed)

    def step(self) -> None:
        figures = [{"id": name, "property": "figure"} for name in ("first", "second")]
        request = {
            "output": "..first.figure...second.figure..",
            "outputs": figures,
            "inputs": [{"id": "slider", "property": "value", "value": self.random.randrange(100)}],
            "changedPropIds": ["slider.value"],
        }
        headers = {"Content-Type": "application/json"}
        self.ask("POST", "/_dash-update-component", headers, orjson.dumps(request))

    def ask(self, method: str, path: str, headers: dict[str, str], body: Any = None) -> Any:
        self.connection.request(method, path, body, headers | {"Accept-Encoding": "gzip"})
        reply = self.connection.getresponse()
        content = reply.read()
        if reply.status != 200:
            raise HTTPException(reply.status)
        packed = reply.getheader("Content-Encoding")
        return orjson.loads(gzip.decompress(content) if packed else content)


class SchoolsViewer(Viewer):
    """All follow one link and sweep its sliders, each from a place and to a side of their own.

    With `apart`, each has another school, and no value is ever asked for twice.
    """

    def __init__(self, address: str, seed: int, *, apart: bool, rest_every: int) -> None:
        super().__init__(address, seed)
        self.key = list(_SLIDERS)[seed % len(_SLIDERS)]
        self.apart, self.rest_every, self.held = apart, rest_every, ""
        self.steps = self.random.randrange(10_000)
        schools = self.ask("GET", "/_choices/unit/schools?typed=e", {})
        self.unit = schools[seed * apart % len(schools)]["value"]

    def step(self) -> None:
        low, high, notch = _SLIDERS[self.key]
        notches = round((high - low) / notch)
        value = low + notch * abs(self.steps % (2 * notches) - notches)
        value = self.random.uniform(low, high) if self.apart else value
        query = f"unit={self.unit}&{self.key}={value:.6f}"
        self.steps += 1
        rests = self.rest_every and self.steps % self.rest_every == 0
        for part in ("live", "settled") if rests else ("live",):
            reply = self.ask("GET", f"/_update/{part}/schools?{query}", {"X-Held": self.held})
            self.held = " ".join(piece[1] for piece in reply["pieces"])


@dataclass
class Tally:
    master: psutil.Process
    viewers: list[Viewer]
    waits: list[float] = field(default_factory=list)
    errors: list[Exception] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)
    seconds: float = 0
    cpu_seconds: float = 0

    def run(self, seconds: float) -> None:
        start, cpu = time.perf_counter(), self._cpu()
        with ThreadPoolExecutor(len(self.viewers)) as pool:
            list(pool.map(lambda viewer: self._drag(viewer, start + seconds), self.viewers))
        self.seconds += time.perf_counter() - start
        self.cpu_seconds += self._cpu() - cpu
        self.megabytes.append(sum(at.memory_info().rss for at in self.master.children()) / 2**20)

    def _drag(self, viewer: Viewer, until: float) -> None:
        # The server will have hung up during the other page's turn.
        viewer.connection.close()
        while (start := time.perf_counter()) < until:
            try:
                viewer.step()
                self.waits.append(time.perf_counter() - start)
            except (OSError, HTTPException) as error:
                self.errors.append(error)
                viewer.connection.close()

    def _cpu(self) -> float:
        return float(sum(sum(worker.cpu_times()[:2]) for worker in self.master.children()))

    def describe(self, name: str) -> str:
        steps, (median, slow) = len(self.waits), statistics.quantiles(self.waits, n=20)[9::9]
        return (
            f"{name}: {steps / self.seconds:.0f} steps a second, {len(self.errors)} errors, "
            f"{1000 * self.cpu_seconds / steps:.1f} ms of CPU a step; a step waits "
            f"{1000 * median:.0f} ms, or {1000 * slow:.0f} ms at the 95th percentile; "
            f"MB after each round: {' '.join(f'{size:.0f}' for size in self.megabytes)}"
        )


def main(data: str, seconds: float, **habits: Any) -> None:
    workers = ("--workers", "2")
    with (
        serving("app:server", *workers, SEGDASH_DATA=data) as (ours, our_master),
        serving("benchmarks.bare_page:server", *workers) as (bare, bare_master),
    ):
        page = Tally(our_master, [SchoolsViewer(ours, n, **habits) for n in range(VIEWERS)])
        floor = Tally(bare_master, [Viewer(bare, n) for n in range(VIEWERS)])
        for tally in (page, floor):
            Tally(tally.master, tally.viewers, errors=tally.errors).run(_WARM_UP_SECONDS)
        # In turns, so that whatever else the machine does falls on both.
        for tally in (page, floor) * _ROUNDS:
            tally.run(seconds / _ROUNDS)
    print(page.describe("Schools"), floor.describe("The bare page"), sep="\n")
    ratio = len(page.waits) / page.seconds / (len(floor.waits) / floor.seconds)
    print(f"That is {ratio:.2f} x its throughput (target: at least 0.5)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", default="", help="by default, the demo city")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--apart", action="store_true", help="never ask the same thing twice")
    parser.add_argument(
        "--rest-every", type=int, default=0, help="steps between rests, which fetch bands and maps"
    )
    main(**vars(parser.parse_args()))
