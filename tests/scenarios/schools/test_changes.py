"""Where a change applies, who changes schools, and a lever for the user's own column."""

from dataclasses import replace

import numpy as np
import pytest

import segdash
from segdash import Scenario, evaluate
from segdash.scenarios.look_ahead import look_ahead
from segdash.scenarios.schools.amenities import amenity_level, amenity_levers
from segdash.scenarios.schools.tables import students_moved
from tests.support.panels import dataset_of, run_equation_2

TOWN = dataset_of(
    [[100, 300, 200, 150, 250, 100]] * 2,
    [[100, 100, 200, 350, 50, 300]] * 2,
    district=["A", "A", "A", "B", "", ""],
    level=["high", "high", "elementary", "high", "high", "high"],
)
WHITE, MINORITY = TOWN.schools.counts[-1]


def next_year(**changes):
    """Everyone chooses anew, and no one responds to the mix."""
    return evaluate(TOWN, Scenario(responses="0,0", dynamics="paper", years=1, **changes))


@pytest.mark.parametrize(
    ("unit", "scope", "touched"),
    [
        ("S000", "school", [0]),
        ("S000", "district-level", [0, 1]),
        ("S000", "district", [0, 1, 2]),
        ("S002", "district-level", [2]),
        ("S004", "district-level", [4]),
    ],
)
def test_a_draw_applies_to_its_scope(unit, scope, touched):
    outcome = next_year(unit=unit, scope=scope, draw_white=1)
    wanted = WHITE * (1 + np.isin(range(6), touched))
    after = wanted * WHITE.sum() / wanted.sum()
    assert outcome.counts[1] == pytest.approx(np.array([after, MINORITY]))
    assert students_moved(outcome) == pytest.approx([(after - WHITE)[touched].sum(), 0], abs=1e-9)


def test_students_who_swap_schools_are_counted_though_no_size_changes():
    # 400 white and 200 minority students are spread evenly over schools of 200 and 400.
    outcome = next_year(unit="S000", partner="S001")
    assert outcome.counts[1].sum(axis=0) == pytest.approx(WHITE + MINORITY)
    assert students_moved(outcome) == pytest.approx([100 / 3, 100 / 3])


@pytest.mark.parametrize(("unit", "members"), [("S000", [0, 1]), ("S002", [0, 1, 2])])
def test_the_districts_index_is_that_of_the_level_unless_the_school_is_alone_in_it(unit, members):
    view = look_ahead(next_year(unit=unit, draw_white=1))
    white, minority = view.outcome.counts[1][:, members]
    expected = np.abs(white / white.sum() - minority / minority.sum()).sum() / 2
    assert view.district.scenario[1] == pytest.approx(expected)


@pytest.mark.parametrize(("trend", "weak"), [(0, True), (0.06, False)])
def test_a_users_own_column_gets_a_lever_however_weak_the_instrument(trend, weak):
    city = run_equation_2(1, teachers=(5.0, -2.0), trend=trend)
    panel = replace(city.schools, amenities={"tutors": city.schools.amenities["teachers"]})
    city = replace(city, schools=panel)
    assert segdash.estimate(city).weak_instrument == weak
    lever = amenity_levers(panel, True)["tutors"]
    assert (lever.rough, lever.origin) == (weak, "estimated")
    assert [each.beta for each in lever.effects] == pytest.approx([5, -2], abs=0.3)
    outcome = evaluate(city, Scenario(amenity={"tutors": 0.02}, years=5))
    assert outcome.local_shift == pytest.approx([0.1, -0.04], abs=0.006)
    band, path = segdash.uncertainty(outcome).school_path, outcome.school_path
    assert band.low[-1] < path.scenario[-1] < min(band.high[-1], path.baseline[-1])


def test_a_weak_instrument_leaves_the_papers_amenities_their_published_effects():
    weak = run_equation_2(1, teachers=(5.0, -2.0), trend=0)
    assert amenity_levers(weak.schools, True)["teachers"].origin == "published"


def test_an_amenitys_level_is_the_latest_known_by_that_year():
    staff = np.array([[0.04, np.nan], [np.nan, np.nan], [0.06, 0.05]])
    panel = dataset_of([[9, 9]] * 3, [[9, 9]] * 3, amenities={"teachers": staff}).schools
    assert [amenity_level(panel, "teachers", year, 0) for year in (2001, 2002)] == [0.04, 0.06]
    assert np.isnan(amenity_level(panel, "teachers", 2001, 1))
