"""Every lever keeps its numbers, under every model and version of a link.

`frozen_outputs.json` holds what the demo city gave while the School page and Plans each had levers
of their own. Never remake it with later code. It has closures only at `v=1`, since later links
send a closed school's students by a corrected rule.
"""

import json
from pathlib import Path

import numpy as np
import pytest

import segdash

FROZEN = json.loads(Path(__file__).with_name("frozen_outputs.json").read_text())
DEMO = segdash.load("demo")


def outputs(dataset, link):
    """The last year's index, and two sums that change with any school's count in any year."""
    if link.startswith("/plans"):
        outcome = segdash.evaluate_plan(dataset, segdash.Plan.from_url(link))
        day = outcome.summary()
        own = [day["after"]["dissimilarity"], day["moved"], *day["miles_by_group"].values()]
    else:
        outcome = segdash.evaluate(dataset, segdash.Scenario.from_url(link))
        own = [*outcome.school_path.scenario[[2, -1]], outcome.outlook.equilibria[0].share]
    weights = np.sin(np.arange(outcome.counts.size)).reshape(outcome.counts.shape)
    sums = (weights * outcome.counts).sum(axis=(0, 2))
    return [outcome.segregation.scenario[-1], *sums, *own]


@pytest.mark.parametrize("page", ["/schools?v=1", "/schools?v=2", "/plans?v=1", "/plans?v=2"])
def test_every_lever_keeps_its_numbers(page):
    links = [link for link in FROZEN if link.startswith(page)]
    assert links
    for link in links:
        then = np.array(FROZEN[link], dtype=float)
        assert outputs(DEMO, link) == pytest.approx(then, rel=1e-5, abs=1e-4, nan_ok=True), link
