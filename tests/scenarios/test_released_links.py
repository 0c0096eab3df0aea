"""Links of both releases keep their numbers, year for year.

`released_links.json` holds what each release's own code gave for the demo city: 830cf45 for the
links with `v=1`, and bbc57f1 for those with `v=2`. Never remake it with later code. Where a closed
school's students go has been corrected, so a closure is held to its numbers only at `v=1`.
"""

import json
from pathlib import Path

import numpy as np
import pytest

import segdash
from segdash.scenarios.look_ahead import USUAL_YEARS
from segdash.web import Settings
from segdash.web.renderer import render
from segdash.web.site import Site

RELEASED = [
    then
    for then in json.loads(Path(__file__).with_name("released_links.json").read_text())
    if "v=1" in then["link"] or "close=true" not in then["link"]
]
DEMO = segdash.load("demo")
every_link = pytest.mark.parametrize("then", RELEASED, ids=lambda then: then["link"])


def about(numbers, within):
    return pytest.approx(np.array(numbers, dtype=float), abs=within, nan_ok=True)


@every_link
def test_python_gives_the_releases_numbers(then):
    if then["link"].startswith("/schools"):
        outcome = segdash.evaluate(DEMO, segdash.Scenario.from_url(then["link"]))
        path = outcome.school_path
    else:
        outcome = segdash.evaluate_tract(DEMO, segdash.TractScenario.from_url(then["link"]))
        path = outcome.tract_path
    shares, kinds = zip(*then["equilibria"], strict=True)
    assert path.scenario == about(then["path"], 1e-6)
    assert outcome.segregation.scenario == about(then["index"], 1e-6)
    assert [each.share for each in outcome.outlook.equilibria] == about(shares, 1e-6)
    assert tuple(each.kind for each in outcome.outlook.equilibria) == kinds


@every_link
def test_the_page_draws_the_releases_numbers(then):
    path, _, query = then["link"].partition("?")
    page = render(Site(DEMO, Settings()), path, query)[0]
    usual = USUAL_YEARS["schools" if path == "/schools" else "tracts"]
    years = then["years"] if "&years=" in query else usual

    def drawn(chart):
        traces = page[chart].children.figure["data"]
        line = next(each for each in traces if each.get("name") == "Scenario")
        return np.array(line["y"], dtype=float)

    assert drawn("path") == about(then["path"][: years + 1], 1e-4)
    assert drawn("trajectory") / 100 == about(then["index"][: years + 1], 1e-4)
