"""Every view of the schools, on awkward cities, without a browser."""

import json
import re

import plotly.graph_objects as go
import pytest

from segdash import create_app
from segdash.web import Settings
from segdash.web.pieces import encode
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
    assert "tipping point" in page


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
