"""The search for zones, against a check of its limits and a brute force written apart from it."""

import itertools
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely.geometry import shape

import segdash
from segdash import Plan, ScenarioError, plan
from tests.support.grid_town import block_id, grid_town

FOUR = [(1, 1), (6, 1), (1, 5), (6, 4)]


def miles(lat, lon, to_lat, to_lon):
    """By the law of cosines, where the product uses haversines."""
    a, b, apart = np.radians(lat), np.radians(to_lat), np.radians(lon - to_lon)
    return 3958.7613 * np.arccos(np.sin(a) * np.sin(b) + np.cos(a) * np.cos(b) * np.cos(apart))


def index_of(homes, schools):
    by_school = homes.groupby(np.asarray(schools))[["total", "white"]].sum()
    others = by_school.total - by_school.white
    return (by_school.white / by_school.white.sum() - others / others.sum()).abs().sum() / 2


def parts_of(town, homes, schools):
    """How many separate polygons each zone is. Shapely does not join two at a corner."""
    shapes = np.array([shape(town.homes.units.boundaries[area]) for area in homes.id])
    joined = {one: shapely.union_all(shapes[schools == one]) for one in set(schools)}
    return pd.Series({one: shapely.get_num_geometries(zone) for one, zone in joined.items()})


def faults(town, start, found, travel=1.5, size=0.15, moved=0.1):
    """Each limit that the `found` homes break, against those of the `start`."""
    areas, schools = town.homes.units, town.schools.units
    at = [areas.positions[each] for each in start.id]

    def trips(homes):
        to = [schools.positions[each] for each in homes.school_after]
        return miles(areas.lat[at], areas.lon[at], schools.lat[to], schools.lon[to])

    before, after = (each.groupby("school_after").total.sum() for each in (start, found))
    newly = (found.school_after != start.school_after) & (start.school_after == start.school_before)
    parts = [parts_of(town, start, each.school_after.to_numpy()) for each in (start, found)]
    broken = {
        "travel": (trips(found) > travel * trips(start) + 1e-4).any(),
        "size": not ((after / before - 1).abs() <= size + 1e-6).all(),
        "moved": found.total[newly].sum() > moved * start.total.sum() + 1e-6,
        "whole": not parts[1].le(parts[0]).all(),
    }
    return [limit for limit, is_broken in broken.items() if is_broken]


@settings(max_examples=12)
@given(
    seed=st.integers(0, 99),
    travel=st.sampled_from([1.2, 1.5, 3]),
    size=st.sampled_from([0.05, 0.15, 0.4]),
    moved=st.sampled_from([0.03, 0.1]),
    close=st.sampled_from([(), ("S002",)]),
)
def test_every_limit_holds_and_students_are_conserved(seed, travel, size, moved, close):
    town, kept = grid_town(seed, 8, 7, FOUR), block_id(3 * 7 + seed % 7)
    asked = {"max_travel": travel, "max_size_change": size, "max_moved": moved}
    before = plan(town, close=close)
    answer = plan(
        town, close=close, search=True, rezone=True, leave_areas=[kept], seconds=0, **asked
    )
    start, found = pd.DataFrame(before["homes"]), pd.DataFrame(answer["homes"])
    assert faults(town, start, found, travel, size, moved) == []
    assert (found.school_after == start.school_after)[found.id == kept].all()
    schools = pd.DataFrame(answer["schools"]).set_index("id")
    for key, when in itertools.product(("total", "white"), ("before", "after")):
        zoned = found.groupby(f"school_{when}")[key].sum().reindex(schools.index, fill_value=0)
        assert zoned.to_numpy() == pytest.approx(schools[f"{key}_{when}"].to_numpy(), abs=1e-6)
    index = answer["after"]["dissimilarity"]
    assert index == pytest.approx(index_of(found, found.school_after))
    assert answer["bound"] <= index <= before["after"]["dissimilarity"] + 1e-9


def brute_force(town, rows, schools, travel, size, moved):
    """The least objective over every assignment of blocks, by the rule as the manual gives it."""
    homes, units = pd.DataFrame(plan(town)["homes"]), town.schools.units
    today, total, white = homes.school_before.map(units.positions), homes.total, homes.white
    apart = miles(
        town.homes.units.lat[:, None], town.homes.units.lon[:, None], units.lat, units.lon
    )
    column, row = np.divmod(np.arange(len(homes)), rows)
    steps = abs(column[:, None] - column) + abs(row[:, None] - row)
    roots = [across * rows + up for across, up in schools]
    options = [
        [own] if at in roots else np.flatnonzero(apart[at] <= travel * apart[at, own])
        for at, own in enumerate(today)
    ]
    zones = np.array(list(itertools.product(*options)))
    allowed = np.ones(len(zones), dtype=bool)
    for at, (school, root) in itertools.product(range(len(homes)), enumerate(roots)):
        nearer = (steps[at] == 1) & (steps[root] < steps[root, at])
        allowed &= (
            (zones[:, at] != school) | (at == root) | (zones[:, nearer] == school).any(axis=1)
        )
    within = zones[..., None] == np.arange(len(roots))
    sizes, whites = (np.einsum("zps,p->zs", within, each) for each in (total, white))
    part = (zones != today.to_numpy()) @ total.to_numpy() / total.sum()
    allowed &= (abs(sizes / np.bincount(today, total) - 1) <= size).all(axis=1) & (part <= moved)
    index = abs(whites / white.sum() - (sizes - whites) / (total - white).sum()).sum(axis=1) / 2
    return (index + 0.02 * part)[allowed].min(), index[allowed].min()


@pytest.mark.parametrize("seed", range(8))
def test_the_search_equals_brute_force_on_small_grids(seed):
    columns, rows, schools = [(5, 3, [(0, 1), (4, 1)]), (4, 3, [(0, 0), (3, 0), (1, 2)])][seed % 2]
    town, limits = grid_town(seed, columns, rows, schools), (3, 0.3, 0.25)
    asked = dict(zip(("max_travel", "max_size_change", "max_moved"), limits, strict=True))
    answer = plan(town, search=True, rezone=True, **asked)
    least, lowest_index = brute_force(town, rows, schools, *limits)
    part = answer["moved"] / sum(each["total_before"] for each in answer["schools"])
    assert answer["after"]["dissimilarity"] + 0.02 * part == pytest.approx(least, abs=1e-6)
    assert answer["optimal"]
    assert least < answer["before"]["dissimilarity"]
    assert answer["bound"] <= lowest_index


def test_the_gain_grows_with_the_part_moved_and_a_school_can_be_left_alone():
    town = grid_town(1, 8, 7, FOUR)
    answer = plan(town, search=True, rezone=True, max_travel=2, seconds=0)
    curve = pd.DataFrame(answer["by_moved"])
    ends = [answer[when]["dissimilarity"] for when in ("before", "after")]
    assert curve.dissimilarity.iloc[[0, -1]].tolist() == pytest.approx(ends)
    assert (curve.diff()[1:] * [1, -1] > 0).all(axis=None)
    assert ends[1] < answer["mirrored"]["dissimilarity"] <= ends[0]
    moves = pd.DataFrame(plan(town, search=True, rezone=True, leave=["S000"], seconds=0)["homes"])
    assert ((moves.school_before == "S000") == (moves.school_after == "S000")).all()


def test_areas_that_were_redrawn_by_hand_stay():
    town, asked = grid_town(1, 8, 7, FOUR), {"search": True, "rezone": True, "seconds": 0}
    moves = pd.DataFrame(plan(town, **asked, max_travel=2)["homes"])
    area, school, wanted = moves[moves.school_before != moves.school_after].iloc[0, :3]
    other = next(each for each in sorted({*moves.school_before}) if each not in (school, wanted))
    found = plan(town, Plan(rezone={other: [area]}), **asked, max_travel=2)["homes"]
    assert next(each["school_after"] for each in found if each["id"] == area) == other


def test_a_given_capacity_holds_and_one_that_cannot_be_met_is_explained():
    sizes = grid_town(1, 8, 7, FOUR).schools.totals[0]
    town = grid_town(1, 8, 7, FOUR, capacity=sizes + np.array([-15, 30, 30, 0]))
    asked = {"search": True, "rezone": True, "max_travel": 2, "seconds": 0}
    assert plan(town, **asked)["after"]["excess"] <= 15
    assert plan(town, **asked, within_capacity=True)["after"]["excess"] == 0
    with pytest.raises(ScenarioError, match=r"S000 is 15 students over\. Allow a larger"):
        plan(town, **asked, within_capacity=True, max_size_change=0.01)


@pytest.mark.parametrize(
    ("asked", "remedy"),
    [
        ({"max_travel": 0.9}, "1 times today’s or more"),
        ({"max_moved": 10}, "0.1 for 10%"),
        ({"leave_areas": ["nowhere"]}, "Check the id"),
        ({"pairs": 2}, "on top of their plan"),
        ({"from_homes": False}, "needs homes"),
        ({"compare": "other,low_income"}, "Compare two groups that they count"),
    ],
)
def test_a_search_that_cannot_run_names_its_remedy(asked, remedy):
    town = grid_town(0, 8, 7, FOUR, low_income=[10, 50, 90, 20])
    with pytest.raises(ScenarioError, match=remedy):
        plan(town, search=True, rezone=True, **asked)


def test_the_command_redraws_albemarle_and_writes_its_zones(real_file, tmp_path):
    files = [
        real_file(f"homes/albemarle/{each}")
        for each in ("schools.csv", "areas.geojson", "zones.geojson")
    ]
    words = [files[0], "--homes", files[1], "--zones", files[2], "--zones-out", tmp_path / "z.json"]
    command = [
        sys.executable,
        "-m",
        "segdash",
        "plan",
        *words,
        "--search",
        "--rezone",
        "--seconds",
        "0",
    ]
    answer = json.loads(
        subprocess.run([*command, "--json"], capture_output=True, check=True).stdout
    )
    homes, town = (
        pd.DataFrame(answer["homes"]),
        segdash.load(files[0], homes=files[1], zones=files[2]),
    )
    assert (homes.total.sum(), homes.white.sum()) == pytest.approx((6803, 4145))
    assert answer["after"]["dissimilarity"] < answer["before"]["dissimilarity"]
    assert set(faults(town, pd.DataFrame(plan(town)["homes"]), homes)) <= {"whole"}
    features = json.loads((tmp_path / "z.json").read_text())["features"]
    zones = {each["properties"]["school_id"]: shape(each["geometry"]) for each in features}
    units = town.homes.units
    inside = [
        zones[school].intersects(shape(units.boundaries[area]).point_on_surface())
        for area, school in zip(homes.id, homes.school_after, strict=True)
    ]
    assert np.mean(inside) > 0.999
    # A few blocks are themselves in several parts, so each counts only by its largest.
    blocks = (shapely.get_parts(shape(each)) for each in units.boundaries.values())
    points = shapely.multipoints(
        [max(each, key=shapely.area).point_on_surface() for each in blocks]
    )
    for old in segdash.plan_zones(town)["features"]:
        both = shape(old["geometry"]), zones[old["properties"]["school_id"]]
        before, after = (shapely.intersects(shapely.get_parts(each), points).sum() for each in both)
        assert after <= before
    assert plan(town, Plan.from_url(answer["link"]))["after"] == pytest.approx(answer["after"])


def test_swapped_files_are_named_as_such(real_file):
    folder = real_file("homes/albemarle/schools.csv").parent
    swapped = {"homes": folder / "zones.geojson", "zones": folder / "areas.geojson"}
    with pytest.raises(segdash.InputError, match="Swap the two files"):
        segdash.load(folder / "schools.csv", **swapped)
