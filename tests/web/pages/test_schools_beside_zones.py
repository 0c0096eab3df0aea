"""What the School and District pages say of zones, against pandas and shapely."""

import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from shapely.geometry import shape

import segdash
from segdash.panels.homes import Attendance
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.site import Site
from tests.support.grid_town import grid_town
from tests.support.page_reader import PERCENT, agrees, fit_to_read, read

SCHOOLS = [(0, 0), (5, 1), (1, 4), (4, 5)]


def zoned(town, *pairs):
    """Each pair is a school and the zone that it is given."""
    ids = tuple(town.attendance.schools[school] for school, _ in pairs)
    shapes = tuple(town.attendance.shapes[zone] for _, zone in pairs)
    return replace(town, attendance=Attendance(ids, ids, shapes))


@pytest.fixture(scope="module")
def town():
    """Its schools enroll one town's children, and its blocks hold another's."""
    return replace(grid_town(1, 6, 6, SCHOOLS), homes=grid_town(2, 6, 6, SCHOOLS).homes)


def children_of(town):
    homes, zones = town.homes, town.attendance
    inside = [shapely.contains_xy(shape(z), homes.units.lon, homes.units.lat) for z in zones.shapes]
    return pd.DataFrame(inside, index=zones.schools) @ pd.DataFrame(dict(homes.counts))


def index_of(white, total):
    return abs(white / white.sum() - (total - white) / (total - white).sum()).sum() / 2


def pages(town, school=0, compare=""):
    """Both pages, once their briefs are seen to say the same."""
    site, found = Site(town, Settings()), []
    for path, card in (("/schools", "zone"), ("/district", "zones")):
        keys = {"unit": town.schools.units.ids[school]} if card == "zone" else {}
        keys |= {"compare": compare} if compare else {}
        shown = read(site, path, "&".join(map("=".join, keys.items())))
        assert not list(fit_to_read(shown))
        if "%" in shown.text("zone-finding") or "out of 100" in shown.text("zones-finding"):
            page = all_pages()[path]
            heading, text = page.summary(page.visit(site, keys)).findings[-1]
            assert heading == shown.text(f"{card}-title")
            assert text.startswith(shown.text(f"{card}-finding"))
        found.append(shown)
    return found


def test_the_words_the_bars_and_the_outline_are_those_of_the_zone(town):
    (school, district), children = pages(town), children_of(town)
    table = segdash.school_zone(town, children.index[0])
    total, white, black = children.iloc[0]
    assert table["children"].tolist() == [black, total - white - black, white]
    assert table.loc["white", "students"] == town.schools.counts[0, 0, 0]

    way = re.search(r"’s (\w+) share is (\d+) points (above|below)", school.text("zone-title"))
    row, said = table.loc[way[1].lower()], re.findall(PERCENT, school.text("zone-finding"))
    assert all(map(agrees, said, row[["student_share", "child_share"]]))
    assert int(said[0][:-1]) - int(said[1][:-1]) == int(way[2]) * (1 if way[3] == "above" else -1)
    for share, count in zip(said, row[["students", "children"]], strict=True):
        assert f"{way[1].capitalize()} {share} ({count:.0f})" in school.text("zone")

    line, zone = school.trace("map", "Zone"), shape(town.attendance.shapes[0])
    drawn = shapely.Polygon(np.c_[line["lon"], line["lat"]][:-1])
    assert drawn.symmetric_difference(zone).area < 1e-3 * zone.area
    assert shapely.box(*school.figures["map"]["layout"]["meta"]["focus"]).contains(zone)

    alone = index_of(children.white, children.total)
    today = index_of(town.schools.counts[0, 0], town.schools.totals[0])
    found = segdash.zone_segregation(town).loc[0, ["zones_alone", "today"]]
    assert found.tolist() == pytest.approx([alone, today])
    said = f"would be {100 * alone:.0f} out of 100. It is {100 * today:.0f} today."
    assert district.text("zones-finding").endswith(said)


def test_the_heading_follows_whether_zones_give_more_or_less():
    plain = grid_town(1, 6, 6, SCHOOLS)
    total, white = (plain.homes.counts[key] for key in ("total", "white"))
    apart = np.where(plain.homes.units.lon > np.median(plain.homes.units.lon), total, 0)
    for counts, said in (
        (white, "about as much segregation as"),
        (apart, "more segregation than"),
        (white / 2 + total * white.sum() / total.sum() / 2, "about (49|50|51|52)% of the"),
    ):
        homes = replace(plain.homes, counts={"total": total, "white": counts})
        page = read(Site(replace(plain, homes=homes), Settings()), "/district", "")
        assert re.search(said, page.text("zones-title"))


def test_a_count_of_all_ages_shows_no_gap(town):
    all_ages = replace(town, homes=replace(town.homes, counted="residents"))
    for page, card in zip(pages(all_ages), ("zone", "zones"), strict=True):
        assert re.fullmatch("The schools? and (its|their) zones?", page.text(f"{card}-title"))
        assert "all ages" in page.text(card)
        assert not re.search(r"\d", page.text(card))


def test_an_old_count_says_its_year(town):
    year = town.schools.years[-1] - 9
    notes = segdash.zone_segregation(replace(town, homes=replace(town.homes, year=year))).attrs
    assert f"The homes were counted in {year}, 9 years earlier." in notes["notes"]


def test_the_nearest_school_is_called_an_estimate(town):
    school, district = pages(replace(town, attendance=None))
    assert "estimated zone" in school.text("map-caption")
    assert "seven children in ten" in school.text("zone")
    assert "seven children in ten" in district.text("zones")


def test_a_shared_zone_and_a_school_with_none(town):
    odd = zoned(town, (0, 0), (1, 0), (2, 2))
    school, district = pages(odd, school=3)
    assert "no zone" in school.text("zone-finding")
    assert school.trace("map", "Zone") is None
    assert "3 of the 4 schools" in district.text("zones")
    shared = segdash.school_zone(odd, town.schools.units.ids[0])
    assert shared["children"].sum() == children_of(town).total.iloc[0] / 2
    assert f"Its zone is shared with {town.schools.units.names[1]}." in shared.attrs["notes"][0]


def test_compare_is_followed_where_the_homes_count_the_pair(town):
    school, _ = pages(town, compare="white,black")
    _, white, black = children_of(town).iloc[0]
    assert f"Of the {white + black:.0f} Black and white children" in school.text("zone-finding")
    counts = {key: town.homes.counts[key] for key in ("total", "white")}
    coarse = replace(town, homes=replace(town.homes, counts=counts))
    school, district = pages(coarse, compare="white,black")
    assert "do not count Black and white children" in school.text("zone")
    assert "do not count Black and white children" in district.text("zones")


def test_with_no_homes_one_line_says_what_to_add(town):
    bare = replace(town, homes=None)
    for page in pages(bare):
        assert page.text("page").count("add this district’s blocks") == 1
    with pytest.raises(segdash.InputError, match="add this district’s blocks"):
        segdash.zone_segregation(bare)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["albemarle", "baltimore", "chicago"])
def test_real_districts_agree_with_a_direct_calculation(real_file, name):
    names = ("schools.csv", "areas.geojson", "zones.geojson")
    paths = [real_file(f"homes/{name}/{each}") for each in names]
    schools = pd.read_csv(paths[0], dtype={"id": str}).set_index("id")
    areas, zones = (json.loads(path.read_text())["features"] for path in paths[1:])
    counts = pd.DataFrame([each["properties"] for each in areas])
    # Chicago's precincts are cut by the zones, and a block goes with its point.
    cut = shapely.make_valid([shape(each["geometry"]) for each in areas if name == "chicago"])
    parts = {}
    for each in zones:
        school, zone = each["properties"]["school_id"], shapely.make_valid(shape(each["geometry"]))
        if school in schools.index:
            inside = shapely.intersects_xy(zone, counts.lon, counts.lat)
            if len(cut):
                inside = shapely.area(shapely.intersection(cut, zone)) / shapely.area(cut)
            parts[school] = parts.get(school, 0) + inside
    parts = pd.DataFrame(parts).where(lambda part: part >= 0.1, 0)
    children = parts.div(parts.sum(axis=1), axis=0).fillna(0).T @ counts[["white", "total"]]
    expected = [index_of(e.white, e.total) for e in (schools.loc[children.index], children)]
    found = segdash.zone_segregation(segdash.load(paths[0], homes=paths[1], zones=paths[2]))
    assert found.loc[0, ["today", "zones_alone"]].tolist() == pytest.approx(expected, abs=1e-4)
