"""Decks, ready questions and embeds, as the server lays them out."""

import json
from urllib.parse import urlencode

import numpy as np
import pytest

import segdash
from segdash.scenarios.deck import Deck, Entry
from segdash.scenarios.nearby_units import tract_of
from segdash.wording.questions import Asker, ready_questions
from tests.support.summaries import summary_at
from tests.web.test_renderer import figures_in, rendered

NUDGE = "/schools?draw-white=0.05&years=2"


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


def test_labels_stay_apart_on_a_shared_axis(demo):
    alone, beside = (
        next(figures_in(json.loads(rendered(demo, "/present/compare", deck(*addresses)))))
        for addresses in ([NUDGE], [NUDGE, "/schools?draw-white=2&years=30"])
    )
    spans = [np.ptp(each["layout"]["yaxis"]["range"]) for each in (alone, beside)]
    gaps = [np.ptp(each["data"][-1]["y"]) for each in (alone, beside)]
    assert gaps[0] < spans[1] / 15 < gaps[1]


def test_a_comparison_leads_with_what_differs_and_says_the_rest_once(same_tab):
    queries = ("band=0.1,0.9&draw-white=0.3", "band=0.1,0.9&draw-minority=0.2")
    first, second = (summary_at("/schools", query) for query in queries)
    (common,) = set(first.changes) & set(second.changes)
    board = same_tab(f"/present/compare?{deck(*(f'/schools?{each}' for each in queries))}")
    assert board.text("h1").endswith(": 30% more white families vs. 20% more minority families")
    for row, found in enumerate((first, second)):
        said, yours = board.text(f"#differences tbody tr >> nth={row}"), found.tiles[-1]
        assert said.endswith(f"families {yours.label} {yours.value} {yours.note}")
    for words in (common.words, first.about, first.caution, "Simulated data", "Today"):
        assert board.text("#differences").count(words) == 1
    assert board.text("#comparison").count(first.caution) == 1
    assert board.plot_area("curve-1")["width"] > 280


def test_a_slide_is_its_headline_over_two_large_charts_on_one_screen(same_tab):
    entries = [Entry("A magnet", "/schools?draw-white=0.3"), Entry("", "/city/sorting?cost=0")]
    board = same_tab(f"/present/slides?{Deck.of(entries).query_string}")
    found = summary_at("/schools", "draw-white=0.3")
    assert (board.text("#slide .named"), board.text("h1")) == ("A magnet", found.headline)
    assert board.text("#slide .changed") == "30% more white families"
    assert board.text("#slide .yours strong") == found.tiles[-1].value
    assert "high schools would be higher: 56, not 55" in board.text("#slide .cautions")
    assert all(board.plot_area(f"slide-{place}")["height"] > 320 for place in (1, 2))
    board.click("text=Next →")
    assert board.text("#slide .changed") == "No moving costs"
    assert summary_at("/city/sorting", "cost=0").detail not in board.text(".slides")
    assert "Simulated data" in board.text("#slide-basis")
    assert board.page.evaluate("document.documentElement.scrollHeight") == 768


@pytest.mark.parametrize(
    "address",
    ["/present/compare?link-1=/schools", "/data", "//127.0.0.1/schools", "/schools?dataset=none"],
)
def test_a_faulty_scenario_leaves_the_rest_of_a_deck(demo, address):
    page = rendered(demo, "/present/compare", deck(address, "/schools"))
    assert page.count("cannot be shown") == 1
    assert summary_at("/schools").headline in page


def test_decks_have_limits(demo):
    assert "the first of 5" in rendered(demo, "/present/compare", deck(*["/data"] * 5))
    assert "cannot be opened" in rendered(demo, "/present/slides", "link-13=/schools")
    assert "has no slide 2" in rendered(demo, "/present/slides", "link-1=/schools&slide=2")


def test_every_ready_question_is_answered_from_the_data(demo):
    page = rendered(demo, "/present")
    questions = [each for subject in ready_questions(demo).values() for each in subject]
    assert [each.text for each in questions if each.text not in page] == []
    point = segdash.evaluate(demo).outlook.tipping_point
    assert f"A tipping point at {point:.0%}" in page
    assert summary_at("/neighborhoods", "households=100").headline in page


def test_ready_questions_are_about_the_place_that_was_in_view(demo):
    units = demo.schools.units
    name, district = units.names[7], units.label("district")[7]
    link = urlencode({"unit": units.ids[7], "district": district})
    assert f"/present?dataset=demo&{link}" in rendered(demo, "/schools", f"unit={units.ids[7]}")
    asked = ready_questions(demo, Asker(unit=units.ids[7], district=district))
    assert name in asked["One school"][0].text
    assert district in asked["The district"][0].text
    assert asked["Neighborhoods"][0].scenario.unit == tract_of(demo, units.ids[7]).unit
    assert ready_questions(demo, Asker(unit="gone", district="gone")) == ready_questions(demo)


def test_an_embed_has_its_chart_and_source_and_never_the_menus(demo):
    page = rendered(demo, "/schools", "embed=curve&draw-white=0.3")
    assert len(list(figures_in(json.loads(page)))) == 1
    assert "Simulated data" in page
    assert summary_at("/schools", "draw-white=0.3").headline in page
    assert "30% more white families" in page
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
