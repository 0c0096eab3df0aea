import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from segdash import Plan, Scenario, ScenarioError, effects, evaluate, evaluate_plan, plan
from segdash.scenarios.plans.workbench import Workbench
from tests.support.districts import two_districts
from tests.support.panels import dataset_of

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")

CITY = two_districts(0, capacity=60)
ELEMENTARY = [f"S00{number}" for number in range(7)]


def run(dataset=CITY, **actions):
    return evaluate_plan(dataset, Plan(**{"district": "Elm"} | actions))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(order=st.permutations(ELEMENTARY), closed=st.integers(0, 3), late=st.integers(2003, 2012))
def test_groups_are_conserved_and_order_does_not_matter(order, closed, late):
    close, (a, b, c, d) = order[:closed], order[3:]
    more = {"merge": [(c, d)], "starts": {d: late}, "seats": {a: 200}, "draw_white": {c: 0.3}}
    outcome = run(close=close, pair=[(a, b)], **more)
    day = outcome.first_day
    assert day.counts.sum(axis=1) == pytest.approx(outcome.roster.counts.sum(axis=1))
    expected = outcome.expected_day
    left = [expected.left(group) for group in ("white", "minority")]
    assert expected.counts.sum(axis=1) + left == pytest.approx(outcome.roster.counts.sum(axis=1))
    assert (day.counts >= 0).all()
    assert day.sizes[-2:] == pytest.approx(outcome.roster.sizes[-2:])
    assert run(close=close[::-1], pair=[(b, a)], **more).schools.equals(outcome.schools)
    # The same closures in another order of the file's rows, and so of every sum.
    rows = [*(int(each[1:]) for each in order), *range(7, 13)]
    panel, units = CITY.schools, CITY.schools.units
    shuffled = dataset_of(
        *panel.counts[..., rows].swapaxes(0, 1),
        extras={"capacity": panel.extras["capacity"][:, rows]},
        **{key: np.array(units.label(key))[rows] for key in ("district", "level")},
        lat=units.lat[rows],
        lon=units.lon[rows],
    )
    assert run(shuffled, close=ELEMENTARY[:closed]).first_day.counts == pytest.approx(
        run(close=close).first_day.counts[:, rows[:9]]
    )


def test_each_group_is_conserved_in_every_year_of_a_market_that_is_one_district():
    panel = CITY.schools
    city = dataset_of(*panel.counts.swapaxes(0, 1), lat=panel.units.lat, lon=panel.units.lon)
    asked = Plan(close=["S000"], pair=["S001:S002"], seats={"S003": 100}, draw_white={"S004": 1})
    outcome = evaluate_plan(city, asked)
    usual = outcome.baseline.counts
    closure = evaluate_plan(city, Plan(close=["S000"]))
    assert closure.left[1] == pytest.approx(0.2 * usual[1, :, 0], rel=1e-4)
    assert outcome.counts.sum(axis=-1) + outcome.left == pytest.approx(usual.sum(axis=-1), abs=1e-2)
    assert outcome.counts[-1, :, 3].sum() < 110
    staying = evaluate_plan(city, asked.updated(stay=1))
    assert staying.counts.sum(axis=-1) == pytest.approx(usual.sum(axis=-1))


def test_an_empty_plan_changes_nothing():
    outcome, answer = run(), plan(CITY, district="Elm")
    assert (answer["before"], answer["moved"]) == (answer["after"], 0)
    assert all(each["total_before"] == each["total_after"] for each in answer["schools"])
    usual = outcome.roster.model.baseline_path(10).counts[..., outcome.roster.among]
    assert outcome.counts == pytest.approx(usual, rel=1e-5)


def test_a_closure_and_a_pair_worked_by_hand():
    """On a line, a degree of latitude apart in hundredths: 0.691 miles."""
    city = dataset_of(
        [[80, 100, 0, 50]], [[20, 100, 400, 50]], lat=[40, 40.01, 40.02, 40.04], lon=[-90] * 4
    )
    miles = 0.69093 * np.array([1, 2, 4])
    alike = np.exp(-4 * np.abs(np.array([0.5, 1, 0.5]) - 0.2))
    parts = alike * np.sqrt(0.1 * np.array([200, 400, 100])) / (miles + 0.1) ** 1.8
    parts /= parts.sum()
    day = evaluate_plan(city, Plan(close=["S000"], room=5)).first_day
    assert day.counts[0] == pytest.approx([0, *(np.array([100, 0, 50]) + 80 * parts)], rel=1e-4)
    assert day.miles == pytest.approx(np.array([80, 20]) * (parts @ miles), rel=1e-4)

    day = evaluate_plan(city, Plan(pair=["S000:S002"])).first_day
    assert day.counts[0] == pytest.approx([16, 100, 64, 50])
    assert day.moved == pytest.approx([80 * 0.8, 20 * 0.8 + 400 * 0.2])
    assert day.miles == pytest.approx(day.moved * miles[1], rel=1e-4)


def test_schools_fill_to_their_capacity_and_only_then_go_over():
    some, most = run(close=["S003"]).first_day, run(close=ELEMENTARY[:5]).first_day
    assert some.excess.sum() == 0
    assert np.isclose(some.sizes, some.capacity).any()
    assert most.excess.sum() == pytest.approx(most.moved.sum() - 2 * 60)


def test_each_action_waits_for_its_year():
    outcome = run(close=["S000"], pair=["S001:S002"], starts={"S000": 2005, "S002": 2007})
    sizes = outcome.counts.sum(axis=1)
    assert (sizes[:, 0] > 0).tolist() == [year < 2005 for year in outcome.segregation.years]
    alike = np.isclose(*(outcome.counts[:, 1, 1:3] / sizes[:, 1:3]).T)
    assert alike.tolist() == [year >= 2007 for year in outcome.segregation.years]


def test_with_no_places_named_receivers_still_give_a_score():
    city = two_districts(0, placed=False)
    answer = plan(city, district="Elm", to={"S000": ["S001"]})
    closed, receiver = answer["schools"][:2]
    assert receiver["total_after"] == closed["total_before"] + receiver["total_before"]
    assert np.isnan(answer["miles_by_group"]["white"])
    with pytest.raises(ScenarioError, match="Add lat and lon"):
        plan(city, district="Elm", search=True)


@pytest.mark.parametrize(
    ("actions", "remedy"),
    [
        ({"close": ["S99"]}, "no school with the id.*Check the id"),
        ({"close": ["S000"], "pair": ["S000:S001"]}, "two actions.*take it out"),
        ({"pair": ["S000:S007"]}, "differ in their level"),
        ({"pair": ["S000:S009"]}, "differ in their district"),
        ({"pair": ["S000"]}, "ID:ID"),
        ({"close": ["S009"]}, "is in Oak.*choose its district"),
        ({"close": ELEMENTARY}, "every elementary school.*Keep at least one"),
        ({"close": ["S007"], "level": "elementary"}, "choose all levels"),
        (
            {"to": {"S000": ["S001"]}, "close": ["S001"]},
            "cannot both close and receive students from S000",
        ),
        ({"close": ["S000"], "starts": {"S000": 2002}}, "from 2003 to 2012"),
        ({"starts": {"S000": 2005}}, "does not close, pair or merge"),
        ({"district": "all"}, "Name one"),
    ],
)
def test_a_bad_plan_names_its_remedy(actions, remedy):
    with pytest.raises(ScenarioError, match=remedy):
        run(**actions)


def test_a_plan_survives_its_link():
    asked = run(
        to={"S000": ["S002", "S001"]}, seats={"S003": 300}, seats_from={"S003": 2006}, room=1.1
    ).plan
    assert Plan.from_url(f"/plans?{asked.query_string}") == asked


def test_clicks_build_undo_and_keep_plans():
    def click(bench, **keys):
        return Workbench.from_query(bench.query() | keys).resolved(CITY)

    bench = click(click(Workbench(), pick="S000"), mode="pair", pick="S002")
    bench = click(click(bench, pick="S001"), plan="B", mode="merge", pick="S003")
    bench = click(click(bench, pick="S004"), plan="A")
    plans = bench.plans()
    assert (plans["A"].close, plans["A"].pair) == (("S000",), ("S001:S002",))
    assert (plans["B"].merge, plans["B"].close) == (("S003:S004",), ())
    assert click(click(bench, pick="S002"), undo="S000").is_empty


def test_on_the_page_a_level_sets_other_actions_aside_and_loses_none():
    asked = Workbench(close=["S000", "S007"], starts={"S007": 2005}, level="elementary")
    bench = asked.resolved(CITY)
    assert (bench.close, evaluate_plan(CITY, bench).plan.close) == (("S000", "S007"), ("S000",))
    assert asked.updated(to={"S000": ["S008"]}).resolved(CITY).level == "all"


def test_the_school_pages_closure_follows_the_same_rule_but_in_an_old_link(la_all_levels):
    webster = "19648816021760"
    asked = Scenario(unit=webster, close=True, years=1)
    outcome = evaluate(la_all_levels, asked)
    ours = evaluate_plan(la_all_levels, Plan(close=[webster], stay=1))
    assert outcome.counts[1][:, ours.roster.among] == pytest.approx(ours.counts[1])
    for settings_, leaves in (({}, False), ({"responses": "published"}, False), ({"v": 1}, True)):
        gains = effects(la_all_levels, asked.updated(**settings_)).set_index("id")["gained"]
        assert (gains.drop(list(ours.roster.units.ids)).sum() > 20) == leaves
