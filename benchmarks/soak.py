"""Does a server keep growing? After 500 varied requests, the next 2,000 should add under 50 MB.

One visitor asks for pages, sliders' answers, briefs and tables, each time of another place and
scenario. The memory is that of the server and its helpers together.
"""

import argparse
import os
import random
import sys
import tempfile
from collections import Counter
from typing import Any

from benchmarks.repaint import LOS_ANGELES, REAL_DATA, listening
from benchmarks.visitors import Reply, Visitor, megabytes
from segdash import Dataset, load, store
from segdash.panels import Panel
from segdash.readers import ReadOptions
from segdash.web.components.menus import keys_for
from segdash.web.pages import Page, all_pages

_TRACTS = REAL_DATA / "history" / "metro_tracts_2000_2020.csv.gz"
# Pages with a map are the ones that people open most, and that hold most.
_WEIGHTS = {"/district": 8, "/schools": 8, "/neighborhoods": 8, "/plans": 5}


class Wanderer:
    def __init__(self, visitor: Visitor, datasets: list[Dataset]) -> None:
        self._visitor, self._datasets = visitor, datasets
        self._random = random.Random(0)

    def step(self) -> Reply:
        pages = list(all_pages().values())
        (page,) = self._random.choices(pages, [_WEIGHTS.get(each.path, 1) for each in pages])
        dataset = next(each for each in self._datasets if not page.lacks(each))
        query = keys_for(page, self._query(page, dataset)) | {"dataset": dataset.name}
        routes = ["", "", "", "/_update/settled", "/_update/settled"]
        others = {"/_update/live": page.live, "/_brief": page.summary, "/_table": page.download}
        if route := self._random.choice(routes + [each for each in others if others[each]]):
            return self._visitor.get(page.path, route + page.path, query)
        return self._visitor.lay_out(page.path, query)

    def _query(self, page: Page[Any], dataset: Dataset) -> dict[str, str]:
        pick, draw = self._random.choice, f"{self._random.uniform(-0.5, 1):.2f}"
        model = pick([{}, {}, {}, {"responses": "estimated"}])
        if page.family == "tracts":
            panel = dataset.require("tracts")
            return {"unit": panel.units.ids[self._open_unit(panel)], "draw-white": draw} | model
        if page.family in ("schools", "plans") or page.path == "/district":
            panel = dataset.require("schools")
            at = self._open_unit(panel)
            unit, district = panel.units.ids[at], panel.units.label("district")[at]
            if page.family == "schools":
                return {"unit": unit, "draw-white": draw, "years": pick(["5", "10", "20"])} | model
            return {"district": district} | pick([{}, {"close": unit}])
        return {
            "cost": f"{self._random.random():.2f}",
            "undone": f"{self._random.random():.2f}",
            "funding": str(self._random.randrange(0, 2000, 50)),
        }

    def _open_unit(self, panel: Panel) -> int:
        return int(self._random.choice(panel.present[-1].nonzero()[0].tolist()))


def main(first: int, more: int) -> None:
    tracts = load(_TRACTS, options=ReadOptions(kind="tracts"))
    names = [store.save(each) for each in (load(LOS_ANGELES), tracts)]
    command = [sys.executable, "-m", "segdash", "serve", "--no-browser", "--port", "{port}"]
    log: list[Reply] = []
    with listening(command) as (address, server):
        wanderer = Wanderer(Visitor(address, log, {}), [*map(load, names), load("demo")])
        for count in range(1, first + more + 1):
            wanderer.step()
            if count == first:
                before = megabytes(server)
            if count % 250 == 0:
                each = [round(p.memory_info().rss / 2**20) for p in (server, *server.children())]
                print(f"After {count:,}: {sum(each):,} MB, by process {each}", flush=True)
        added = megabytes(server) - before
    print(f"Replies by status: {dict(Counter(reply.status for reply in log))}")
    print(f"From {before:,.0f} MB, {more:,} more requests added {added:.0f} MB (target: under 50)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=500)
    parser.add_argument("--more", type=int, default=2000)
    with tempfile.TemporaryDirectory() as home:
        os.environ["SEGDASH_HOME"] = home
        main(**vars(parser.parse_args()))
