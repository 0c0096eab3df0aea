"""What was learned of white and minority families is not quoted for other groups."""

import re
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

from segdash.json_text import encode
from segdash.panels.groups import compared
from segdash.web import Settings
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.metros import metro_rows, tract_panel
from tests.support.panels import drifting_city

QUOTED = {
    "/schools": ("26 counties", "fifteen real", "as far apart as the paper", '" 2012 paper "'),
    "/estimates": ("Published 2SLS", "Open dots", "far more tipping"),
    "/city?responses=published": ("Published, for Los Angeles", r"Table \d: Los Angeles"),
    "/neighborhoods": ("23 large metros", "100 metros"),
    "/neighborhoods/metros": ("123 US metros", "38,489"),
    "/neighborhoods/figures": ("123 US metros", "The paper’s US metros", "The paper’s median"),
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
