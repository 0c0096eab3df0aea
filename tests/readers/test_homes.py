"""Homes and attendance zones, from files to the store."""

import json
import math

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

import segdash
from segdash import ReadOptions, store
from segdash.errors import InputError
from segdash.readers.homes import shapes, small_areas
from tests.support.home_files import SCHOOLS, blocks, box, geojson, halves, town_files

BOW_TIE = [[-90, 40], [-89.99, 40.01], [-89.99, 40], [-90, 40.01], [-90, 40]]


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Loads the town's schools with these features or texts as its homes and zones."""
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    for name, text in town_files().items():
        (tmp_path / name).write_text(text)

    def written(name, content):
        (tmp_path / name).write_text(content if isinstance(content, str) else geojson(content))
        return name

    def run(homes=None, zones=None, **options):
        homes, zones = homes and written("h", homes), zones and written("z", zones)
        return segdash.load("fall.csv", homes=homes, zones=zones, options=ReadOptions(**options))

    return run


def said(table):
    return " ".join(table.provenance.notes)


def redrawn(features, move):
    return [
        (own, {"type": "Polygon", "coordinates": [[move(*at) for at in drawn["coordinates"][0]]]})
        for own, drawn in features
    ]


def unplaced(features):
    return [({key: own[key] for key in ("id", "total", "white")}, at) for own, at in features]


def test_homes_keep_their_ids_fractions_and_empty_areas_whatever_cuts_the_schools(load):
    cut = {"level": "elementary", "groups": "white,black", "keep": {"year": "2020"}, "year": 2019}
    homes = load(blocks(), decimal=",", **cut).homes
    assert homes.units.ids[:2] == ("010010001001000", "010010001001001")
    assert homes.counts["white"].tolist() == [n / 2 for n in range(24)]
    assert (homes.year, homes.counted, len(homes.units.boundaries)) == (None, "children", 24)


def test_a_projected_area_is_placed_inside_its_shape(load):
    def mercator(lon, lat):
        north = math.log(math.tan(math.radians(45 + lat / 2)))
        return [6378137 * math.radians(lon), 6378137 * north]

    features = redrawn(unplaced(blocks()), mercator)
    units = load(geojson(features, crs={"properties": {"name": "EPSG:3857"}})).homes.units
    assert (units.lon[7], units.lat[7]) == pytest.approx((-89.985, 40.015), abs=1e-5)
    with pytest.raises(InputError, match=r"no area has a place.*projection"):
        load(features)


@pytest.mark.parametrize(
    ("headings", "totals", "counted"),
    [
        ("P2_001N,P2_005N", (9, 7), "residents"),
        ("children,white_children", (900, 70), "children"),
        ("Students,White", (9, 7), "students"),
        ("total,white", (900, 70), "residents"),
        ("total,white", (60, 70), "students"),
    ],
)
def test_whom_the_homes_count_is_told_from_headings_or_enrollment(load, headings, totals, counted):
    rows = "".join(f"{at},40.0{at},-89.99,{total},3\n" for at, total in enumerate(totals, 1))
    homes = load(f"block,lat,lon,{headings}\n{rows}").homes
    assert (homes.counted, homes.units.ids, homes.year) == (counted, ("1", "2"), None)
    assert homes.counts["total"].tolist() == list(totals)


def test_the_latest_year_is_used_and_a_heading_of_the_homes_can_be_named(load):
    text = "id,year,lat,lon,total,Q7\na,2010,40.01,-89.99,9,1\na,2020,40.01,-89.99,8,2\n"
    with pytest.raises(InputError, match="may be races: Q7"):
        load(text)
    homes = load(text, columns={"Q7": "white"}).homes
    assert (homes.year, homes.counts["white"].tolist()) == (2020, [2])
    assert "latest is used: 2020" in said(homes)


def test_the_census_s_adults_are_taken_from_everyone(load):
    headings = "state,county,tract,block,lat,lon,P2_001N,P2_005N,P4_001N,P4_005N"
    homes = load(f"{headings}\n1,1,100,1000,40,-90,900,50,600,45\n").homes
    assert (homes.units.ids, homes.counted) == (("010010001001000",), "children")
    assert {key: list(own) for key, own in homes.counts.items()} == {"total": [300], "white": [5]}


def test_a_row_of_the_homes_is_dropped_only_in_answer_to_a_doubt_about_it(load):
    totals = [*range(3, 14), 900]
    rows = "".join(f"A{at},40,-90,{total},1\n" for at, total in enumerate(totals))
    text = f"area,lat,lon,total,white\n{rows}"
    assert '--drop "area=A11"' in said(load(text).homes)
    assert load(text, drop={"area": "A11"}).homes.counts["total"].tolist() == totals[:-1]
    with pytest.raises(InputError, match='no column "area"'):
        load(text, keep={"area": "A1"})


def test_zones_with_no_properties_or_no_shapes_are_refused(load):
    with pytest.raises(InputError, match="names no schools"):
        load(zones=halves({}, {}))
    with pytest.raises(InputError, match="no zones that can be put on a map"):
        load(zones=[({"school_id": 7}, faulty) for faulty in ({}, "text", 5)])


def test_counts_and_shapes_may_come_in_two_files_and_areas_need_no_ids(load, tmp_path):
    rows = [f"1000000US{own['id']},{own['total']},0" for own, _ in blocks()]
    (tmp_path / "p2.csv").write_text("\n".join(["GEO_ID,P2_001N,P2_005N", *rows]))
    (tmp_path / "map").write_text(geojson([({"GEOID20": own["id"]}, at) for own, at in blocks()]))
    homes = segdash.load("fall.csv", homes=["p2.csv", "map"]).homes
    assert homes.units.boundaries["010010001001007"] == box(1, 1)
    nameless = load([({"total": own["total"], "white": 0}, at) for own, at in blocks()]).homes
    assert list(nameless.units.boundaries.values()) == [at for _, at in blocks()]


@pytest.mark.parametrize("bend", [0, 6])
def test_shapes_far_from_their_points_are_moved_back(load, bend):
    def astray(lon, lat):
        return [171 + 2 * (lon + 90) + (lat - 40), 24 - (lat - 40) + bend * (lon + 90) ** 2]

    homes = load(redrawn(blocks(), astray)).homes
    for own, true in blocks():
        assert (
            shapely.hausdorff_distance(shape(homes.units.boundaries[own["id"]]), shape(true)) < 2e-3
        )
    assert "moved there together" in said(homes)


def test_far_shapes_that_fit_no_smooth_map_are_dropped(load):
    far = redrawn(blocks(), lambda lon, lat: [lon + 100, lat])
    order = np.random.default_rng(0).permutation(24)
    homes = load([(own, far[at][1]) for (own, _), at in zip(far, order, strict=True)]).homes
    assert (len(homes.units), len(homes.units.boundaries)) == (24, 0)
    assert "only those points are used" in said(homes)


def test_crossed_shapes_are_mended_and_flat_ones_reported(load):
    tie = {"type": "Polygon", "coordinates": [BOW_TIE]}
    flat = {"type": "Polygon", "coordinates": [[*BOW_TIE[:2], BOW_TIE[1], BOW_TIE[0]]]}
    (first, _), (second, _), *rest = blocks()
    zones = [({"school_id": 7, "name": "Tie"}, tie), ({"school_id": 12, "name": "Flat"}, flat)]
    town = load([(first, tie), (second, flat), *rest], zones)
    for drawn in (town.homes.units.boundaries[first["id"]], *town.attendance.shapes):
        assert shape(drawn).is_valid
        assert shape(drawn).area == pytest.approx(0.01**2 / 2)
    assert f"mended: 1 (“{first['id']}”)" in said(town.homes)
    assert f"kept as points: 1 (“{second['id']}”)" in said(town.homes)
    assert "left out: 1 (“Flat”)" in said(town.attendance)


def test_files_far_from_the_schools_are_refused_with_the_remedy(load):
    zones = halves({"school_id": 7}, {"school_id": 12})
    with pytest.raises(InputError, match=r"nowhere near.*swap them"):
        load(zones=redrawn(zones, lambda lon, lat: [lat, lon]))
    with pytest.raises(InputError, match=r"nowhere near.*same district"):
        load(redrawn(unplaced(blocks()), lambda lon, lat: [lon + 5, lat]))
    stray = ({"id": "far", "total": 1, "white": 0, "lat": 42, "lon": -90}, None)
    assert "from every school: 1 (“far”)" in said(load([*blocks(), stray]).homes)


def test_too_many_areas_are_refused_before_any_shape_is_built(load, monkeypatch):
    monkeypatch.setattr(small_areas, "MAX_AREAS", 23)
    monkeypatch.delattr(shapes, "parsed")
    rows = "".join(f"{at},40,-90,2,1\n" for at in range(24))
    for homes in (blocks(), f"id,lat,lon,total,white\n{rows}"):
        with pytest.raises(InputError, match="24 areas is past the limit of 23"):
            load(homes)


@pytest.mark.parametrize(
    ("west", "east", "schools"),
    [
        ({"ncessch": 7}, {"ncessch": "0012"}, ("007", "12")),
        ({"school_id": "7; 30"}, {"school_id": "7"}, ("007", "30", "007")),
        ({"school_id": [7, 12]}, {"school_id": None}, ("007", "12", "")),
        ({"NAME": "OAK HILL ES"}, {"NAME": "Lincoln"}, ("007", "12")),
        ({"NAME": "Oak-Hill"}, {"NAME": "Lincoln Middle"}, ("007", "")),
        ({"ES_NUM": 7}, {"ES_NUM": 12}, ("007", "12")),
        ({"id": 12, "name": "Oak Hill"}, {"id": 7, "name": "Lincoln"}, ("007", "12")),
    ],
)
def test_zones_match_by_id_or_else_by_name(load, west, east, schools):
    assert load(zones=halves(west, east)).attendance.schools == schools


def test_a_name_that_fits_two_schools_is_left_to_the_user(load, tmp_path):
    (tmp_path / "fall.csv").write_text(SCHOOLS.replace("Central", "Lincoln"))
    zones = halves({"name": "Lincoln"}, {"name": "Lincoln HS"})
    assert load(zones=zones).attendance.schools == ("", "30")
    assert load(zones=zones, matches={"lincoln": "7,12"}).attendance.schools == ("30", "007", "12")
    for matches, fault in (
        ({"Elm": "7"}, "No zone is called"),
        ({"Lincoln": "8"}, "No school has"),
    ):
        with pytest.raises(InputError, match=fault):
            load(zones=zones, matches=matches)


def test_homes_and_zones_are_added_matched_replaced_and_undone(load, cli):
    assert "add homes" in cli("import", "fall.csv", "--zones", "b.geojson", "--name", "t").err
    added = cli("import", "--name", "t", "--add", "--homes", "a.geojson", "--homes-year", "2010")
    assert "3 schools, 2020; 2 attendance zones; 24 areas of homes, 2010" in added.out
    assert "Homes in 12 areas lie in a zone that has no open school" in added.err
    read, stored = load(blocks()).homes, segdash.load("t").homes
    assert (stored.fingerprint, stored.units.boundaries) == (
        read.fingerprint,
        read.units.boundaries,
    )
    assert json.loads(cli("inspect", "t", "--json").out)["others"][1]["unmatched"] == ["East"]

    cli("import", "--name", "t", "--add", "--match", "East=12")
    zones = segdash.load("t").attendance
    assert (zones.schools, "match no school" in said(zones)) == (("007", "12"), False)
    load(zones=[({"school_id": 30}, box(0, 0, 6, 4))])
    assert segdash.add_files("t", zones="z").dataset.attendance.schools == ("30",)
    assert segdash.undo_dataset("t").attendance.shapes == (box(0, 0, 3, 4), box(3, 0, 3, 4))


def test_a_district_s_own_counts_are_published_only_after_a_yes(load, cli):
    cli("import", "fall.csv", "--name", "t")
    store.publish("t")
    own = ReadOptions(homes_count="students")
    segdash.add_files("t", homes="a.geojson", options=own, stay_published=True)
    refused = cli("datasets", "publish", "t")
    assert refused.code
    assert "can identify a child" in refused.err
    assert not store.entry("t").published
    cli("datasets", "publish", "t", "--yes")
    assert store.entry("t").published


@pytest.mark.slow
def test_baltimore_s_points_lie_in_their_shapes_once_those_are_moved(real_file):
    folder = real_file("homes/baltimore")
    homes = segdash.load(folder / "schools.csv", homes=folder / "areas.geojson").homes
    units = homes.units
    drawn = shapes.parsed([units.boundaries[area] for area in units.ids])
    assert shapely.contains_xy(drawn, units.lon, units.lat).mean() > 0.99
    assert (len(units), round(homes.counts["total"].sum())) == (10_025, 115_240)
