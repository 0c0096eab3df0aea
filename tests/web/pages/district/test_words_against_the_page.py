"""The District page says what it draws, and what the file holds, for any pair of groups."""

import re
from urllib.parse import urlencode

import numpy as np
import pandas as pd
import pytest

from segdash import load
from segdash.panels.groups import pairs_of
from segdash.scenarios.districts.directory import districts_of
from segdash.web import Settings
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.district_checks import DISTRICT_CHECKS
from tests.support.page_reader import objections, read, text_of
from tests.support.panels import dataset_of

MOUNTAIN_VIEW = "Mountain View Elementary (Los Angeles)"


@pytest.fixture(scope="module")
def site(california):
    return Site(california, Settings())


def shown(site, district, compare="white,minority"):
    return read(site, "/district", urlencode({"district": district, "compare": compare}), district)


def links_in(node):
    if isinstance(node, list):
        return [link for child in node for link in links_in(child)]
    own = [node] if getattr(node, "href", None) else []
    return own + links_in(node.children) if hasattr(node, "children") else own


@pytest.mark.parametrize(
    ("district", "compare"),
    [
        ("Oakland Unified", "white,minority"),
        ("Oakland Unified", "black,hispanic"),
        ("Los Angeles Unified", "white,minority"),
        ("Pasadena Unified", "other,low_income"),
        ("Compton Unified", "other,low_income"),
        (MOUNTAIN_VIEW, "white,minority"),
        ("Gorman Joint", "white,minority"),
    ],
)
def test_the_words_agree_with_the_charts(site, district, compare):
    page = shown(site, district, compare)
    assert not page.texts["notices"]
    assert objections(page, DISTRICT_CHECKS) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", ["indiana_2005_2025", "new_jersey_2012_2022"])
def test_districts_of_every_size_with_every_pair(real_file, name):
    site = Site(load(real_file(f"history/{name}.csv.gz")), Settings())
    districts, pairs = list(districts_of(site.served.schools)), pairs_of(site.served.schools)
    for turn, district in enumerate(districts[:: len(districts) // 27]):
        page = shown(site, district, ",".join(pairs[turn % len(pairs)]))
        assert objections(page, DISTRICT_CHECKS) == [], page.link


@pytest.mark.parametrize(
    ("check", "element", "old", "new"),
    [
        ("indices_are_drawn", "verdict-today", "55 out", "57 out"),
        ("directions", "trajectory-caption", "fell", "rose"),
        ("counts_are_drawn", "counts-caption", "fewer", "more"),
        ("range_is_drawn", "mixes-title", "16%", "26%"),
        ("the_largest_change_is_first", "changing", "18.5", "1.5"),
    ],
)
def test_the_reader_objects_to_a_spoiled_page(site, check, element, old, new):
    page = shown(site, "Los Angeles Unified")
    page.texts[element] = page.texts[element].replace(old, new)
    assert {fault.split(":")[0] for fault in objections(page, DISTRICT_CHECKS)} == {check}


def test_every_pairs_index_is_that_of_a_direct_calculation(site, real_file):
    rows = pd.read_csv(real_file("history/california_2011_2016.csv.gz"))
    rows = rows[rows["district"] == "Oakland Unified"]
    sides = {
        "Minority and white": (rows.total - rows.white, rows.white),
        "Hispanic and white": (rows.hispanic, rows.white),
        "Black and all other": (rows.black, rows.total - rows.black),
        "Hispanic and Black": (rows.hispanic, rows.black),
    }
    table = shown(site, "Oakland Unified", "black,hispanic").texts["by-pair"]
    for name, groups in sides.items():
        first, second = (each / each.groupby(rows.year).transform("sum") for each in groups)
        index = 50 * (first - second).abs().groupby(rows.year).sum()
        assert re.search(rf"{name}\s+{index[2011]:.0f}\s+{index[2016]:.0f}\b", table)


@pytest.mark.parametrize(
    ("district", "least", "county"), [("Santa Ana Unified", 95, 73), (MOUNTAIN_VIEW, 99, 87)]
)
def test_a_nearly_uniform_district_leads_with_that_and_offers_a_pair(site, district, least, county):
    assert shown(site, district).text("verdict-today") == (
        f"Every school in NAME is at least {least}% minority, in a county whose schools are "
        f"{county}% minority."
    )
    tree, _ = render(site, "/district", urlencode({"district": district}))
    (offer,) = (link for link in links_in(tree) if text_of(link).endswith("students instead"))
    offered = read(site, *offer.href.split("?"), district)
    assert offered.text("verdict-today").startswith("Segregation between low-income and all other")
    assert "in NAME is" in offered.text("verdict-today")


def test_a_file_with_no_places_and_one_pair_has_no_map_and_no_table_of_pairs():
    plain = dataset_of([[300, 200], [400, 100]], [[200, 300], [100, 400]])
    page = read(Site(plain, Settings()), "/district", "")
    assert not {"map", "by-pair"} & page.texts.keys()
    assert objections(page, DISTRICT_CHECKS) == []


def test_a_projection_that_lost_to_no_change_is_disowned_by_the_headline():
    # Every school's share rises for six years, and then falls back.
    rise = np.array([0, 1, 2, 3, 4, 5, 4, 3, 2, 1, 0])[:, None]
    minority = np.linspace(100, 600, 60).round() + 40 * rise
    page = read(Site(dataset_of(1000 - minority, minority), Settings()), "/district", "")
    assert "no better than assuming no change" in page.texts["cautions"]
