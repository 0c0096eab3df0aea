from dataclasses import replace

import numpy as np
import pytest

from segdash import Plan, Scenario, ScenarioError, evaluate_plan, plan
from segdash.scenarios.actions.kinds import Close, Combine, Merge, Years
from segdash.scenarios.plans.burden import most_burdened
from tests.support.panels import dataset_of

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")

WHITE, MINORITY = np.array([20.0, 160, 100, 300]), np.array([180.0, 40, 300, 100])
BLACK, LOW_INCOME = np.array([150.0, 10, 100, 20]), np.array([160.0, 40, 320, 120])


def town(lat=(40, 40.01, 40.02, 40.04), **columns):
    extras = {"black": BLACK, "low_income": LOW_INCOME} | columns
    extras = {key: np.array([values], dtype=float) for key, values in extras.items()}
    return dataset_of([WHITE], [MINORITY], extras=extras, lat=list(lat), lon=[-90] * 4)


def run(city=None, **actions):
    return evaluate_plan(city or town(), Plan(**{"room": 5} | actions))


def test_both_pages_give_the_same_actions_and_merging_has_two_names():
    school = Scenario(unit="A", close=True, close_years=(2030, 2031))
    assert school.actions() == (Close("A", years=Years(2030, 2031)),)
    assert Plan(close=["A"], starts={"A": 2030}).actions() == (Close("A", years=Years(2030)),)
    assert Scenario(unit="A", partner="B", partnership="merge").actions() == (Combine("A", "B"),)
    assert Plan(merge=["A:B"]).actions() == (Merge("B", "A"),)


def test_on_the_expected_day_some_follow_some_leave_and_the_rest_go_nearby():
    outcome = run(to={"S000": ["S003"]}, capacity={"S003": 410})
    gained = outcome.expected_day.sizes - outcome.roster.sizes
    assert (gained[3], gained[1:3].sum()) == pytest.approx((0.62 * 200, 0.18 * 200))
    assert outcome.summary()["expected"]["left"] == pytest.approx(0.2 * 200)
    assert outcome.first_day.sizes[3] == pytest.approx(600)
    own = run(to={"S000": ["S003"]}, stay=0.9, follow=0.5).expected_day
    assert (own.sizes[3], own.left()) == pytest.approx((500, 20))


def test_mergers_and_pairs_keep_everyone_on_both_days():
    outcome = run(merge=["S001:S000"], pair=["S002:S003"])
    assert outcome.expected_day.counts == pytest.approx(outcome.first_day.counts)


def test_a_merger_at_one_address_moves_no_one_and_joins_the_seats():
    city = town(lat=(40, 40, 40.02, 40.04), capacity=[250, 300, 500, 500], upkeep=[1, 2, 4, 8])
    outcome = run(city, merge=["S001:S000"])
    day = outcome.first_day
    assert (day.moved.sum(), day.sizes[1], day.capacity[1], day.excess.sum()) == (0, 400, 550, 0)
    assert outcome.column_totals() == {"upkeep": (15, 15)}
    assert run(city, merge=["S002:S000"]).first_day.moved.sum() == 200


def test_who_bears_a_closure_and_a_pair_worked_by_hand():
    city = town(**{"Students with disabilities": [10, 40, np.nan, 20], "condition": [1, 2, 3, 6]})
    outcome = run(city, close=["S000"])
    burden = outcome.summary()["burden"]
    assert (burden["black"]["enrolled"], burden["black"]["moved"]) == pytest.approx(
        (280 / 1200, 0.75)
    )
    assert burden["Students with disabilities"]["enrolled"] == pytest.approx(70 / 800)
    assert most_burdened(outcome.burden) == "black"
    assert outcome.column_totals() == {"condition": (3, pytest.approx(11 / 3))}
    assert run(city, column={"condition": "total"}).column_totals() == {"condition": (12, 12)}
    paired = run(pair=["S000:S003"])
    assert paired.burden["black"].students_moved == pytest.approx(150 * 2 / 3 + 20 / 3)
    assert paired.moves["students"].sum() == pytest.approx(2 * 200 * 400 / 600)


@pytest.mark.parametrize("compare", ["white,black", "other,low_income"])
def test_a_plan_moves_the_same_students_whichever_groups_are_compared(compare):
    asked = {"close": ["S001"], "pair": ["S000:S003"], "reserve": 0.5, "room": 1.3}
    usual, other = run(**asked), run(**asked, compare=compare)
    assert other.first_day.enrollment == pytest.approx(usual.first_day.enrollment)
    for group, burden in usual.burden.items():
        assert other.burden[group] == pytest.approx(burden)
    assert other.first_day.dissimilarity != usual.first_day.dissimilarity


def test_reserved_seats_worked_by_hand():
    """S001 and S003 lack 15 and 20 low-income entrants. S000 can spare 15, and S002 30."""
    day = run(reserve=0.5, turnover=0.25).first_day
    given, taken = np.array([15, 0, 30, 0]) * 35 / 45, np.array([0, 15, 0, 20])
    mix = WHITE / (WHITE + MINORITY)
    arriving = (given @ mix) * taken / 35 + (taken @ mix) * given / 35
    assert day.counts[0] == pytest.approx(WHITE - (given + taken) * mix + arriving)
    assert day.sizes == pytest.approx(WHITE + MINORITY)
    assert day.placed("low_income") == pytest.approx(LOW_INCOME - given + taken)
    assert day.moved.sum() == pytest.approx(70)
    short = plan(town(), reserve=0.7, turnover=0.25)["reserved"]
    assert short == pytest.approx({"wanted": 25 + 40, "filled": 5 + 10})


@pytest.mark.parametrize("compare", [None, "other,low_income"])
def test_reserved_seats_keep_sizes_and_groups_in_the_years_ahead(compare):
    outcome = run(reserve=0.5, compare=compare)
    usual = outcome.baseline.counts
    for axis in (1, 2):
        assert outcome.counts.sum(axis=axis) == pytest.approx(usual.sum(axis=axis))
    assert outcome.counts[1] == pytest.approx(outcome.first_day.counts, rel=1e-3)
    assert (np.diff(outcome.segregation.scenario) < 0).all()


def test_a_replacement_takes_the_old_schools_students_and_seats_in_its_year():
    outcome = run(replace={"Lake": ["S000", "S001"]}, starts={"Lake": 2003}, room=1.2)
    new = outcome.schools.iloc[-1]
    assert (new["id"], new["total_expected"], new["capacity"]) == ("Lake", 400, 480)
    assert outcome.first_day.moved.sum() == 200
    costly = run(town(upkeep=[10, 20, 30, 60]), replace={"Lake": ["S000", "S001"]})
    assert costly.column_totals()["upkeep"] == pytest.approx((120, 90 + 120 * 400 / 1200))
    sizes = outcome.counts.sum(axis=1)
    assert sizes[:, -1] == pytest.approx([0, 0, 0, *[400] * 8], abs=0.01)
    assert Plan.from_url(outcome.summary()["link"]) == outcome.plan


def test_a_new_school_fills_from_its_neighbors_as_full_as_they_are():
    outcome = run(open={"Lake": 300}, site={"Lake": (40.041, -90)}, room=1.5)
    lost = outcome.roster.sizes - outcome.first_day.sizes
    assert (lost[-1], lost.sum(), lost.argmax()) == (pytest.approx(-200), pytest.approx(0), 3)
    assert outcome.counts[1] == pytest.approx(outcome.first_day.counts, rel=1e-3)
    assert outcome.counts[-1].sum(axis=0) == pytest.approx(outcome.first_day.sizes, rel=0.02)
    named = run(open={"Lake": 300}, site={"Lake": "S003"}, to={"S000": ["Lake"]}, room=1.5)
    assert named.moves["to_id"].tolist() == ["Lake"]


@pytest.mark.parametrize(
    ("actions", "remedy"),
    [
        ({"reserve": 52}, "0.52 for 52%"),
        ({"reserve": 0.5, "reserve_from": 1990}, "Choose a year from 2001"),
        ({"open": {"Lake": 300}}, "no site"),
        ({"open": {"S001": 300}, "site": {"S001": "S000"}}, "cannot be called"),
        ({"open": {"Lake": 300}, "site": {"Lake": "-118,34"}}, "latitude first"),
        ({"replace": {"Lake": ["S000"]}, "close": ["S000"]}, "two actions"),
        (
            {"replace": {"Lake": ["S000"]}, "starts": {"Lake": 2004}, "to": {"S001": ["Lake"]}},
            "Open it sooner",
        ),
    ],
)
def test_a_bad_action_names_its_remedy(actions, remedy):
    with pytest.raises(ScenarioError, match=remedy):
        run(**actions)


def test_seats_cannot_be_reserved_without_a_count_of_low_income():
    city = town()
    with pytest.raises(ScenarioError, match="Add a column of low-income"):
        run(replace(city, schools=replace(city.schools, extras={})), reserve=0.5)
