import numpy as np
import pandas as pd
import pytest

from segdash.errors import InputError
from segdash.models.charters import Assumptions, Levers, build_market, fit_market, project
from segdash.models.charters.inputs import assembly
from segdash.models.charters.inputs.households import (
    Households,
    income_classes,
    with_incomes_scaled,
)
from segdash.models.charters.inputs.schools import students_by_level
from segdash.panels import from_table
from tests.support.markets import edited, small_market, small_town

ZONES = ["elementary_school", "middle_school", "high_school"]
PLAINEST = ["id", "year", "total", "white", "lat", "lon"]


def market_with(schools=None, tracts=None, **assumed):
    town = small_town()
    return build_market(
        edited(town.schools, schools) if schools else town.schools,
        edited(town.tracts, tracts) if tracts else town.tracts,
        Assumptions(**assumed),
    )


def told(subject):
    return " ".join(subject.notes)


def test_counted_children_are_the_market():
    market = small_market()
    assert market.counted
    assert market.children.sum(axis=(1, 2)) == pytest.approx(small_town().tracts.extras["children"])
    assert market.households.races == ("white", "black", "hispanic", "other")


def test_an_old_census_is_scaled_to_each_races_enrollment():
    market = market_with(tracts=lambda t: t[t.year == 2020].drop(columns=ZONES))
    students = market.schools.students
    assert market.children.sum(axis=(2, 3)) == pytest.approx(students.sum(-1) / [0.97, 0.97, 0.9])
    black = market.children[:, :, market.households.race == 1].sum(axis=(2, 3))
    enrolled = np.nansum(students * market.schools.mix[:, :1], axis=-1)
    assert black == pytest.approx(enrolled / [0.97, 0.97, 0.9], rel=1e-5)
    assert not market.tracts_change
    assert "not counted in every school year" in told(market)


def test_schools_without_a_place_are_named_or_refused():
    market = market_with(lambda t: t.assign(lat=t.lat.mask(t.id == "M0040")))
    assert "M0040" not in market.schools.ids
    assert "1 of the schools, without a place, such as " in told(market)
    with pytest.raises(InputError, match=r"No school has a place.*lat and lon"):
        market_with(lambda t: t.drop(columns=["lat", "lon"]))


def test_tracts_without_children_are_counted_or_refused():
    first = small_town().tracts.units.ids[0]
    market = market_with(
        tracts=lambda t: t.assign(children=t.children.mask(t.id == first, 0)), out_of_zone=0.1
    )
    assert "1 of the tracts, without children" in told(market)
    with pytest.raises(InputError, match="No tract has any children"):
        market_with(tracts=lambda t: t.assign(children=0))


def test_tracts_of_another_city_are_refused():
    with pytest.raises(InputError, match="within 5 miles of a school"):
        market_with(tracts=lambda t: t.assign(lat=t.lat + 3))


def test_a_market_smaller_than_its_enrollment_is_told_and_scaled_up():
    market = market_with(tracts=lambda t: t.assign(children=t.children / 2), out_of_zone=0.1)
    assert "The market is smaller than its enrollment: in 2020" in told(market)
    assert (market.children.sum(axis=(2, 3)) > market.schools.students.sum(axis=-1)).all()


def test_a_school_larger_than_its_zone_is_named_with_the_remedy():
    def shrink(table):
        zone = table.elementary_school
        keep = table.id[zone == "M0001"].iloc[0]
        table = table.assign(
            elementary_school=zone.mask((zone == "M0001") & (table.id != keep), "M0002")
        )
        return table.assign(children=table.children.mask(table.id == keep, 5))

    with pytest.raises(InputError, match=r"Elementary had \d+ students.*out_of_zone=0.05"):
        market_with(tracts=shrink)


def test_a_level_with_no_schools_is_no_part_of_the_market():
    fit = fit_market(market_with(lambda t: t[t.level == "high"]), Assumptions())
    assert not fit.market.children[:, :2].any()
    future = project(fit, Levers(years=1))
    assert future.sector_shares[0, -1] < 0.3
    assert not future.chances[:2].any()


def test_too_large_a_market_is_refused(monkeypatch):
    monkeypatch.setattr(assembly, "MOST_PAIRS", 1000)
    with pytest.raises(InputError, match=r"too many.*--county"):
        market_with()


def test_an_entry_is_an_opening_date_and_not_a_first_row():
    dates = {"M0037": "2019-08-20", "M0038": "11/15/2020", "M0039": "2020-11"}

    def change(table):
        table = table.assign(opened=table.id.map(dates).fillna(table.opened))
        return table[(table.id != "M0037") | (table.year > 2020)]

    schools = market_with(change).schools
    opened = {school: schools.opened[schools.ids.index(school)] for school in dates}
    # A date after the school's first row gives way to that row.
    assert opened == {"M0037": 2019, "M0038": 2020, "M0039": 2020}


def test_with_no_entries_their_costs_are_assumed():
    market = market_with(lambda t: t[t.opened == "2015"])
    fit = fit_market(market, Assumptions(entry_cost=4e6))
    assert "No charter school opened" in told(fit)
    assert fit.assumed["entry_cost"] == 4e6
    assert "entry_cost" not in fit.supply.estimated


def test_the_plainest_files_run_with_every_gap_listed_as_assumed():
    def plain(table):
        return table.loc[table.year == 2024, PLAINEST]

    fit = fit_market(market_with(plain, plain), Assumptions(same_race=1))
    assert fit.demand.estimates.estimated["distance"].beta < 0
    assert fit.demand.largest_share_error < 1e-9
    assert fit.achievement is None
    assert not fit.supply.estimated
    expected = {"same_race", "outside_share", "entrant_quality", "quality_spread", "fixed_cost"}
    assert expected <= set(fit.assumed)
    assert np.isfinite(project(fit, Levers()).dissimilarity).all()


def test_distance_is_assumed_where_every_tract_has_the_same_mix():
    def plain(table):
        return table.loc[table.year == 2024, PLAINEST]

    market = market_with(plain, lambda t: plain(t).assign(total=1000, white=400))
    assert fit_market(market, Assumptions(distance=-0.7)).assumed["distance"] == -0.7


def test_distance_is_assumed_where_schools_are_the_opposite_of_their_neighborhoods():
    def plain(table):
        return table.loc[table.year == 2024, PLAINEST]

    market = market_with(plain, lambda t: plain(t).assign(white=lambda t: t.total - t.white))
    fit = fit_market(market, Assumptions())
    assert fit.assumed["distance"] == -1
    assert "No plausible response to distance" in told(fit)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({"level": "Elementary"}, [130, 0, 0]),
        ({"level": "Intermediate/Middle/Junior High"}, [0, 130, 0]),
        ({"level": "Elementary-High Combination"}, [60, 30, 40]),
        ({"level": "6-12"}, [0, 130 * 3 / 7, 130 * 4 / 7]),
        (
            {"level": "High", "lowest_grade": 5, "highest_grade": 12, "grades_9_12": 127},
            [0, 0, 130],
        ),
        ({"lowest_grade": -1, "highest_grade": 8, "grades_6_8": 30}, [100, 30, 0]),
    ],
)
def test_students_are_divided_among_levels(row, expected):
    table = pd.DataFrame([{"id": "a", "year": 2020, "total": 130, "white": 1} | row])
    panel = from_table(table, extras=[key for key in row if key != "level"])
    assert students_by_level(panel, [])[0, :, 0] == pytest.approx(expected)


def test_scaling_incomes_is_the_same_as_a_higher_median():
    households, unknown = Households(("white",), (25e3, 60e3, 140e3)), np.full(2, np.nan)
    poorer, richer = (income_classes(np.array([4e4, 9e4]) * by, unknown) for by in (1, 1.3))
    assert poorer[0, 0] == pytest.approx(0.5)
    assert with_incomes_scaled(poorer[None], households, 1.3)[0] == pytest.approx(richer)


def test_an_assumption_must_exist_and_lie_in_range():
    with pytest.raises(InputError, match=r'no assumption "peers".*same_race'):
        Assumptions.of({"peers": 1})
    with pytest.raises(InputError, match=r"same_race is nan\. Give a number from 0 to 5"):
        Assumptions.of({"same_race": float("nan")})
