"""The School and Neighborhood pages say what they draw, over real places, models and levers."""

import re
from functools import cache
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest

from segdash import regroup
from segdash.catalog import load
from segdash.web.pages import all_pages
from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.look_ahead_checks import LOOK_AHEAD_CHECKS
from tests.support.page_reader import fit_to_read, objections, read, text_of
from tests.support.seeded_scenarios import links

# A file, and the part of it to load: a small market is quick to fit and to run.
FILES = {
    "los angeles": ("schools/la_county_2011_2016.csv", None, None),
    "los angeles secondary": ("schools/la_county_secondary_2003_2016.csv", None, None),
    "indiana": ("history/indiana_2005_2025.csv.gz", None, None),
    "indianapolis": ("history/indiana_2005_2025.csv.gz", "county", "Marion"),
    "chicago": ("history/metro_tracts_2000_2020.csv.gz", "metro", "Chicago"),
    "birmingham": ("history/metro_tracts_2000_2020.csv.gz", "metro", "Birmingham"),
    "one census": ("tracts/us_tracts_2000.csv", "metro", "Montgomery, AL"),
}
SEEDED = {
    "los angeles": 24,
    "los angeles secondary": 48,
    "indianapolis": 132,
    "chicago": 8,
    "birmingham": 72,
    "one census": 24,
}
NORTH_CENTRAL = "unit=5451&responses=published&response-minority=6.35"
SANTA_MONICA = "unit=19649801938000"
LOGAN_SQUARE = "unit=17031221300"
NAMED = [
    ("indiana", NORTH_CENTRAL),
    ("indiana", f"{NORTH_CENTRAL}&dynamics=curve&meaning=change"),
    ("los angeles", f"{SANTA_MONICA}&draw-white=0.3"),
    ("los angeles", f"{SANTA_MONICA}&close=true"),
    ("los angeles", f"{SANTA_MONICA}&response-white=-7&meaning=change"),
    ("chicago", LOGAN_SQUARE),
    ("chicago", f"{LOGAN_SQUARE}&households=500"),
    ("chicago", f"{LOGAN_SQUARE}&households=500&responses=published&dynamics=curve"),
]


@pytest.fixture(scope="module")
def site_of(real_file, tmp_path_factory):
    @cache
    def open_site(place):
        name, column, start = FILES[place]
        path = real_file(name)
        if column:
            table = pd.read_csv(path, dtype=str)
            path = tmp_path_factory.mktemp("part") / path.name.removesuffix(".gz")
            table[table[column].str.startswith(start, na=False)].to_csv(path, index=False)
        return Site(load(path), Settings())

    return open_site


def panel_of(site):
    return site.served.panels[0]


def path_of(site):
    return "/schools" if panel_of(site).kind == "schools" else "/neighborhoods"


def shown(site, link, below=""):
    panel, unit = panel_of(site), dict(parse_qsl(link))["unit"]
    page = read(site, path_of(site) + below, link, panel.units.names[panel.position(unit)])
    if panel.kind == "tracts":
        page.name = re.search(r"Tract [\d.]+(?:, [^,]+, [A-Z]{2})?", page.texts["verdict-today"])[0]
    assert "cannot be opened" not in page.texts["notices"], (link, page.texts["notices"])
    return page


def differences_while_dragging(site, link, page):
    """What follows a slider must be what stands when it is let go."""
    served = all_pages()[path_of(site)]
    for element, update in served.live(served.visit(site, dict(parse_qsl(link)))).items():
        if "children" in update and text_of(update["children"]) != page.texts[element]:
            yield f"live: {update['children']!r} settles as {page.texts[element]!r}"


def faults_at(site, link):
    page = shown(site, link)
    found = [*objections(page, LOOK_AHEAD_CHECKS), *differences_while_dragging(site, link, page)]
    return [f"{link}: {fault}" for fault in found]


def test_there_are_three_hundred_scenarios():
    assert sum(SEEDED.values()) >= 300


@pytest.mark.parametrize(("place", "link"), NAMED)
def test_pages_that_once_contradicted_themselves(site_of, place, link):
    assert faults_at(site_of(place), link) == []


@pytest.mark.parametrize("part", [1 / 4, pytest.param(1, marks=pytest.mark.slow)])
@pytest.mark.parametrize("place", SEEDED)
def test_the_words_agree_with_the_charts(site_of, place, part):
    site = site_of(place)
    asked = links(panel_of(site), round(part * SEEDED[place]), seed=place)
    assert [fault for link in asked for fault in faults_at(site, link)] == []


@pytest.mark.parametrize("place", ["indianapolis", "birmingham"])
@pytest.mark.parametrize(
    ("pair", "first", "second", "only"),
    [
        ("white,black", "white", "Black", "Black and white"),
        ("other,hispanic", "non-Hispanic", "Hispanic", None),
        (
            "white+asian,black+hispanic",
            "white and Asian",
            "Black and Hispanic",
            "Black, Hispanic, white and Asian",
        ),
    ],
)
def test_the_words_follow_the_pair(site_of, place, pair, first, second, only):
    """Once the pair's names are put back to white and minority, the same checks must hold."""
    site = site_of(place)
    usual = {first: "white", second: "minority"}
    usual |= {old[0].upper() + old[1:]: new for old, new in usual.items()}
    names = re.compile("|".join(sorted(usual, key=len, reverse=True)))

    def put_back(text):
        text = re.sub(rf"(and c|C)ounting only {only} \w+, ", "", text)
        text = re.sub(rf" {only}(?= students| residents)", "", text)
        text = names.sub(lambda found: usual[found[0]], text)
        return re.sub(r"^(white|minority)", lambda found: found[0].capitalize(), text)

    for link in links(regroup(site.served, pair).panels[0], 3, seed=pair):
        page = shown(site, f"{link}&compare={pair}")
        before_any_share = page.texts["verdict-today"].partition("%")[0]
        assert (f" {only} " in before_any_share) == bool(only)
        for element in ("verdict-today", "path-title", "profile", "draw-minority", "exit-title"):
            assert "minority" not in page.text(element).lower()
        page.texts = {key: put_back(text) for key, text in page.texts.items()}
        page.name = put_back(page.name)
        assert objections(page, LOOK_AHEAD_CHECKS) == [], link


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("place", SEEDED)
def test_a_wider_sweep(site_of, place, seed):
    site = site_of(place)
    asked = links(panel_of(site), 2 * SEEDED[place], seed=seed)
    assert [fault for link in asked for fault in faults_at(site, link)] == []


@pytest.mark.parametrize(
    ("place", "model"),
    [
        ("indianapolis", "unit=5451"),
        ("indianapolis", "unit=5451&draw-white=0.3&years=5"),
        ("indianapolis", "unit=5451&responses=-1,1.5&dynamics=curve"),
        ("los angeles secondary", SANTA_MONICA),
        ("chicago", LOGAN_SQUARE),
    ],
)
def test_a_ring_marks_the_first_notch_with_a_tipping_point(site_of, place, model):
    site = site_of(place)
    for key, notch, end in (("response-white", -0.05, -12), ("response-minority", 0.05, 12)):
        marks, moved = shown(site, model).sliders[key]["marks"], f"{model}&meaning=change&{key}"
        ring = next((float(at) for at, mark in marks.items() if isinstance(mark, dict)), None)
        if ring is None:
            assert not shown(site, f"{moved}={end}").tipping_points
            continue
        at = shown(site, f"{moved}={ring:.2f}")
        assert at.tipping_points
        assert not shown(site, f"{moved}={ring - notch:.2f}").tipping_points
        assert objections(at, LOOK_AHEAD_CHECKS) == []


@pytest.mark.parametrize("change", ["draw-white=0.3", "close=true&years=5", "band=0.4,0.6&years=3"])
def test_who_else_is_affected_counts_the_students_in_its_table(site_of, change):
    site, link = site_of("indianapolis"), f"unit=5451&{change}"
    page = shown(site, link, "/effects")
    findings, year = page.texts["findings"], shown(site, link).years[-1]
    said = re.search(rf"other schools would have (.+) students? in {year}\.", findings)[1]
    told = {
        group: int(count.replace(",", "")) * (1 if way == "more" else -1)
        for count, way, group in re.findall(r"([\d,]+) (more|fewer) (\w+)", said)
    }
    own = np.nan_to_num(np.array([page.rows[0]["first"], page.rows[0]["second"]], dtype=float))
    assert [told.get("white", 0), told.get("minority", 0)] == (-own.round()).tolist()
    cells = re.findall(r"^[+−]?[\d,]+$", findings, re.MULTILINE)
    ledger = np.array([int(each.replace("−", "-").replace(",", "")) for each in cells])
    ledger = ledger.reshape(-1, 3)
    assert ledger[0, :2].tolist() == own.round().tolist()
    assert ledger.sum(axis=0).tolist() == [0, 0, 0]
    assert ledger[:, :2].sum(axis=1).tolist() == ledger[:, 2].tolist()
    assert objections(page, [fit_to_read]) == []


def test_a_band_that_empties_a_school_says_so_in_the_headline(site_of):
    site, link = site_of("indianapolis"), "unit=5451&band=0,0.02"
    own = shown(site, link, "/effects").rows[0]
    sizes = f"would have {own['total']:,.0f} students, not {own['baseline_total']:,.0f}."
    assert shown(site, link).text("verdict-today").endswith(sizes)


def test_a_step_says_what_it_does_to_the_district_before_it_is_applied(site_of):
    site = site_of("los angeles")
    page = shown(site, "unit=19648816021760", "/goals")
    said = re.search(
        r"drawing (\d+)% more white .*? (Segregation among .*?\.)", page.texts["findings"]
    )
    applied = shown(site, f"unit=19648816021760&draw-white={int(said[1]) / 100}")
    assert "would be higher" in said[2]
    assert said[2] in applied.text("verdict-change")


def saying(element, text):
    return lambda page: page.texts.update({element: text})


def rewording(element, old, new):
    return lambda page: page.texts.update({element: re.sub(old, new, page.texts[element], count=1)})


def stretching(axis, ends):
    return lambda page: page.figures["path"]["layout"][axis].update(range=ends)


def moving_the_markers(page):
    trace = page.trace("curve", "Equilibria")
    trace["x"] = trace["y"] = [share + 0.03 for share in trace["x"]]


def drawing_recent_trends(page):
    page.trace("path", "Scenario")["y"] = np.linspace(page.yours[0], 0.86, len(page.years))


DRAW = ("indianapolis", "unit=5451&draw-white=0.3")
MIXED = ("indianapolis", NORTH_CENTRAL)
PAPER = ("indianapolis", f"{NORTH_CENTRAL}&dynamics=curve")
CLOSED = ("indianapolis", "unit=5451&close=true")
GOAL = ("indianapolis", "unit=5451&target=0.4,0.6&within=5")
ARRIVALS = ("chicago", f"{LOGAN_SQUARE}&households=500")
FAULTS = [
    (DRAW, "headline_has_the_change", saying("verdict-today", "NAME is 71% minority today.")),
    (DRAW, "one_year", rewording("verdict-today", "2035", "2030")),
    (DRAW, "one_year", stretching("xaxis", [2005, 2040])),
    (DRAW, "numbers_are_drawn", saying("curve-title", "This school would settle at 58%")),
    (DRAW, "headline", rewording("verdict-today", r"(\d+%)(.*?)(\d+%)", r"\3\2\1")),
    (DRAW, "headline", rewording("verdict-today", r"\.$", ", up 7 points.")),
    (DRAW, "axes_fit", stretching("yaxis", [0, 1])),
    (DRAW, "axes_fit", stretching("yaxis", [0.75, 1])),
    (DRAW, "markers_on_crossings", moving_the_markers),
    (DRAW, "fit_to_read", saying("verdict", "It is heading for about under 0.1%.")),
    (DRAW, "fit_to_read", saying("verdict", "A draw of NaN is not possible.")),
    (DRAW, "fit_to_read", saying("notes", "Set draw-white, or use --county.")),
    (DRAW, "chips", saying("chip-draw-white", "200% more white families")),
    (DRAW, "tiles", saying("tile-yours-note", "likely 60 to 90")),
    (MIXED, "directions", saying("verdict-change", "The model has it heading toward 1%.")),
    (MIXED, "says_why_it_strays", saying("curve-reason", "")),
    (MIXED, "tipping_point_in_its_range", saying("notes", "It would lie between 36% and 61%.")),
    (PAPER, "follows_its_curve", drawing_recent_trends),
    (CLOSED, "closed_has_no_future", saying("curve-title", "This school would settle at 66%")),
    (GOAL, "goal", saying("goal-status", "The goal is met in 2030.")),
    (ARRIVALS, "directions", saying("path-title", "This tract rises")),
    (ARRIVALS, "blairs_card", rewording("exit-caption", " It comes from.*", "")),
]


@pytest.mark.parametrize(("good", "check", "spoil"), FAULTS)
def test_the_reader_objects_to_a_spoiled_page(site_of, good, check, spoil):
    page = shown(site_of(good[0]), good[1])
    assert objections(page, LOOK_AHEAD_CHECKS) == []
    spoil(page)
    assert check in {fault.split(":")[0] for fault in objections(page, LOOK_AHEAD_CHECKS)}
