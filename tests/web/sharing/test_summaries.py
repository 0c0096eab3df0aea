"""A page and its summary say the same, and the summary names each change in plain words."""

import pytest
from dash import dcc
from dash.development.base_component import Component

import segdash
from segdash.models.charters import Levers
from segdash.web import Settings
from segdash.web.renderer import render
from segdash.web.sharing.views import VIEWS
from segdash.web.summary import Cell
from segdash.wording.charters.levers import lever_words
from tests.support.summaries import QUERIES, demo_site, summary_at


def text_of(node):
    """With the id of each chart that has something drawn."""
    if isinstance(node, list | tuple):
        return "".join(map(text_of, node))
    if isinstance(node, dcc.Graph):
        return f"<{node.id['chart']}>" if node.figure["data"] else ""
    if isinstance(node, Component):
        return text_of(getattr(node, "children", None))
    return "" if node is None else str(node)


def changes(path, query):
    return [change.words for change in summary_at(path, query).changes]


def test_the_summary_of_several_plans_says_what_their_comparison_shows():
    found = summary_at("/plans", QUERIES["/plans"])
    page = text_of(render(demo_site(), "/plans/compare", QUERIES["/plans"])[0])
    assert found.headline
    assert [each for each in (found.headline, found.detail) if each not in page] == []


@pytest.mark.parametrize("path", [path for path in VIEWS if path != "/plans"])
def test_a_page_shows_what_its_summary_says(path):
    query = QUERIES.get(path, "")
    found, page = summary_at(path, query), text_of(render(demo_site(), path, query)[0])
    said = [found.headline, found.detail, found.caution, *found.doubts, *found.assumptions]
    # These two give their origins in sentences, under "How sure is this?".
    if path not in ("/schools", "/neighborhoods"):
        said += found.origins
    said += [part for each in found.charts for part in (each.title, f"<{each.name}>")]
    # The first of these is the top of a grid of every school, which the browser fills in.
    for table in found.tables[1:] if path == "/schools/effects" else found.tables:
        cells = (cell for row in table.rows for cell in row)
        said += [table.title, *(each.text if isinstance(each, Cell) else each for each in cells)]
    assert found.headline
    assert found.charts or found.tables
    assert [each for each in said if each not in page] == []
    assert [each.caption for each in found.charts if "Click" in each.caption] == []


@pytest.mark.parametrize(
    ("path", "query"),
    [
        ("/district", ""),
        ("/plans", QUERIES["/plans"]),
        ("/plans/pairs", ""),
        ("/schools/three-groups", "draw-black=0.5"),
        ("/city/sorting", QUERIES["/city/sorting"]),
        ("/charters", QUERIES["/charters"]),
    ],
)
def test_the_last_tile_gives_a_figure_of_the_sentences(path, query):
    found = summary_at(path, query)
    assert f" {found.tiles[-1].value}" in f"{found.headline} {found.detail}"


@pytest.mark.parametrize(
    ("path", "query", "expected"),
    [
        ("/estimates", "draw-white=0.3", []),
        ("/estimates", "controls=none", ["No amenities held equal"]),
        ("/moves", "", []),
        ("/moves", "undone=0.5", ["50% of the change in behavior undone"]),
        ("/neighborhoods/metros", "households=100", []),
        ("/neighborhoods/metros", "method=linear", ["By the linear method"]),
        ("/schools/three-groups", "years=5", []),
        ("/schools/three-groups", "draw-black=-0.2", ["20% fewer Black families"]),
        ("/city/sorting", "years=3&show=black&reading=paper", []),
        (
            "/city/sorting",
            "years=3&cost=0&blind=white&reading=paper",
            ["No moving costs", "White residents do not respond to race, from today on"],
        ),
        ("/charters", "years=2&measure=miles&voucher-for=all&level=high", []),
        ("/charters", "years=2&funding=-500", ["$500 less for each charter student"]),
        ("/plans", "mode=pair", []),
    ],
)
def test_only_what_someone_chose_is_a_change(path, query, expected):
    assert changes(path, query) == expected


def test_every_lever_of_the_charters_has_words():
    fit = segdash.evaluate_charters(segdash.load("demo"), segdash.CharterScenario(years=1)).fit
    first, second = fit.market.schools.ids[:2]
    amounts = ("funding", "facilities", "rent_saving", "entry_saving", "voucher")
    levers = dict.fromkeys(amounts, 500) | {
        **dict.fromkeys(("busing", "open_enrollment", "children", "income"), 0.2),
        "open_at": (40.0, -80.0),
        "authorizer": {"core": 2},
        "close": (first,),
        "merge": {first: second},
        "refocus": {first: "core"},
        "regrade": {first: ("high",)},
    }
    qualifiers = {"level", "focus", "sites", "voucher_for", "years"}
    assert levers.keys() == Levers.model_fields.keys() - qualifiers
    for name, value in levers.items():
        (said,) = lever_words(fit, segdash.CharterScenario(**{name: value}))
        assert "_" not in said
        assert first not in said.replace(fit.market.schools.names[0], "")


def test_a_scenario_is_named_by_its_place_and_changes():
    client = segdash.create_app(settings=Settings()).server.test_client()

    def name(address):
        return client.get(f"/_share/name{address}").json["name"]

    school = segdash.evaluate(segdash.load("demo")).name
    assert name("/schools?draw-white=0.3") == f"{school}: 30% more white families"
    assert name("/schools") == f"{school}: no change"
    assert name("/city") == client.get("/_share/city").json["question"]
    assert name("/plans/pairs?pairs=2").endswith("(best pairs): At most 2 pairs, within 2 miles")
    schools = segdash.evaluate_plan(segdash.load("demo"), segdash.Plan()).roster.units.ids
    long = name(f"/plans?close={','.join(schools[:12])}")
    assert len(long) <= 200
    assert long.endswith("…")
