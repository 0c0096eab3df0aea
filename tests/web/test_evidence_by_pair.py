"""What was learned of white and minority families is not quoted for other groups."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from segdash.json_text import encode
from segdash.panels import Dataset
from segdash.panels.groups import compared
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.metros import metro_rows, tract_panel
from tests.support.panels import dataset_of, drifting_city

QUOTED = {
    "/district": ("has done little better",),
    "/schools": ("26 counties", "fifteen real", "as far apart as the paper", '" 2012 paper "'),
    "/estimates": ("Corrected, published", "Open dots", "far more tipping"),
    "/city?responses=published": ("Published, for Los Angeles", r"Table \d: Los Angeles"),
    "/neighborhoods": ("23 large metros", "100 metros"),
    "/neighborhoods/metros": ("123 US metros", "38,489"),
    "/neighborhoods/figures": ("123 US metros", "The paper’s median"),
}


@cache
def city():
    rows = pd.concat(metro_rows(seed=year, year=year) for year in (2000, 2010))
    rows["black"] = (rows["total"] - rows["white"]) / 2
    tracts = tract_panel(rows.query("year == 2000"), rows.query("year > 2000"), extras=["black"])
    return replace(drifting_city(0, schools=60, years=6), tracts=tracts)


def page(dataset, address):
    path, _, query = address.partition("?")
    shown, state = render(Site(dataset, Settings()), path, query)
    assert state["path"] == path
    return encode(shown).decode()


@pytest.mark.parametrize("address", QUOTED)
def test_a_page_quotes_it_for_white_and_minority_alone(address):
    usual, other = page(city(), address), page(compared(city(), ("white", "black")), address)
    assert [words for words in QUOTED[address] if not re.search(words, usual)] == []
    assert [words for words in QUOTED[address] if re.search(words, other)] == []


@pytest.mark.parametrize("path", ["/district", "/schools", "/neighborhoods"])
@pytest.mark.parametrize(("last", "lost"), [(-100, True), (200, False)])
def test_a_projection_that_lost_is_the_headlines_caution(path, last, lost):
    minority = np.linspace(200, 600, 40).round() + np.array([[0], [100], [last]])
    tracts = [
        metro_rows(40, year=2000 + 10 * census).assign(total=1000, white=1000 - counts)
        for census, counts in enumerate(minority)
    ]
    schools = dataset_of(1000 - minority, minority).schools
    dataset = Dataset("made-up", "Made up", schools=schools, tracts=tract_panel(*tracts))
    shown = all_pages()[path]
    caution = shown.summary(shown.visit(Site(dataset, Settings()), {})).caution
    assert ("no better than assuming no change" in caution) == lost
