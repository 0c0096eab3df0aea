"""Every plan is told of alike, whichever is in hand."""

import numpy as np
import pytest

from segdash import Plan, ScenarioError, evaluate_plan
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.site import Site
from tests.support.districts import two_districts
from tests.support.panels import dataset_of

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")

CITY, PAGE = two_districts(0, capacity=60), all_pages()["/plans"]
WORDS = ("headline", "detail", "caution", "assumptions", "origins")
NAMES = CITY.schools.units.names


def visit(city=CITY, **query):
    return PAGE.visit(Site(city, Settings()), query)


def summary(**query):
    return PAGE.summary(visit(district="Elm", level="elementary", **query))


def test_a_brief_is_the_same_whichever_plan_is_in_hand():
    plans = {"to-S000": "S001", "kept-B": "close=S002&pair=S003:S004"}
    first, second = summary(**plans), summary(**plans, plan="B")
    for part in (*WORDS, "changes", "tiles", "tables"):
        assert getattr(first, part) == getattr(second, part)
    assert [chart.title for chart in first.charts] == [chart.title for chart in second.charts]
    assert any("no receivers are named" in note for note in first.assumptions)
    assert any("Paired schools" in note for note in first.assumptions)


def test_a_plan_that_acts_at_another_level_is_not_called_empty():
    told = summary(close="S000", **{"kept-B": "close=S007"})
    assert "Plan B also acts at other levels" in told.caution
    assert told.changes[1].words.startswith("Plan B: At another level")
    assert f"not counted here: Close {NAMES[7]}" in told.changes[1].words


def test_a_capacity_set_by_hand_is_stated_and_a_full_school_named():
    told = summary(**{"to-S000": "S001", "capacity-S001": "77"})
    assert f"These capacities were set by hand instead: {NAMES[1]}, 77." in told.assumptions
    assert told.caution.endswith(f"over capacity at {NAMES[1]}.")
    assert not any("no receivers are named" in note for note in told.assumptions)


def test_a_fault_in_a_kept_plan_names_that_plan():
    with pytest.raises(ScenarioError, match=r"In plan B: .*no school with the id"):
        visit(close="S000", **{"kept-B": "close=S999"})


def test_the_transfers_account_for_every_school_s_gain():
    outcome = evaluate_plan(CITY, Plan(close=["S000", "S002"]))
    schools = outcome.schools.set_index("id")
    gained = (schools["total_after"] - schools["total_before"]).loc[lambda gain: gain > 0.01]
    assert outcome.transfers.groupby("to_id")["students"].sum().to_dict() == pytest.approx(
        gained.to_dict(), abs=0.02
    )


def test_the_scorecard_shows_which_race_bears_a_closure():
    races = {"black": np.array([[90, 0, 10]]), "hispanic": np.array([[0, 50, 40]])}
    city = dataset_of([[10, 50, 50]], [[90, 50, 50]], extras=races)
    rows = PAGE.download(visit(city, close="S000"), "").set_index("Measure")["Plan A"]
    assert (rows["Black students moved"], rows["Hispanic students moved"]) == ("90 (90%)", "0")
