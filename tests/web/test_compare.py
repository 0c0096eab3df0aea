"""The pair of groups in a link: what it shows, where it follows, and what is said of its gaps."""

import re
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest
from dash import html

import segdash
from segdash.readers import ReadOptions
from segdash.web import Settings, create_app
from segdash.web.pages import all_pages
from segdash.web.renderer import render
from segdash.web.sharing.python_code import python_for
from segdash.web.sharing.views import VIEWS
from segdash.web.site import Site
from tests.support.page_reader import read

INCOME = "compare=other,low_income"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """School 0 has no white or Black student, and school 1 none in 2022.

    Incomes are unknown in 2022, and at five schools in 2021. Tracts have none.
    """
    chance, folder = np.random.default_rng(0), tmp_path_factory.mktemp("pairs")
    races = ["white", "black", "hispanic", "asian"]

    def counts(ids, years):
        table = pd.MultiIndex.from_product([ids, years], names=["id", "year"]).to_frame(index=False)
        usual = chance.integers(20, 300, (len(ids), 4)).repeat(len(years), axis=0)
        table[races] = chance.poisson(usual)
        return table.assign(total=table[races].sum(axis=1) + 10)

    schools = counts([f"s{at}" for at in range(20)], [2020, 2021, 2022])
    schools = schools.assign(school_name="School " + schools["id"], district="Alder")
    schools.loc[[0, 1, 2, 5], ["white", "black"]] = 0
    schools["low_income"] = (schools["hispanic"] + 5).where(schools["year"] < 2022)
    schools.loc[[46, 49, 52, 55, 58], "low_income"] = np.nan
    tracts = counts([f"17031{at:04}00" for at in range(1, 41)], [2010, 2020])
    schools.to_csv(folder / "schools.csv", index=False)
    tracts.rename(columns={"id": "tract"}).to_csv(folder / "tracts.csv", index=False)
    return folder / "schools.csv", folder / "tracts.csv"


@pytest.fixture(scope="module")
def site(files):
    return Site(segdash.load(*files), Settings())


def addresses(node):
    if isinstance(node, list | tuple):
        return [each for child in node for each in addresses(child)]
    own = [node.href] if isinstance(node, html.A) else []
    return own + addresses(node.children) if hasattr(node, "children") else own


@pytest.mark.parametrize(
    ("path", "stored"),
    [
        ("/schools", None),
        ("/district", "other,hispanic"),
        ("/plans", None),
        ("/neighborhoods", "other,hispanic"),
    ],
)
def test_a_link_shows_what_the_option_gives(files, path, stored):
    pair = "white+asian,black+hispanic"
    linked, imported = (
        Site(segdash.load(*files, options=ReadOptions(groups=groups)), Settings())
        for groups in (stored, pair)
    )
    page = read(linked, path, f"compare={pair}&data={linked.served.fingerprint}")
    expected = read(imported, path, "")
    assert page.texts["notices"] == ""
    assert page.texts["pair"] == "Black and Hispanic with white and Asian"
    assert page.texts["page"].partition("\nCompare\n")[2]
    assert page.texts["page"] == expected.texts["page"]


@pytest.mark.parametrize("path", ["/schools", "/district", "/plans", "/neighborhoods", "/moves"])
def test_every_link_but_those_to_other_pairs_and_data_keeps_the_pair(site, path):
    tree, shown = render(site, path, "compare=white,black")
    assert shown["query"]["compare"] == "white,black"
    others = [
        urlsplit(address)
        for address in addresses(tree)
        if address.startswith("/") and "compare=white,black" not in address
    ]
    assert {each.path for each in others} == {path}
    pairs = {dict(parse_qsl(each.query)).get("compare") for each in others} - {None}
    assert len(pairs) == {"/neighborhoods": 6, "/moves": 0}.get(path, 7)


@pytest.mark.parametrize(
    ("path", "link", "pair", "notice"),
    [
        ("/schools", "compare=black,black", "Minority with white", "cannot be split"),
        ("/schools", "compare=black", "Minority with white", "cannot be opened"),
        ("/schools", "compare=white,black&unit=s0", "Black with white", "no one .* at School s0"),
        ("/schools", f"{INCOME}&year=2022", "Low-income with all other", "starts from 2021"),
        ("/district", INCOME, "Low-income with all other", "5 of 20 schools have no exact"),
        ("/neighborhoods", INCOME, "Minority with white", "tracts in these data have no count"),
        ("/schools/three-groups", "compare=white,black", None, "groups of its own"),
        ("/city", "compare=white,black&groups=three", "Minority with white", "groups of its own"),
    ],
)
def test_what_the_data_cannot_give_is_said(site, path, link, pair, notice):
    page = read(site, path, link)
    assert re.search(notice, page.texts["notices"])
    assert page.texts.get("pair") == pair
    assert "needs other data" not in page.texts["page"]


def test_a_school_that_loses_both_groups_is_not_called_closed(site):
    page = read(site, "/schools", "compare=white,black&unit=s1")
    assert not re.search("stayed open|may have closed", page.texts["page"])
    assert "no one of these two groups in this school after 2021" in page.texts["page"]


def test_two_groups_are_not_called_the_whole_school(site, files):
    row = pd.read_csv(files[0]).query("id == 's7' and year == 2022").iloc[0]
    page = read(site, "/schools", "compare=white,black&unit=s7")
    size = f"{row['total']:,} students, {row['white'] + row['black']:,} of them Black or white"
    assert size in page.texts["profile"]
    assert re.match(
        "With no change, and counting only Black and white", page.texts["verdict-today"]
    )
    drawn = read(site, "/schools", "compare=white,black&unit=s7&draw-minority=1&draw-white=1")
    assert re.search(r"would have [\d,]+ Black and white students in", str(drawn.texts))
    plans = read(site, "/plans", "compare=white,black&close=s7")
    assert f"moves {row['total']:,} students" in plans.texts["verdict-today"]
    assert "Segregation between Black and white students" in plans.texts["verdict-change"]


@pytest.mark.parametrize("has_others", [True, False])
def test_black_and_hispanic_are_offered_together_without_asian(files, tmp_path, has_others):
    table = pd.read_csv(files[0]).drop(columns="asian")
    if not has_others:
        table["total"] = table[["white", "black", "hispanic"]].sum(axis=1)
    table.drop(columns="low_income").to_csv(tmp_path / "schools.csv", index=False)
    site = Site(segdash.load(tmp_path / "schools.csv"), Settings())
    page = read(site, "/schools", "compare=white+asian,black+hispanic")
    assert "no count of Asian students" in page.texts["notices"]
    assert "Black and Hispanic with white" in page.texts["pairs"]
    assert ("Black and Hispanic with all other" in page.texts["pairs"]) == has_others


def test_python_refuses_groups_that_the_tracts_lack(site):
    with pytest.raises(segdash.ScenarioError, match="no count of low-income residents"):
        segdash.evaluate_tract(site.served, segdash.TractScenario(compare="other,low_income"))


@pytest.mark.parametrize("command", ["simulate", "solve", "rank", "plan"])
def test_a_command_follows_its_link(cli, files, command):
    linked = cli(command, files[0], "--scenario", "compare=white,black")
    answer = linked.out.replace("&compare=white,black", "")
    assert answer == cli(command, files[0], "--groups", "white,black").out
    assert answer != cli(command, files[0]).out


@pytest.mark.parametrize("path", ["/district", "/schools/backtest"])
def test_the_shared_python_has_the_pair(site, files, path, monkeypatch, capsys):
    monkeypatch.chdir(files[0].parent)
    visit, made = all_pages()[path].visit(site, {"compare": "other,black"}), {}
    exec(python_for(VIEWS[path], visit), made)
    assert made["data"].schools.groups == ("other", "black")
    assert "These data differ" not in capsys.readouterr().out


def test_search_results_and_briefs_have_the_pair(site):
    client = create_app(site.served, Settings(rate=0)).server.test_client()
    found = client.get("/_find?typed=School s7&compare=white,black").json
    assert found[0]["link"].endswith("&compare=white,black")
    brief = client.get("/_brief/schools?unit=s7&compare=white,black").text
    assert "what would change that? (Black and white students)" in brief


def test_the_menu_switches_in_place_and_outlasts_a_section_left_before(dashboard, site):
    view = dashboard("/schools?unit=s7&draw-white=0.3", site.served)
    view.click("#sections >> text=Neighborhood")
    view.page.click("#compare summary")
    view.click("#pairs >> text=Hispanic with all other")
    view.click("#sections >> text=School")
    assert re.search(r"School s7 would be \d+% Hispanic", view.text("#verdict h1"))
    assert view.text("#chip-draw-white") == "30% more non-Hispanic families"
