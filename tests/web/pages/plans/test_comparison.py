"""Every plan is told of alike, whichever is in hand."""

import numpy as np
import pytest

from segdash import Plan, ScenarioError, evaluate_plan, load
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.pages.plans.entry_form import entry_form
from segdash.web.site import Site
from segdash.wording.plans.schools import outcome_lines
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


def test_a_merger_is_not_said_to_keep_its_families_and_a_guess_is_called_one():
    told = summary(close="S000", **{"kept-B": "merge=S001:S002"})
    row = next(row for row in told.tables[0].rows if row[0].startswith("Assumed to leave"))
    assert row[2].text == f"{0.2 * CITY.schools.totals[-1, 0]:.0f}"
    assert (row[3].text, row[3].beside) == ("", "not estimated")
    assert all(f"{row.text} with Plan" in told.headline for row in told.tables[0].rows[0][2:])
    guessed, merged = (table.rows[0][1].text for table in list(told.appendix())[:2])
    assert ("our estimate" in guessed, "our estimate" in merged) == (True, False)


def test_a_schools_grades_its_sudden_change_and_those_of_another_level_are_told(tmp_path):
    schools = {"Ash,Elementary,K-5": (900, 880, 572), "Birch,Elementary,K-8": (300, 280, 260)}
    schools["Cedar,K-12 Schools,6-12"] = (500, 500, 500)
    rows = [
        f"{school[0]},{school},{2020 + at},{size},100"
        for school, sizes in schools.items()
        for at, size in enumerate(sizes)
    ]
    (tmp_path / "a.csv").write_text("\n".join(["id,name,SOC,GSoffered,year,total,white", *rows]))
    city = load(tmp_path / "a.csv")
    ash, birch = (" ".join(outcome_lines(evaluate_plan(city), each)[1]) for each in "AB")
    assert "−35% in 2022 alone" in ash
    assert ("Grades K-8" in birch, "alone" in birch) == (True, False)
    assert "leaves out Cedar" in PAGE.summary(visit(city, level="elementary")).detail
    form = entry_form(visit(city, form="merge:A").scenario, evaluate_plan(city))
    assert [each["label"] for each in form["entry-others"].options] == ["Birch"]
