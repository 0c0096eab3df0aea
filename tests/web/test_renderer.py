"""Every view of the schools, on awkward cities, without a browser."""

import json
import re
from dataclasses import replace

import plotly.graph_objects as go
import pytest

from segdash import create_app
from segdash.json_text import encode
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.panels import dataset_of, drifting_city, run_equation_2

HOSTILE = "<img src=x onerror=alert(1)>"
CITIES = {
    "ordinary": drifting_city(7, schools=40),
    "weak instrument": run_equation_2(1, schools=30, trend=0),
    "one year": dataset_of([[100, 0, 300]], [[100, 80, 0]]),
    "one school": dataset_of([[10], [12], [9]], [[30], [31], [35]]),
    "no white students": dataset_of([[0, 0], [0, 0]], [[30, 5], [31, 9]]),
    "all new schools": dataset_of([[5, 9, 0, 0], [0, 0, 7, 7]], [[5, 1, 0, 0], [0, 0, 2, 9]]),
}
ADDRESSES = [
    ("/district", ""),
    ("/district", "district=all"),
    ("/research", ""),
    ("/plans", ""),
    ("/plans/pairs", "within-miles=9"),
    ("/plans/closures", ""),
    ("/schools", "draw-white=0.5&band=0.3,0.6&seats=0.8&scope=city"),
    ("/schools", "form=spline&dynamics=paper&years=40&response-white=-100&index=theil"),
    ("/schools", "responses=100,-100&years=0"),
    ("/schools/effects", "draw-minority=1"),
    ("/schools/goals", "within=3"),
    ("/schools/backtest", ""),
    ("/schools/three-groups", "draw-black=1"),
    ("/city", ""),
    ("/city", "groups=three"),
    ("/estimates", "sample=unbalanced"),
    ("/estimates", "form=spline"),
    ("/estimates", "first-differences=true"),
    ("/estimates", "groups=three&controls=none"),
]


def rendered(dataset, path, query=""):
    return encode(render(Site(dataset, Settings()), path, query)[0]).decode()


def figures_in(node):
    if isinstance(node, dict) and "figure" in node:
        yield node["figure"]
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from figures_in(child)


@pytest.mark.parametrize("city", CITIES)
def test_every_view_gives_a_result_or_a_reason(city):
    for path, query in ADDRESSES:
        page = rendered(CITIES[city], path, query)
        assert not re.search(r"\b(nan|inf|None)\b%?[ .,]", page), (path, query)
        assert "cannot be opened" not in page, (path, query)
        if city == "ordinary":
            assert "needs other data" not in page
            for figure in figures_in(json.loads(page)):
                assert go.Figure(figure).layout.font.family


def test_names_stay_text_in_figures():
    city = dataset_of([[5, 9]], [[5, 1]], name=[HOSTILE, "Plain"], lat=[40, 41], lon=[-90, -91])
    figures = json.dumps(list(figures_in(json.loads(rendered(city, "/schools", "unit=S000")))))
    assert "&lt;img" in figures
    assert "<img" not in figures


@pytest.mark.parametrize(
    ("path", "query", "notice"),
    [
        ("/nowhere", "", "There is no page"),
        ("/schools", "dataset=../../etc", "There is no dataset"),
        ("/schools", "turnover=7", "will not do for turnover"),
        ("/schools", "data=00000000", "data have changed"),
        ("/schools", "draw-whte=1", "is ignored: draw-whte"),
    ],
)
def test_a_faulty_address_gives_a_notice_and_a_view(path, query, notice):
    page = rendered(CITIES["ordinary"], path, query)
    assert notice in page
    assert "verdict-today" in page


def test_a_reply_leaves_out_what_the_browser_holds():
    client = create_app(CITIES["ordinary"], Settings()).server.test_client()
    assert client.get("/health").status_code == 200
    first = client.get("/_update/settled/schools?unit=S001")
    held = {"X-Held": " ".join(piece[1] for piece in first.json["pieces"])}
    again = client.get("/_update/settled/schools?unit=S001", headers=held)
    moved = client.get("/_update/live/schools?unit=S001&draw-white=0.5", headers=held)
    assert all(len(piece) == 2 for piece in again.json["pieces"])
    assert {len(piece) for piece in moved.json["pieces"]} == {2, 3}
    refused = client.get("/_update/live/schools?draw-white=many")
    assert (refused.status_code, "draw-white" in refused.json["problem"]) == (400, True)


@pytest.mark.parametrize(
    ("query", "path"),
    [
        ("", "/district"),
        ("dataset=made-up&utm_source=mail", "/district"),
        ("v=2&district=D1", "/district"),
        ("v=1", "/schools"),
        ("year=2005", "/schools"),
        ("draw-white=0.1", "/schools"),
        ("embed=curve", "/schools"),
        ("dataset=demo", "/schools"),
    ],
)
def test_the_front_page_is_the_districts_unless_a_link_holds_a_scenario(query, path):
    assert render(Site(CITIES["ordinary"], Settings()), "/", query)[1]["path"] == path


def test_the_menus_mark_just_the_pages_that_the_data_cannot_feed():
    for dataset in (CITIES["ordinary"], CITIES["one year"]):
        for page in all_pages().values():
            if page.section not in ("", "Data", "Present"):
                refused = bool(
                    re.search(
                        "needs other data|A search needs distances|zones needs homes",
                        rendered(dataset, page.path),
                    )
                )
                assert refused == bool(page.lacks(dataset)), page.path
    assert "Needs tracts" in rendered(CITIES["ordinary"], "/district")


@pytest.mark.parametrize("path", ["/district", "/schools", "/city"])
def test_no_direction_mark_reaches_a_page(path):
    city = dataset_of([[5, 9]], [[5, 1]], name=["\u202eElm", "Oak\u2067"], district=["A\u202e"] * 2)
    page = rendered(replace(city, title="T\u202e"), path, "what\u202e=1")
    assert "Elm" in page
    assert not set(page) & {"\u202e", "\u2067"}


@pytest.mark.parametrize(
    ("path", "query"),
    [
        ("/schools", "responses=estimated"),
        ("/schools", "v=1"),
        ("/schools/goals", "responses=estimated&within=2"),
        ("/city", "responses=estimated"),
    ],
)
def test_borrowed_responses_are_called_so_in_plain_words(path, query):
    page = rendered(CITIES["weak instrument"], path, query)
    assert "No refit: borrowed" in page
    assert not re.search("Paper, refitted|first-stage|2SLS|instrument", page)


def test_three_groups_are_named_for_what_they_hold():
    for path, query in (("/schools/three-groups", ""), ("/estimates", "groups=three")):
        page = rendered(CITIES["ordinary"], path, query)
        assert "White, Asian and other" in page
        assert not re.search('"White[",] ?(to|2SLS)?"|Draw of white families', page)
