"""A page that has too many schools to send says so, and its download has them all."""

import io
import json

import pandas as pd
import pytest

from benchmarks.large_file import made_up
from benchmarks.reply_sizes import sizes
from segdash import create_app
from segdash.figures import mixes, theme
from segdash.web import Settings
from segdash.web.components import grid
from segdash.web.pages.plans import sidebar
from tests.support.hosts import page


@pytest.fixture(scope="module")
def schools():
    return made_up(1, 5, named=False)


@pytest.fixture
def client(schools, monkeypatch):
    """Of a site for which a thousand schools are too many."""
    monkeypatch.setattr(theme, "MOST_DOTS", 100)
    monkeypatch.setattr(grid, "MOST_ROWS", 50)
    monkeypatch.setattr(mixes, "_MOST_BARS", 70)
    monkeypatch.setattr(sidebar, "_MOST_OFFERED", 50)
    return create_app(schools, Settings()).server.test_client()


@pytest.mark.parametrize(
    ("path", "query", "says"),
    [
        ("/district", "", ["Showing 100 of 1,000", "first 50 of 1,000", "70 of 1,000 schools"]),
        # The school in view gets a dot besides.
        ("/schools", "", ["Showing 101 of 1,000"]),
        ("/city", "", ["first 50 of 1,000"]),
        ("/city", "responses=published", ["first 50 of 1,000"]),
        ("/schools/effects", "v=1&draw-white=0.5", ["first 50 of 1,000"]),
        ("/schools/backtest", "", ["Showing 100 of 1,000"]),
    ],
)
def test_a_page_says_what_it_leaves_out_and_offers_it_all(client, schools, path, query, says):
    text = page(client, path, query)
    assert all(words in text for words in says)
    assert text.count("Made-up Community School") < 600
    assert f'"/_table{path}?' in text
    table = pd.read_csv(io.BytesIO(client.get(f"/_table{path}?{query}").data))
    assert sorted(table["id"]) == sorted(schools.schools.units.ids)


def test_a_backtest_downloads_each_schools_own_shares(client, schools):
    table = pd.read_csv(io.BytesIO(client.get("/_table/schools/backtest?holdout=2").data))
    shares = pd.DataFrame(schools.schools.shares.T, schools.schools.units.ids).loc[table["id"]]
    assert table[["share", "actual"]].to_numpy() == pytest.approx(shares[[2, 4]].to_numpy())


def test_a_brief_says_so_too(client):
    assert "Showing 100 of 1,000" in client.get("/_brief/district").text
    assert "workbook lists all 1,000 schools" in client.get("/_brief/plans?close=c0s1").text


def test_a_plans_own_schools_stay_on_its_map_and_in_its_menus(client):
    pieces = client.get("/_update/settled/plans?close=c0s1,c0s2").json["pieces"]
    dots = next(content for path, _, content in pieces if path[-1:] == ["text"])
    assert len(dots) == 102
    assert sum(each.endswith("closed") for each in dots) == 2
    assert page(client, "/plans/pairs", "within-miles=0.5&pairs=1").count("School 0.") < 200
    found = client.get("/_choices/leave/plans/pairs?leave=c0s1,c0s2&typed=c0s999").text
    assert [each["value"] for each in json.loads(found)] == ["c0s999", "c0s1", "c0s2"]


@pytest.mark.slow
def test_no_reply_reaches_five_megabytes():
    """Past every limit, so that more schools would add nothing."""
    assert max(sizes(made_up(12, 5, named=False)))[0] < 5e6
