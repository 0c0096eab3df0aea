"""Awkward places, through the server's replies and without a browser."""

import re

import pytest

import segdash
from segdash.json_text import encode
from segdash.panels import Dataset
from segdash.web import Settings
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.metros import metro_rows, tract_panel

PAGES = ["/neighborhoods", "/neighborhoods/metros", "/neighborhoods/figures"]


def page(dataset, path, query=""):
    text = encode(render(Site(dataset, Settings()), path, query)[0]).decode()
    assert not re.search(r"\b(nan|inf|n/a|None)\b", text)
    return text


def dataset_of(*tables):
    return Dataset("made-up", "Made up", tracts=tract_panel(*tables))


@pytest.mark.parametrize("path", PAGES)
@pytest.mark.parametrize("count", [3, 7])
def test_a_very_small_metro_gets_a_result_and_a_warning(path, count):
    text = page(dataset_of(metro_rows(count), metro_rows(count, seed=1, year=2010)), path)
    assert "rough" in text
    assert "needs other data" not in text


@pytest.mark.parametrize("path", PAGES)
def test_two_tracts_get_the_reason(path):
    assert "fewer than 3 differently mixed" in page(dataset_of(metro_rows(2)), path)


def test_awkward_tracts_get_their_reasons():
    rows = metro_rows(20).assign(lat=41.0, lon=-87.0)
    rows.loc[0, "white"], rows.loc[1, "metro"] = 0, ""
    dataset = dataset_of(rows)
    assert "With no white residents" in page(dataset, PAGES[0], "unit=Avon0000")
    assert "With no white residents" in page(dataset, PAGES[0], "v=1&unit=Avon0000&households=5")
    outside = page(dataset, PAGES[0], "unit=Avon0001")
    assert re.search(r"Avon0001, near [\w ]+, [A-Z]{2}, lies outside any metro", outside)
    assert "No tract has" in page(dataset, PAGES[0], "response-white=12&color=distance")


@pytest.mark.parametrize("path", PAGES)
def test_names_stay_text_in_charts(path):
    rows = metro_rows(20).assign(metro="<i>Avon", name="<i>Elm", lat=41.0, lon=-87.0)
    other = rows.assign(id="B" + rows["id"], metro="<i>Bath")
    body = render(Site(dataset_of(rows, other), Settings()), path, "")[0]
    figures = encode([part.figure for part in body._traverse() if hasattr(part, "figure")])
    assert b"&lt;i&gt;" in figures
    assert b"<i>" not in figures


def test_washington_is_drawn_in_shapes(real_file):
    text = page(segdash.load(real_file("tracts/dc_tracts_2010.geojson")), PAGES[0], "color=tipping")
    assert text.count('"type":"Feature","id"') == 179
    assert "of 179 tracts are past Blair’s point" in text
    assert "Arlington County" in text
