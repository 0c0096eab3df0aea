"""The brief of plans cuts nothing, and agrees with their workbook."""

import html
import io
import re

import numpy as np
import pandas as pd
import pytest

import segdash
from segdash.web import Settings
from tests.support.panels import dataset_of

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")

DRAW = np.random.default_rng(0)
WHITE, MINORITY = DRAW.integers(50, 300, (2, 1, 90))
OWN = {f"cost {at}": DRAW.integers(100, 999, (1, 90)) * 1.0 for at in range(9)}
CITY = dataset_of(WHITE, MINORITY, extras=OWN)
NAMES = CITY.schools.units.names
CLOSED = {"A": range(20), "B": range(20, 40), "C": range(40, 60)}
A, B, C = (",".join(f"S{at:03}" for at in each) for each in CLOSED.values())
QUERY = {"close": A, "kept-B": f"close={B}", "kept-C": f"close={C}", "room": "4"}


@pytest.fixture(scope="module")
def client():
    return segdash.create_app(CITY, Settings()).server.test_client()


def tables(brief):
    """Each table's rows of text, by its title."""
    return {
        html.unescape(title): [
            [re.sub(r"<[^>]*>", "", cell) for cell in re.findall(r"<td.*?</td>", row, re.S)]
            for row in body.split("</tr>")[:-1]
        ]
        for title, body in re.findall(
            r"<h2>([^<]*)</h2><table>.*?<tbody>(.*?)</tbody>", brief, re.S
        )
    }


def test_every_receiver_school_and_column_is_printed_for_every_plan(client):
    brief = client.get("/_brief/plans", query_string=QUERY).text
    file = client.get("/_table/plans", query_string=QUERY | {"part": "workbook"})
    assert file.headers["Content-Disposition"].endswith('.xlsx"')
    book, found = pd.read_excel(io.BytesIO(file.data), "Schools", engine="calamine"), tables(brief)
    outcomes = {row[0]: row for row in found["Every school on the first day"]}
    for at, (letter, closed) in enumerate(CLOSED.items()):
        rows = found[f"Plan {letter}: where the students go"]
        sent = {
            label.partition(" closes")[0]: sum(map(int, re.findall(r"\((\d+)\)", receivers)))
            for label, receivers in rows
        }
        assert sent == {NAMES[each]: (WHITE + MINORITY)[0, each] for each in closed}
        after = book[book["Plan"] == f"Plan {letter}"]["Students as assigned"]
        printed = [outcomes[name][2 + 2 * at].split()[0] for name in NAMES]
        assert printed == [f"{each:,}" if each else "closed" for each in after]
    today = [rows for title, rows in found.items() if re.match(r"Every school in \d", title)]
    last = {row[0]: row[-1] for row in today[-1]}
    assert [last[name] for name in NAMES] == [f"${each:.0f}" for each in OWN["cost 8"][0]]
    assert len(found["Scorecard"]) > 16
    assert not re.search("Limit |Recommendation|at the link below", brief)


def test_the_analysts_words_open_the_brief_as_text_and_stay_in_its_link(client):
    own = {"close": "S000", "question": "<b>Vote</b>", "recommendation": "Adopt <i>A</i> & go"}
    brief = client.get("/_brief/plans", query_string=own).text
    assert "<h1>&lt;b&gt;Vote&lt;/b&gt;</h1>" in brief
    assert brief.index("Adopt &lt;i&gt;A&lt;/i&gt; &amp; go") < brief.index("Scorecard")
    link = html.unescape(re.search(r'href="http://localhost([^"]*)"', brief)[1])
    assert client.get(f"/_brief{link}").text == brief
    assert client.get(f"/_share{link}").json["question"] == "<b>Vote</b>"


@pytest.mark.slow
def test_the_fullest_first_page_is_one_page(client, browser):
    own = {"question": "Which Schools? " * 13, "recommendation": "We recommend Plan B. " * 47}
    brief = client.get("/_brief/plans", query_string=QUERY | own | {"room": "1"}).text
    with browser.new_page() as page:
        page.context.route("**", lambda route: route.abort())
        page.set_content(brief)
        page.add_style_tag(content="main > :not(.ballot) { display: none }")
        for paper in ("Letter", "A4"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1
