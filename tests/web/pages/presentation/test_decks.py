"""Decks, ready questions and embeds, as the server lays them out."""

import json
from urllib.parse import urlencode

import pytest

import segdash
from segdash.scenarios.deck import Deck, Entry
from segdash.wording.questions import ready_questions
from tests.web.test_renderer import figures_in, rendered


@pytest.fixture(scope="module")
def demo():
    return segdash.load("demo")


def deck(*addresses):
    return Deck.of([Entry("", address) for address in addresses]).query_string


def test_a_deck_link_of_the_first_version_still_opens(demo):
    link = "v=1&link-1=%2Fschools%3Fv%3D1%26draw-white%3D0.3&name-1=A+%26+B&link-2=%2Fcity&slide=2"
    assert Deck.from_url(link).entries == [
        Entry("A & B", "/schools?v=1&draw-white=0.3"),
        Entry("", "/city"),
    ]
    assert "How many schools in the demo city" in rendered(demo, "/present/slides", link)


def test_compared_charts_share_their_axes(demo):
    page = rendered(demo, "/present/compare", deck("/schools?years=5", "/schools?years=30"))
    figures = list(figures_in(json.loads(page)))
    assert len(figures) == 6
    for one, other in zip(figures[:3], figures[3:], strict=True):
        for axis in ("xaxis", "yaxis"):
            assert one["layout"][axis]["range"] == other["layout"][axis]["range"]
    assert figures[2]["layout"]["xaxis"]["range"][1] > demo.schools.years[-1] + 30


@pytest.mark.parametrize(
    "address",
    ["/present/compare?link-1=/schools", "/data", "//127.0.0.1/schools", "/schools?dataset=none"],
)
def test_a_faulty_scenario_leaves_the_rest_of_a_deck(demo, address):
    page = rendered(demo, "/present/compare", deck(address, "/schools"))
    assert page.count("cannot be shown") == 1
    assert "its tipping point" in page


def test_decks_have_limits(demo):
    assert "the first of 5" in rendered(demo, "/present/compare", deck(*["/data"] * 5))
    assert "cannot be opened" in rendered(demo, "/present/slides", "link-13=/schools")
    assert "has no slide 2" in rendered(demo, "/present/slides", "link-1=/schools&slide=2")


def test_every_ready_question_is_answered_from_the_data(demo):
    page = rendered(demo, "/present")
    questions = [each for subject in ready_questions(demo).values() for each in subject]
    assert [each.text for each in questions if each.text not in page] == []
    point = segdash.evaluate(demo).outlook.tipping_point
    assert f"its tipping point ({point:.0%})" in page


def test_an_embed_has_its_chart_and_source_and_never_the_menus(demo):
    page = rendered(demo, "/schools", "embed=curve&draw-white=0.3")
    assert len(list(figures_in(json.loads(page)))) == 1
    assert "Simulated data" in page
    assert "means nothing here" not in page
    too_long = urlencode({"embed": "page", "x": "y" * 5000})
    for path, query in (("/schools", "embed="), ("/schools", too_long), ("/data", "embed=page")):
        page = rendered(demo, path, query)
        assert "masthead" not in page
        assert "Upload" not in page


@pytest.mark.parametrize("topic", ["schools", "neighborhoods", "sorting", "charters", "moves"])
def test_each_method_is_explained_in_order(demo, topic):
    page = rendered(demo, "/how", f"topic={topic}")
    places = [page.index(part) for part in ("In plain words", "The equations", '"Limits"')]
    assert places == sorted(places)
    assert "Glossary" in page
    assert "_{" not in page
