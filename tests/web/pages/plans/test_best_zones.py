"""The page of the best zones shows, applies, shares and prints one answer."""

import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest

from segdash import evaluate_plan, plan, plan_zones
from segdash.cli.plan_output import print_plan
from segdash.figures.plans import before_and_after
from segdash.scenarios.links import parse_query
from segdash.scenarios.plans import Plan, best_zones
from segdash.web import Settings, create_app
from segdash.web.pages import all_pages
from segdash.web.pages.plans import zone_answers
from segdash.web.pages.plans.appendix import appendix
from segdash.web.renderer import render
from segdash.web.site import Site
from segdash.wording.plans.scorecard import zone_moves
from tests.support.districts import town_with_columns
from tests.support.grid_town import block_id, grid_town
from tests.support.page_reader import fit_to_read, read

PATH, FOUR = "/plans/zones", [(1, 1), (6, 1), (1, 5), (6, 5)]
TOWN = grid_town(1, 8, 7, FOUR, low_income=[10, 50, 90, 20], capacity=[60, 900, 900, 900])


def shown(query=(), town=TOWN):
    return read(Site(town, Settings()), PATH, urlencode(query))


def href(query, words):
    page = render(Site(TOWN, Settings()), PATH, urlencode(query))[0]
    return next(each.href for each in page._traverse() if getattr(each, "children", 0) == words)


def applied(query):
    return evaluate_plan(TOWN, Plan.from_url(href(query, "Use these zones in Plan A")))


def index(outcome):
    """From the schools' counts alone."""
    white = outcome.schools["white_after"]
    others = outcome.schools["total_after"] - white
    return f"{50 * (white / white.sum() - others / others.sum()).abs().sum():.1f}"


@pytest.fixture
def never_searches(monkeypatch):
    def forget():
        best_zones.search_zones.cache_clear()
        monkeypatch.setattr(best_zones, "quick_answer", None)

    return forget


@pytest.mark.parametrize("query", [{}, {"close": "S001"}, {"compare": "white,black"}])
def test_the_words_agree_with_the_chart_and_with_the_plan_that_is_applied(query):
    page = shown(query)
    old, new, part = re.search(r"from (\S+) to (\S+) .* \((\S+)%\)", page.texts["verdict"]).groups()
    moved, indices = page.series("moved", "New zones")
    assert (moved[0], f"{indices[0]:.1f}", f"{indices[-1]:.1f}") == (0, old, new)
    assert moved[-1] == pytest.approx(float(part), abs=0.5)
    said = float(re.search(r"Moving (\S+)%", page.texts["moved-title"])[1])
    at = abs(moved - said).argmin()
    assert indices[at] <= (indices[0] + indices[-1]) / 2 < indices[at - 1]
    assert index(applied(page.link)) == new
    assert float(re.search(r"go below (\d+\.\d)", page.texts["verdict"])[1]) <= float(new)
    assert "US law" in page.texts["zones-answer"]
    assert list(fit_to_read(page)) == []


@pytest.mark.parametrize("room", [4000, 0], ids=["in the link", "kept on the server"])
def test_a_link_gives_its_own_answer_without_searching(monkeypatch, never_searches, room):
    monkeypatch.setattr(zone_answers, "_ROOM", room)
    first = shown()
    assert ("~" in first.link["found"]) == (room == 0)
    never_searches()
    assert shown(first.link).texts["zones-answer"] == first.texts["zones-answer"]
    cut = shown(first.link | {"found": first.link["found"][:-15]})
    assert "cut short" in cut.texts["verdict"]


def test_a_changed_limit_drops_the_answer_and_areas_left_alone_stay():
    link = shown().link | {"improved": "8"}
    homes = applied(link).homes
    moved = homes.query("school_before != school_after")["id"][:1]
    changed = shown(link | {"leave-areas": ",".join(moved)})
    assert "improved" not in changed.link
    homes = applied(changed.link).homes.set_index("id").loc[moved]
    assert len(moved) > 0
    assert (homes["school_before"] == homes["school_after"]).all()
    page = all_pages()[PATH]
    offered = page.choices(page.visit(Site(TOWN, Settings()), {}), "leave-areas", block_id(41))
    assert [each["value"] for each in offered] == [block_id(41)]


def test_a_visitor_improves_the_answer_and_the_brief_prints_it(monkeypatch, never_searches):
    quick_answer = best_zones.quick_answer

    def poor(program):
        idle = program.idle
        return quick_answer(program)._replace(made=idle, objective=program.objective(idle))

    best_zones.search_zones.cache_clear()
    monkeypatch.setattr(best_zones, "quick_answer", poor)
    quick, client = shown(), create_app(TOWN, Settings()).server.test_client()
    assert quick.texts["standing"].startswith("This is the quick answer.")
    assert client.get("/_update/zones/so-far", query_string=quick.link).json == {}
    link = quick.link | client.get("/_update/zones/improved", query_string=quick.link).json
    so_far = client.get("/_update/zones/so-far", query_string=quick.link).json
    assert so_far["found"] == link["found"]
    never_searches()
    today, better = index(evaluate_plan(TOWN)), index(applied(link))
    assert float(better) < float(today)
    assert re.search(f"proved to be .* quick answer was {today}", shown(link).texts["standing"])
    assert f"from {today} to {better}" in client.get(f"/_brief{PATH}", query_string=link).text
    assert client.get(href(link, "Download (GeoJSON)")).json == plan_zones(TOWN, applied(link).plan)


@pytest.mark.parametrize(
    ("query", "town", "message"),
    [
        ({"within-capacity": "true"}, TOWN, "Allow a larger change in size"),
        ({"compare": "other,low_income"}, TOWN, "do not count both"),
        ({"leave-areas": "nowhere"}, TOWN, "No area with the id"),
        ({}, town_with_columns(0), "needs homes"),
    ],
)
def test_a_search_that_cannot_run_says_why_and_keeps_its_controls(query, town, message):
    page = shown(query, town)
    assert message in page.texts["verdict"]
    assert page.sliders.keys() == {"max-moved", "max-travel", "max-size-change"}
    assert query.items() <= page.link.items()


@pytest.mark.parametrize(("white_attend", "said"), [(1, ""), (0.5, "about 50%")])
def test_it_warns_where_few_of_a_group_attend(white_attend, said):
    town = grid_town(2, 8, 7, FOUR)
    counts = {key: each * 3 for key, each in town.homes.counts.items()}
    elsewhere = counts["white"] * (1 / white_attend - 1)
    counts |= {key: counts[key] + elsewhere for key in ("white", "total")}
    text = shown(town=replace(town, homes=replace(town.homes, counts=counts))).texts["zones-answer"]
    assert "".join(re.findall(r"enroll only (.*) of the white children", text)) == said


def test_the_rule_on_capacity_is_not_carried_to_the_closures():
    link = href({"within-capacity": "true"}, "Best closures")
    assert "within-capacity" not in parse_query(link.partition("?")[2])


def test_the_command_prints_the_gain_against_the_part_moved(capsys):
    answer = plan(TOWN, search=True, rezone=True, seconds=0)
    print_plan(TOWN, evaluate_plan(TOWN, Plan(**answer["plan"])), answer, None)
    printed = capsys.readouterr().out
    for each in answer["by_moved"]:
        assert re.search(rf"{each['moved']:.1%} +{100 * each['dissimilarity']:.1f}", printed)
    assert "--seconds" in printed or answer["optimal"]


def test_a_brief_names_the_most_changed_school_first_and_gives_each_move_one_count():
    outcome = applied({})
    change = (outcome.schools["enrollment_after"] - outcome.schools["enrollment_before"]).abs()
    for drawn in before_and_after(outcome, (), outcome.roster.levels[0]):
        leading = next(each["meta"]["leading"] for each in drawn["data"] if "meta" in each)
        assert change[leading[0]] == change.max()
    sent = {row[0].text: row[1].text for row in next(appendix({"A": outcome})).rows}
    count, old, new = re.match(
        r"about (\d+) students from (.*) to (.*?)(?: and |$)", zone_moves(outcome, 1)
    ).groups()
    assert f"{new} ({count})" in sent[old]
