import re

import pytest

from segdash.scenarios.districts import evaluate_district
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.pages.district import impact
from segdash.web.sharing.python_code import python_for
from segdash.web.sharing.views import VIEWS
from segdash.web.site import Site
from segdash.web.summary import Summary
from tests.support.districts import policy_counts, with_a_policy
from tests.support.summaries import demo_site

PAGE = all_pages()["/district"]


def opened(shift, **keys):
    site = Site(with_a_policy(policy_counts(shift=shift)), Settings())
    visit = PAGE.visit(site, {"district": "D0", **keys})
    return visit, evaluate_district(visit.dataset, visit.scenario)


@pytest.mark.parametrize(("shift", "side"), [(-0.15, "lower"), (0.15, "higher")])
def test_the_sentence_says_what_the_chart_draws(shift, side):
    _, outcome = opened(shift, since="2007", until="2010")
    summary = impact.added_to(Summary(""), outcome)
    (chart,), (finding,) = summary.charts, summary.findings
    lines = {trace["name"]: trace for trace in chart.figure["data"] if "name" in trace}
    observed, expected = (lines[name]["y"][-1] for name in ("Observed", "Expected"))
    said = float(re.search(rf"In 2010, .* ([\d.]+) points {side} than", finding.text)[1])
    assert said == pytest.approx(abs(observed - expected), abs=0.1)
    assert chart.title == f"Segregation was {observed:.1f} in 2010, and {expected:.1f} was expected"
    assert all(abs(lines[f"D{peer}"]["y"][-1] - expected) < said for peer in range(1, 21))
    assert "unusual: none of 20 similar-sized districts" in finding.text
    assert "a change and not its cause" in finding.text


def test_the_finding_comes_last_so_that_its_chart_follows_it():
    visit, _ = opened(-0.15, since="2007")
    summary = PAGE.summary(visit)
    assert (summary.findings[-1].heading, summary.charts[0].name) == (
        "Did it work?",
        "impact-chart",
    )
    assert "from 2000 to 2006" in summary.findings[-1].text


def test_no_year_after_that_of_the_page_is_used_and_the_card_says_what_would_do():
    visit, outcome = opened(0, since="2007", year="2005")
    assert "Choose a year from 2001 to 2005" in str(
        impact.card(visit, outcome).children[2].children
    )


def test_the_python_of_the_page_gives_the_same_answer():
    visit = PAGE.visit(demo_site(), {})
    year = visit.scenario.year
    visit = PAGE.visit(demo_site(), {"since": str(year - 2), "year": str(year - 1)})
    names = {}
    exec(python_for(VIEWS["/district"], visit), names)
    (chart,) = impact.added_to(Summary(""), names["outcome"]).charts
    last = names["found"].years.iloc[-1]
    assert f"was {last['observed'] * 100:.1f} in {last['year']:.0f}," in chart.title
