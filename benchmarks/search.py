"""The search box and its gazetteer, with Los Angeles's schools and the nation's tracts."""

import gc
import subprocess
import sys
import time

import psutil

import segdash
from benchmarks.repaint import LOS_ANGELES, REAL_DATA
from segdash.gazetteer import towns
from segdash.scenarios.search import search, search_towns
from segdash.scenarios.tracts.places import named_units
from segdash.web import Settings

_TRACTS = str(REAL_DATA / "tracts" / "us_tracts_2000.csv")
_TYPED = (
    "a",
    "s",
    "st",
    "tract",
    "near",
    "Logan Square",
    "Saint Louis",
    "Santa Monica HS",
    "60647",
)


def megabytes() -> float:
    gc.collect()
    return float(psutil.Process().memory_info().rss / 1e6)


def main() -> None:
    data = segdash.load(LOS_ANGELES, _TRACTS)
    client = segdash.create_app(data, Settings()).server.test_client()

    def answer(typed: str) -> float:
        start = time.process_time()
        assert client.get("/_find", query_string={"typed": typed}).json
        return (time.process_time() - start) * 1e3

    before, start = megabytes(), time.process_time()
    towns()
    print(f"Reading the index adds {(time.process_time() - start) * 1e3:.0f} ms to the start")
    start = time.process_time()
    search(named_units(data.require("tracts")), "", 60)
    print(f"Naming every tract, for a page's picker: {(time.process_time() - start) * 1e3:.0f} ms")
    search_towns(data, "a")
    print(f"Places by name add {megabytes() - before:.0f} MB (target: under 50)")
    print(f"The first search: {answer('a'):.0f} ms; in all, {megabytes() - before:.0f} MB")
    times = {typed: min(answer(typed) for _ in range(3)) for typed in _TYPED}
    print("Later ones, in ms (target: under 100):", {key: round(ms) for key, ms in times.items()})
    loads = [client.get(path).data for path in ("/", "/_dash-layout")]
    print(f"Places' names in a first load: {sum(each.count(b'Evanston') for each in loads)}")
    subprocess.check_output([sys.executable, "-m", "segdash.gazetteer_index"])
    print(f"Making the index, once: {psutil.Process().cpu_times().children_user:.1f} s")


if __name__ == "__main__":
    main()
