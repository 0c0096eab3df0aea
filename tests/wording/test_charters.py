"""The charter pages state as a finding only what the fit can support."""

from dataclasses import replace

import numpy as np
import pytest

import segdash
from segdash.models.charters import Assumptions
from segdash.models.charters.inputs.area import coverage_gap
from segdash.panels import to_table
from segdash.scenarios.charters.market import description_of
from segdash.web.pages.charters.explorer import _charts, _map
from segdash.wording.charters import tables
from segdash.wording.charters.cautions import cautions
from segdash.wording.charters.description import blanks, places_finding
from segdash.wording.charters.verdict import distance_finding, verdict
from segdash.wording.urgency import Caution
from tests.support.markets import edited, small_town

GRID = np.indices((20, 20), dtype=float).reshape(2, -1)


@pytest.mark.parametrize("miles_apart", [0.3, 8])
def test_a_gap_is_found_in_town_and_country_only_where_schools_are_missing(miles_apart):
    homes, children = GRID * miles_apart, np.ones(400)
    schools = homes[:, ::3] + miles_apart / 4
    assert not coverage_gap(homes, children, schools)
    assert "only part" in coverage_gap(homes, children, schools[:, schools[0] < 10 * miles_apart])


def test_a_fit_with_a_gap_gives_no_figure():
    outcome = segdash.evaluate_charters(small_town(), years=1)
    fit = replace(outcome.fit, market=replace(outcome.fit.market, coverage_gap="Only part."))
    outcome = replace(outcome, fit=fit)
    said = [*verdict(outcome), *(each.title for each in _charts(outcome)), distance_finding(fit)]
    assert not any(map(str.isdigit, "".join(said)))


def test_buses_are_no_finding_where_a_remote_school_owes_its_students_to_its_quality():
    outcome = segdash.evaluate_charters(small_town(), busing=0.1, years=1)
    assert verdict(outcome)[0].startswith("With your changes")
    fit, today = replace(outcome.fit), outcome.fit.today
    # The last school moves 100 miles east, and gains the quality that keeps its students.
    miles = np.eye(len(today))[-1] * 100
    places = today.places + np.outer([1, 0], miles)
    quality = today.quality - fit.tastes.distance * miles
    vars(fit)["today"] = replace(today, places=places, quality=quality)
    remote = replace(outcome, fit=fit)
    assert verdict(remote)[0] == "These data cannot say what buses would change."
    for each, drawn in ((outcome, True), (remote, False)):
        (sites,) = (one for one in _map(each).figure["data"] if one.get("name") == "Sites")
        assert sites["visible"] is drawn


def test_the_year_with_most_blanks_is_named():
    town = small_town()
    rows = to_table(town.schools)
    gone = rows.loc[rows["year"] == 2022, "id"].iloc[:7]
    holed = edited(
        town.schools,
        lambda t: t.assign(score=t.score.fillna(50).mask((t.year == 2022) & t.id.isin(gone))),
    )
    (note,) = blanks(description_of(replace(town, name="holed", schools=holed), Assumptions()))
    assert f"in 2022: 7 of {(rows['year'] == 2022).sum()} schools" in note


def test_money_is_said_to_rest_on_assumptions_and_a_flood_of_openings_is_no_finding():
    modest = segdash.evaluate_charters(small_town(), funding=300, years=1)
    assert "and our assumptions" in verdict(modest)[0]
    (caution,) = (note for note in cautions(modest) if isinstance(note, Caution))
    assert "money is assumed" in caution
    flood = segdash.evaluate_charters(small_town(), funding=3000, entry_saving=1e6, years=1)
    assert f"open {flood.projection.entries[1]:.0f} charters in one year" in verdict(flood)[1]


def test_a_table_has_no_column_for_scores_that_the_data_lack():
    outcome = segdash.evaluate_charters(small_town(), years=1)
    assert "Average test score" in tables.of_outcome(outcome)[-1].header
    unscored = replace(outcome, fit=replace(outcome.fit, achievement=None))
    assert "test score" not in str(tables.of_outcome(unscored))


def test_schools_are_counted_without_tracts_or_places():
    town = small_town()
    unplaced = edited(town.schools, lambda t: t.drop(columns=t.filter(regex="lat$|lon$").columns))
    alone = segdash.describe_charters(replace(town, schools=unplaced, tracts=None))
    counts = ["schools", "students", "opened", "closed"]
    assert alone["years"][counts].equals(segdash.describe_charters(town)["years"][counts])
    assert "children" not in alone["year_levels"]


def test_a_stray_grade_in_one_year_does_not_move_a_school_to_another_map():
    town = small_town()

    def with_a_fifth_grade(rows):
        stray = (rows["level"] == "middle") & (rows["year"] == 2020)
        return rows.assign(grades_6_8=rows["grades_6_8"].mask(stray, rows["total"] * 3 // 4))

    odd = replace(town, schools=edited(town.schools, with_a_fifth_grade))
    usual, found = (
        description_of(each, segdash.CharterScenario().assumptions) for each in (town, odd)
    )
    assert not usual.year_levels.equals(found.year_levels)
    assert places_finding(found, "elementary", 2020) == places_finding(usual, "elementary", 2020)
