"""The search for attendance zones, beside the same program solved whole by HiGHS.

Each case runs in a process of its own, from its files, with the default limits and only the
schools that have a zone. `python -m benchmarks.zones albemarle` runs one.
"""

import resource
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree
from shapely.geometry import mapping

import segdash
from benchmarks.repaint import REAL_DATA
from segdash.models.plans.zone_search import Answer
from segdash.panels import Dataset, Units, from_table
from segdash.panels.homes import Homes
from segdash.readers import ReadOptions
from segdash.scenarios.plans.best_zones import USUAL_SECONDS, ZoneLimits, search_zones

_TARGETS = {
    "albemarle": "13% within 2 s, and 15% within 15 s",
    "baltimore": "13% within 5 s, in under 1 GB",
    "chicago": "3.5% within 10 s",
    "6000": "none",
    "60000": "at most 20 x the time of 6,000",
}
_BLOCKS_A_SCHOOL, _SIDE = 100, 0.002


def real(district: str) -> Dataset:
    folder = REAL_DATA / "homes" / district
    return segdash.load(
        folder / "schools.csv",
        homes=folder / "areas.geojson",
        zones=folder / "zones.geojson",
        options=ReadOptions(keep={"zoned": "1"}),
    )


def made_up(blocks: int) -> Dataset:
    """Square blocks whose mix rises and falls in waves. Each goes to its nearest school."""

    rng, across = np.random.default_rng(0), round(np.sqrt(blocks))
    x, y = np.divmod(np.arange(across**2), across)
    lon, lat = -90 + _SIDE * x, 40 + _SIDE * y
    total = rng.poisson(5, len(x)) * (rng.random(len(x)) < 0.7)
    white = rng.binomial(total, 1 / (1 + np.exp(-3 * np.sin(x / 9) * np.cos(y / 13))))
    sites = rng.choice(len(x), len(x) // _BLOCKS_A_SCHOOL, replace=False)
    flat = np.c_[x * np.cos(np.radians(40)), y]
    zone = KDTree(flat[sites]).query(flat)[1]
    counts = {"white": np.bincount(zone, white), "minority": np.bincount(zone, total - white)}
    places = {"id": [f"S{at}" for at in sites], "lat": lat[sites], "lon": lon[sites]}
    schools = from_table(pd.DataFrame(counts | places | {"year": 2020}), "schools")
    ids = tuple(f"{at:015d}" for at in range(len(x)))
    boxes = shapely.box(lon - _SIDE / 2, lat - _SIDE / 2, lon + _SIDE / 2, lat + _SIDE / 2)
    units = Units(ids, ids, lat, lon, boundaries=dict(zip(ids, map(mapping, boxes), strict=True)))
    homes = Homes(units, {"total": total.astype(float), "white": white.astype(float)})
    return replace(Dataset("made-up", "Made up", schools), homes=homes)


def time_one(case: str) -> None:
    given = made_up(int(case)) if case.isdecimal() else None
    began = time.perf_counter()
    data = given or real(case)
    start = segdash.evaluate_plan(data)
    best, today = search_zones(start, ZoneLimits()), start.first_day.dissimilarity

    def told(answer: Answer) -> str:
        seconds = time.perf_counter() - began
        found = segdash.evaluate_plan(data, best.applied(start.plan, answer))
        gain, mirrored = (
            1 - e.dissimilarity / today for e in (found.first_day, found.mirrored_day)
        )
        moved = best.program.moved(answer.made)
        return f"{gain:.1%} lower ({mirrored:.1%} mirrored), {moved:.1%} moved, at {seconds:.1f} s"

    print(f"{case}, {len(best.zoning.catchment):,} pieces (target: {_TARGETS.get(case)})")
    print(f"  first answer: {told(best.quick)}")
    *_, improved = best.improved()
    print(f"  improved: {told(improved)}; at most {1 - best.bound(improved) / today:.1%}")
    print(f"  memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    for seconds in () if given else (2, USUAL_SECONDS, 30):
        began = time.perf_counter()
        made = best.program.among(np.ones_like(improved.made), seconds, exact=True)[0]
        gain = 0 if made is None else 1 - best.program.index(made) / today
        print(f"  solved whole: {gain:.1%} lower in {time.perf_counter() - began:.1f} s")


if __name__ == "__main__":
    if sys.argv[1:]:
        time_one(sys.argv[1])
    else:
        for each in _TARGETS:
            subprocess.run([sys.executable, "-m", "benchmarks.zones", each], check=True)
