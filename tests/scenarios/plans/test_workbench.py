"""A form's click writes the plan that its keys would, and the page shows only what was set."""

import numpy as np
import pytest

from segdash import Plan, ScenarioError, evaluate_plan
from segdash.scenarios.plans.entries import entries_of
from segdash.scenarios.plans.workbench import Workbench
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.pages.plans.entry_form import entry_form
from segdash.web.pages.plans.panel import school_card
from segdash.web.site import Site
from segdash.wording.plans.entries import entry_lines
from tests.support.panels import dataset_of

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")

_MINORITY = np.tile([50, 100, 150, 200, 250, 120, 220], (2, 1))
CITY = dataset_of(
    300 - _MINORITY,
    _MINORITY,
    extras={"low_income": _MINORITY * 0.8},
    name=["Ash", "Birch", "Cedar", "Date", "Elm", "North", "South"],
    district=["Grove"] * 7,
    level=["elementary"] * 5 + ["high"] * 2,
    lat=np.array([40, 40, 40.01, 40.02, 40.03, 40.04, 40.05]),
    lon=np.full(7, -90.0),
)
START = Workbench(level="elementary").resolved(CITY)
FORMS = [
    (
        {"kind": "close", "school": "S000", "others": "S001,S002", "year": "2004"},
        {"to": {"S000": ["S001", "S002"]}, "starts": {"S000": 2004}},
        "Close Ash in 2004",
    ),
    (
        {"kind": "pair", "school": "S003", "others": "S000", "year": "2002"},
        {"pair": ["S000:S003"]},
        "Pair Ash with Date from 2002",
    ),
    (
        {"kind": "merge", "school": "S003", "others": "S000"},
        {"merge": ["S000:S003"]},
        "Merge Date into Ash in 2002",
    ),
    (
        {"kind": "replace", "school": "Fir", "others": "S002,S003"},
        {"replace": {"Fir": ["S002", "S003"]}},
        "Replace Cedar and Date with Fir in 2002",
    ),
    (
        {"kind": "open", "school": "Fir & Co", "site": "40.1,-90", "seats": "1,200"},
        {"open": {"Fir & Co": 1200}, "site": {"Fir & Co": "40.1,-90"}},
        "Open Fir & Co in 2002",
    ),
    (
        {"kind": "reserve", "part": "52", "year": "2003"},
        {"reserve": 0.52, "reserve_from": 2003},
        "Reserve 52% of new seats from 2003",
    ),
    (
        {"kind": "seats", "school": "S001", "seats": "250", "year": "2005"},
        {"seats": {"S001": 250}, "seats_from": {"S001": 2005}},
        "Limit Birch from 2005",
    ),
    (
        {"kind": "draw", "school": "S001", "minority": "20"},
        {"draw_minority": {"S001": 0.2}},
        "Change the draw of Birch from 2002",
    ),
]


def click(bench, **keys):
    return Workbench.from_query(bench.query() | keys).resolved(CITY)


def save(bench, **boxes):
    return click(bench, **{f"entry-{box}": text for box, text in boxes.items()})


@pytest.mark.parametrize(("boxes", "keys", "words"), FORMS, ids=[e[0]["kind"] for e in FORMS])
def test_each_action_is_added_kept_set_aside_and_removed(boxes, keys, words):
    bench, wanted = save(START, **boxes), Plan(level="elementary", **keys).resolved(CITY)
    assert bench.scored(CITY).query() == wanted.query()
    [entry] = entries_of(bench, CITY.schools)
    assert entry_lines(entry, evaluate_plan(CITY, bench))[0] == words

    high = click(bench, level="high")
    assert high.scored(CITY).is_empty
    assert "another level" in entry_lines(entry, evaluate_plan(CITY, high))[1]
    other = click(high, plan="B")
    assert other.is_empty
    assert click(other, plan="A", level="elementary").query() == bench.query()
    assert click(bench, remove=entry.key).query() == START.query()


def test_a_closure_follows_its_new_receiver_s_name_and_outlives_it():
    new = {"kind": "open", "site": "S004", "seats": "400"}
    bench = save(save(START, school="Fir", **new), kind="close", school="S000", others="Fir")
    with pytest.raises(ScenarioError, match="already has a Fir"):
        save(bench, school="Fir", **new)
    renamed = click(save(bench, school="Oak", was="open:Fir", **new), school="Oak")
    assert (renamed.to, renamed.new_schools, renamed.school) == ({"S000": ("Oak",)}, ["Oak"], "Oak")
    removed = click(renamed, remove="open:Oak")
    assert (removed.close, removed.to, removed.school) == (("S000",), {}, None)


def test_clearing_a_plan_keeps_the_others_and_the_capacities():
    bench = click(START, close="S000", **{"kept-B": "close=S001", "capacity-S002": "500"})
    cleared = click(bench, remove="all")
    assert (cleared.is_empty, cleared.kept, cleared.capacity) == (True, bench.kept, {"S002": 500})


@pytest.mark.parametrize(
    ("boxes", "remedy"),
    [
        ({"kind": "seats", "school": "S000"}, "Type the number of seats"),
        ({"kind": "seats", "school": "S000", "seats": "many"}, "from 1 to 100,000"),
        ({"kind": "reserve", "part": "0.52"}, "percentage from 1 to 100"),
        ({"kind": "pair", "school": "S000", "others": "S000"}, "two different schools"),
        ({"kind": "open", "school": "Fir", "seats": "9"}, "tap its site"),
        ({"kind": "paint"}, "cannot be read"),
    ],
)
def test_an_unfinished_form_is_refused_with_its_remedy(boxes, remedy):
    with pytest.raises(ScenarioError, match=remedy):
        save(START, **boxes)


def test_a_box_holds_only_a_value_that_was_set():
    def shown(**keys):
        bench = click(START, form="seats:S001", **keys)
        return entry_form(bench, evaluate_plan(CITY, bench))["entry-seats"].value

    assert (shown(), shown(**{"seats-S001": "250"})) == ("", "250")


def test_a_card_leads_to_the_other_schools_at_its_address_and_tells_of_the_other_plans():
    query = START.query() | {"school": "S000", "kept-B": "close=S000"}
    visit = all_pages()["/plans"].visit(Site(CITY, Settings()), query)
    card = str(school_card(visit, evaluate_plan(CITY, visit.scenario)))
    assert "Under Plan B, it closes in" in card
    assert "data-sets-school='S001'" in card
    assert "S002" not in card


def test_the_menu_does_not_take_an_old_link_s_version_to_plans():
    for path in ("/district", "/schools"):
        page = all_pages()[path]
        leads = page.leads(page.visit(Site(CITY, Settings()), {"v": "1"}))
        assert leads["/plans"].get("v") != "1"
