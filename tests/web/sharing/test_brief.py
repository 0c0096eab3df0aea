"""The brief, the citation and the Python of every page, without a browser."""

import html
import re
from urllib.parse import urlencode

import pytest

import segdash
from segdash.web import Settings
from segdash.web.sharing.views import VIEWS
from tests.support.panels import dataset_of, drifting_city
from tests.support.summaries import QUERIES, summary_at
from tests.web.test_renderer import rendered

HOSTILE = "<img src=x onerror=alert(1)>'\"\n"


@pytest.fixture(scope="module")
def client():
    return segdash.create_app(settings=Settings()).server.test_client()


def words(document):
    return html.unescape(re.sub(r"<[^>]*>", "", document))


@pytest.mark.parametrize("path", VIEWS)
def test_every_finding_has_a_whole_brief_and_python_that_runs(client, path, capsys):
    query = QUERIES.get(path, "")
    reply = client.get(f"/_brief{path}?{query}")
    assert reply.headers["Content-Disposition"].startswith("attachment")
    for part in ("Simulated data.", "How sure is this?", "Method:", "Reproduce it"):
        assert part in reply.text
    found, brief = summary_at(path, query), words(reply.text)
    said = [found.headline, found.detail, found.caution, *found.assumptions[:3]]
    said += [change.words for change in found.changes]
    said += [f"{tile.label} {tile.value} {tile.note}" for tile in found.tiles]
    assert [each for each in said if each not in brief] == []
    assert not re.search(r"<script|<link|\bsrc=|url\((?!#)|\bnan\b|>None<", reply.text)
    link = html.unescape(re.search(r'href="http://localhost([^"]*)"', reply.text)[1])
    assert client.get(f"/_brief{link}").text == reply.text

    shared = client.get(f"/_share{path}?{query}").json
    assert shared["citation"].endswith(link)
    assert "simulation" in shared["citation"]
    exec(shared["python"], {})
    printed = capsys.readouterr().out
    assert re.search(r"\d\.\d", printed)
    assert "differ" not in printed


def test_the_python_and_the_brief_give_the_number_on_the_page(client):
    query = "draw-white=0.45&response-minority=5"
    names = {}
    exec(client.get(f"/_share/schools?{query}").json["python"], names)
    outcome = names["outcome"]
    share, usual = outcome.school_path.scenario[10], outcome.school_path.baseline[10]
    assert usual - share > 0.03
    sentence = f"would be {share:.0%} minority in {outcome.year + 10}, instead of {usual:.0%}"
    assert sentence in client.get(f"/_update/live/schools?{query}").text
    brief = words(client.get(f"/_brief/schools?{query}").text)
    assert sentence in brief
    assert "45% more white families" in brief


def test_a_brief_lists_only_the_changes_that_bear_on_it(client):
    assert "30% more white families" in client.get("/_brief/schools/effects?draw-white=0.3").text
    assert "What is changed" not in client.get("/_brief/city?draw-white=0.3").text


def test_an_estimate_and_its_interval_keep_their_own_lines(client):
    brief = words(client.get("/_brief/estimates").text)
    assert re.search(r"\(\d\.\d\d\)\n−?\d\.\d\d to ", brief)


def test_a_brief_of_plans_says_what_they_do_and_prints_no_key_or_idle_setting(client):
    query = f"{QUERIES['/plans']}&school=S0003&mode=pair"
    brief = words(client.get(f"/_brief/plans?{query}").text).partition("Reproduce it")[0]
    names = segdash.load("demo").schools.units
    assert f"Plan A: Close {names.names[names.positions['S0003']]} in" in brief
    assert not re.search(r"S00\d\d|[Kk]ept|Seat limit|Draw from|Click", brief)


def test_a_briefs_axis_has_a_tick_at_the_year_looked_ahead_to(client):
    year = segdash.load("demo").schools.years[-1] + 7
    assert year % 5
    assert f">{year}</text>" in client.get("/_brief/schools?years=7").text


def test_a_brief_warns_of_changed_data_and_refuses_what_has_no_finding(client):
    assert "data have changed" in client.get("/_brief/schools?data=00000000").text
    assert "not a page with a finding" in client.get("/_brief/data").json["problem"]
    assert "draw-white" in client.get("/_brief/schools?draw-white=99").json["problem"]
    assert client.get("/_brief/nowhere").status_code == 404


def test_users_text_stays_text_and_python_reads_the_same_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    name = HOSTILE.replace('"', '""')
    rows = [
        f'{unit},{year},{300 + unit},{10 * unit + year - 2000},"{name}{unit}"'
        for unit in range(1, 13)
        for year in (2001, 2002)
    ]
    (tmp_path / "it's.csv").write_text("\n".join(["id,year,total,white,name", *rows]))
    client = segdash.create_app(segdash.load("it's.csv"), Settings()).server.test_client()
    brief = client.get(f"/_brief/schools?{urlencode({'question': HOSTILE})}").text
    assert "<img" not in brief
    assert words(brief).count("<img src=x") >= 3
    assert "Simulated data" not in brief
    with pytest.warns(UserWarning, match="It is borrowed"):
        exec(client.get("/_share/schools").json["python"], {})
    assert capsys.readouterr().out.startswith("<img src=x")


@pytest.mark.parametrize(
    "city",
    [
        drifting_city(7, schools=40),
        dataset_of([[100, 0, 300]], [[100, 80, 0]]),
        dataset_of([[10], [12], [9]], [[30], [31], [35]]),
        dataset_of([[0, 0], [0, 0]], [[30, 5], [31, 9]]),
    ],
)
def test_awkward_cities_give_a_brief_or_a_reason(city):
    client = segdash.create_app(city, Settings()).server.test_client()
    statuses = {path: client.get(f"/_brief{path}").status_code for path in VIEWS}
    assert statuses["/schools"] == 200
    assert set(statuses.values()) == {200, 400}
    assert len(client.get("/_tour").json["steps"]) == 6
    assert "and can it tip?" in rendered(city, "/present")


@pytest.mark.parametrize(
    "address", ["/estimates", "/moves?undone=0.5", "/neighborhoods?households=100"]
)
def test_the_fullest_briefs_fit_two_sheets(client, browser, address):
    with browser.new_page() as page:
        page.context.route("**", lambda route: route.abort())
        page.set_content(client.get(f"/_brief{address}").text)
        for paper in ("Letter", "A4"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 2
