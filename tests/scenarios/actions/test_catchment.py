"""Where students live, and what plans do from there."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely.geometry import mapping

from segdash import Plan, ScenarioError, evaluate_plan, plan
from segdash.models.plans.area_geometry import in_miles, neighbors
from segdash.panels import Units
from segdash.panels.homes import Attendance, Homes
from segdash.scenarios.links import LONGEST_LINK
from segdash.scenarios.plans.zone_text import packed, unpacked
from segdash.wording.homes import coverage_notes
from segdash.wording.plans.notes import plan_notes
from tests.support.grid_town import SIDE, SOUTH, WEST, block_id, cell, grid_town
from tests.support.panels import dataset_of

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")

FOUR = [(1, 1), (6, 1), (1, 5), (6, 4)]
TOWN = grid_town(0, 8, 7, FOUR, low_income=[100, 50, 150, 20])


def street(zones, areas, total, white):
    """Three schools, at columns 0, 10 and 20. A shape is given by its first column and width."""
    town = dataset_of(
        [[60, 30, 10]], [[40, 70, 90]], lat=[SOUTH] * 3, lon=WEST + SIDE * np.array([0, 10, 20])
    )
    shapes = {f"T{at}": cell(start, 0, wide) for at, (start, wide) in enumerate(areas)}
    lon, lat = shapely.get_coordinates(shapely.centroid(list(shapes.values()))).T
    units = Units(
        tuple(shapes),
        tuple(shapes),
        lat,
        lon,
        boundaries={k: mapping(v) for k, v in shapes.items()},
    )
    schools = tuple(school for school, _, _ in zones)
    drawn = tuple(mapping(cell(start, 0, wide)) for _, start, wide in zones)
    homes = Homes(units, {"total": np.array(total, float), "white": np.array(white, float)})
    return replace(town, homes=homes, attendance=Attendance(schools, schools, drawn))


def test_areas_are_cut_by_zones_and_students_spread_as_their_groups_children_are():
    """T1 is 40% in the first zone, and T2 5% in the second. The third has no white child."""
    zones = [("S000", 0, 6), ("S001", 6, 6.5), ("S002", 12.5, 15.5)]
    town = street(zones, [(0, 4), (4, 5), (12, 10), (22, 6)], [100, 200, 50, 150], [20, 100, 0, 0])
    homes = evaluate_plan(town).homes
    assert list(zip(homes.id, homes.school_before, strict=True)) == [
        *(("T0", "S000"), ("T1", "S000"), ("T1", "S001"), ("T2", "S002"), ("T3", "S002"))
    ]
    assert homes.white.tolist() == pytest.approx([20, 40, 30, 5, 5])
    others = [40 * 80 / 120, 40 * 40 / 120, 70, 90 / 4, 90 * 3 / 4]
    assert (homes.total - homes.white).tolist() == pytest.approx(others)


def test_gaps_overlaps_and_zones_or_schools_without_the_other_are_handled_and_reported():
    zones = [
        ("S000", 0, 4),
        ("S001", 2, 4),
        ("S001", 7.5, 0.5),
        ("", 8, 1),
        ("S001", 9, 1),
        ("", 58, 5),
    ]
    areas = [(0, 2), (2, 2), (4, 2), (6, 1), (8, 1), (60, 1)]
    outcome = evaluate_plan(street(zones, areas, [10] * 6, [5] * 6))
    homes = outcome.homes
    assert homes.groupby("id").school_before.agg("".join).to_dict() == {
        **{"T0": "S000", "T1": "S000S001", "T2": "S001", "T3": "S001", "T4": "S001"}
    }
    assert homes.total[:2].tolist() == pytest.approx([100 * 2 / 3, 100 / 3])
    said = " ".join(coverage_notes(outcome.catchment))
    for words in (
        "two or more zones",
        "no open school",
        "in a gap",
        "no zone: S002",
        "1 area of 6",
    ):
        assert words in said


def test_with_no_zones_the_nearest_school_stands_in_and_far_homes_are_no_ones():
    outcome = evaluate_plan(grid_town(0, 8, 7, FOUR, zoned=False))
    nearest = outcome.catchment.miles(outcome.roster, np.arange(4)[:, None]).min(axis=0)
    assert outcome.homes.miles_before.to_numpy() == pytest.approx(nearest, rel=1e-3)
    assert any("seven children in ten" in each for each in plan_notes({"it": outcome}, ahead=False))
    far = replace(TOWN.homes, units=replace(TOWN.homes.units, lat=TOWN.homes.units.lat + 1))
    assert evaluate_plan(replace(TOWN, homes=far, attendance=None)).catchment is None


def test_neighbors_share_a_side_to_within_ten_meters_and_not_a_corner():
    crack = 5 / 111_000 / SIDE
    shapes = [
        cell(0, 0),
        cell(1, 1),
        cell(0, 1 + crack),
        cell(0, -1 - 4 * crack),
        cell(1, -1, 1, 3),
    ]
    touching = neighbors(in_miles(np.array(shapes[:4]), SOUTH)).toarray()
    assert np.argwhere(np.triu(touching)).tolist() == [[0, 2], [1, 2]]
    assert neighbors(in_miles(np.array([shapes[0], shapes[4]]), SOUTH))[0, 1]


def test_an_empty_plan_changes_nothing():
    answer = plan(TOWN)
    assert (answer["before"], answer["moved"]) == (answer["after"], 0)
    for home in answer["homes"]:
        assert (home["school_before"], home["miles_before"]) == (
            home["school_after"],
            home["miles_after"],
        )


@settings(max_examples=20)
@given(
    order=st.permutations([f"S00{at}" for at in range(4)]),
    areas=st.sets(st.integers(0, 55), min_size=1, max_size=12),
    compare=st.sampled_from([None, "white,black", "other,low_income"]),
    room=st.sampled_from([1.05, 3]),
    more=st.sampled_from([{}, {"reserve": 0.3}, {"open": {"New": 150}, "site": {"New": "S001"}}]),
)
def test_every_group_is_conserved_on_both_days(order, areas, compare, room, more):
    a, b, c, d = order
    asked = {"close": [a], "pair": [(b, c)], "rezone": {d: list(map(block_id, areas))}} | more
    outcome = evaluate_plan(TOWN, Plan(**asked, compare=compare, room=room))
    for day in (outcome.first_day, outcome.expected_day):
        for group, today in outcome.roster.people.items():
            assert day.placed(group).sum() + day.left(group) == pytest.approx(today.sum())
            assert day.placed(group).min() > -1e-9
        assert day.enrollment[outcome.roster.at([a])] == 0
    races = [each.moved for group, each in outcome.burden.items() if group != "low_income"]
    assert sum(races) == pytest.approx(1, abs=0.01)
    left = [outcome.expected_day.left(group) for group in outcome.roster.panel.groups]
    assert outcome.counts[1].sum(axis=1) + left == pytest.approx(outcome.roster.counts.sum(axis=1))


def test_a_closed_zone_goes_to_the_nearest_schools_with_room():
    roomy = evaluate_plan(TOWN, Plan(close=["S000"], room=3))
    homes, theirs = roomy.homes, (roomy.homes.school_before == "S000").to_numpy()
    nearest = roomy.catchment.miles(roomy.roster, np.arange(1, 4)[:, None]).min(axis=0)
    assert homes.miles_after[theirs].to_numpy() == pytest.approx(nearest[theirs])
    assert (homes.school_after == homes.school_before)[~theirs].all()
    travel, moved = roomy.travel["white"], homes[theirs]
    assert travel.moved_miles_after == pytest.approx(
        np.average(moved.miles_after, weights=moved.white)
    )
    assert travel.far_after == pytest.approx(
        homes.white[homes.miles_after > 1].sum() / homes.white.sum()
    )
    sizes = roomy.roster.enrollment
    tight = evaluate_plan(TOWN, Plan(close=["S000"], room=3, capacity={"S002": sizes[2] + 20}))
    assert (tight.first_day.excess.sum(), roomy.first_day.enrollment[2] > sizes[2] + 20) == (
        0,
        True,
    )
    named = evaluate_plan(TOWN, Plan(to={"S000": ["S003"]})).homes
    assert set(named.school_after[theirs]) == {"S003"}


def test_a_redrawn_block_takes_its_own_children_from_its_first_year_on():
    block = 3 * 7 + 1
    asked = Plan(rezone={"S001": [block_id(block)]}, rezone_from=2003)
    outcome, counts = evaluate_plan(TOWN, asked), TOWN.homes.counts
    gained = outcome.first_day.counts - outcome.roster.counts
    own = np.array([counts["white"][block], counts["total"][block] - counts["white"][block]])
    assert gained == pytest.approx(np.outer(own, [-1, 1, 0, 0]))
    assert outcome.burden["black"].students_moved == pytest.approx(counts["black"][block], abs=0.05)
    later = outcome.counts - outcome.baseline.counts
    assert (later[2], later[3]) == (pytest.approx(0, abs=1e-6), pytest.approx(gained, abs=1e-6))
    assert later[-1].sum(axis=0) == pytest.approx(gained.sum(axis=0), abs=1)
    assert outcome.split_zones == []
    back = outcome.plan.updated(rezone={"S000": [block_id(block)]})
    assert evaluate_plan(TOWN, back).plan.is_empty


def test_a_zone_that_falls_in_two_is_warned_of():
    outcome = evaluate_plan(TOWN, Plan(rezone={"S003": [block_id(0)]}))
    assert outcome.split_zones == ["S003"]
    assert "leaves the zone of S003 in separate parts" in " ".join(
        plan_notes({"it": outcome}, ahead=False)
    )


def test_five_hundred_scattered_blocks_fit_in_a_link():
    rng, ids = np.random.default_rng(0), tuple(map(block_id, range(60_000)))
    homes = Homes(Units(ids, ids, np.zeros(len(ids)), np.zeros(len(ids))), {})
    schools = [f"0622710{number:05d}" for number in rng.choice(15_000, 300)]
    areas = rng.choice(len(ids), 500, replace=False).tolist()
    moves = [((area, ""), str(rng.choice(schools))) for area in areas]
    text = packed(moves, homes)
    assert unpacked(text)[1] == sorted(moves)
    assert len(Plan(zoning=text).query_string) < LONGEST_LINK - 500


def test_zones_from_a_cut_link_or_other_homes_are_refused_with_a_remedy():
    text = evaluate_plan(TOWN, Plan(rezone={"S001": [block_id(22)]})).plan.zoning
    for town, asked, remedy in (
        (TOWN, {"zoning": text[:-6]}, "Copy the whole link"),
        (grid_town(0, 8, 6, FOUR), {"zoning": text}, "drawn on other areas"),
        (replace(TOWN, homes=None), {"zoning": text}, "Add a file of blocks"),
        (TOWN, {"rezone": {"S001": ["nowhere"]}}, "Check the id"),
    ):
        with pytest.raises(ScenarioError, match=remedy):
            evaluate_plan(town, Plan(**asked))
