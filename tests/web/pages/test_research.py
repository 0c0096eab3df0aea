"""Research has a card for each study, and a study's pages show only each other."""

import pytest

from segdash.demo import demo_city
from segdash.panels import Dataset
from segdash.web.components.menus import pages_of, tab_links
from segdash.web.pages import all_pages
from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.page_reader import read

STUDIES = [
    ["/city", "/estimates", "/schools/three-groups"],
    ["/neighborhoods/metros", "/neighborhoods/figures"],
    ["/city/sorting", "/city/sorting/estimates"],
    ["/charters", "/charters/tables", "/charters/estimates", "/charters/schools"],
    ["/moves"],
    ["/schools/backtest", "/neighborhoods/backtest"],
]


@pytest.fixture(scope="module")
def site():
    return Site(demo_city(), Settings())


def test_six_questions_lead_to_every_page_of_research(site):
    lines = read(site, "/research", "").texts["studies"].split("\n")
    questions = [line for line in lines if line.endswith("?")]
    assert len(questions) == len(STUDIES)
    assert questions[-1] == "How well does it predict?"
    for page in pages_of("Research")[1:]:
        assert (page.tab or page.title) in "".join(lines)


def test_a_card_names_only_what_is_missing_and_offers_to_load_it(site):
    schools = Dataset("d", "D", schools=site.served.schools)
    cards = read(Site(schools, Settings(writable=True)), "/research", "").texts["studies"]
    assert "Needs tracts with coordinates, which" in cards
    assert "load more data" in cards


def test_a_page_shows_the_way_back_and_its_own_study_alone(site):
    request = all_pages()["/research"].visit(site, {})
    for study in STUDIES:
        for path in study:
            links = tab_links(all_pages()[path], request)
            assert [link.href.partition("?")[0] for link in links] == ["/research", *study]
