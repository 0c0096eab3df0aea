import numpy as np
import pytest

from segdash import Goal, Scenario, evaluate, rank_schools, simulate, solve
from segdash.wording.schools.goals import goal_finding
from tests.support.panels import drifting_city

CITY = drifting_city(7, schools=100)
# Links of the first version keep their search of every lever.
GOAL = Goal(v=1, responses="published").resolved(CITY)


def share_in(year, scenario):
    """By way of the scenario's link and the public function, as a user would check."""
    table = simulate(CITY, Scenario.from_url(scenario.query_string), by_unit=True)
    return table.set_index(["id", "year"]).loc[(scenario.unit, year), "share"]


@pytest.mark.parametrize(
    "aim",
    [
        {"target": (0.3, 0.45)},
        {"target": (0.85, 0.95), "within": 6},
        {"goal": "below-tipping"},
        {"target": (0, 0.01), "dynamics": "paper", "within": 4},
    ],
)
def test_each_answer_is_confirmed_by_simulating_it_and_nothing_smaller_works(aim):
    solution = solve(CITY, GOAL, **aim)
    (low, high), year = solution.range, solution.start.years[-1]
    assert any(answer.reaches for answer in solution.answers)
    for answer in solution.answers:
        share = share_in(year, answer.scenario)
        assert share == pytest.approx(answer.share)
        assert answer.reaches == (low <= share <= high)
        if answer.reaches:
            assert answer.lasts == (low <= share_in(year + 10, answer.scenario) <= high)
            assert 0 < answer.chance <= 1
            ladder = next(ladder for ladder in answer.lever.ladders if answer.setting in ladder)
            for smaller in ladder[: ladder.index(answer.setting)][::-1][::7]:
                tried = answer.scenario.updated(**answer.lever.apply(smaller), years=year - 2010)
                assert not low <= evaluate(CITY, tried).school_path.scenario[-1] <= high


def test_a_goal_already_met_needs_no_lever():
    solution = solve(CITY, GOAL, target=(0, 1))
    assert solution.answers == ()
    assert "on course" in goal_finding(solution)[0]


def test_a_goal_out_of_reach_says_why():
    heading, text = goal_finding(solve(CITY, GOAL, target=(0, 0.01), within=1))
    assert heading.startswith("No step alone")
    assert "only 17% of a school chooses anew" in text


def test_without_a_tipping_point_there_is_none_to_stay_below():
    solution = solve(CITY, GOAL, goal="below-tipping", responses="0,1")
    assert (solution.range, solution.answers) == (None, ())


@pytest.mark.parametrize("goal", [GOAL, Goal()])
def test_the_ranking_is_that_of_trying_every_school_in_turn(goal):
    start = evaluate(CITY, goal.unchanged().updated(years=10))
    city_share = start.city.counts[1].sum() / start.city.counts.sum()
    changes = {}
    for school, share in zip(start.units.ids, start.city.shares, strict=True):
        lever = "draw_minority" if share < city_share else "draw_white"
        index = evaluate(CITY, start.scenario.updated(unit=school, **{lever: 0.3})).segregation
        changes[school] = index.scenario[-1] - index.baseline[-1]
    ranked = rank_schools(CITY, goal).head(15)
    assert ranked["id"].tolist() == sorted(changes, key=changes.get)[:15]
    assert ranked["change"].to_numpy() == pytest.approx(np.sort(list(changes.values()))[:15])


def test_each_answer_names_its_lever_and_its_change():
    solution = solve(CITY, GOAL, target=(0.85, 0.95), within=6)
    levers = {answer.lever.key: answer.lever for answer in solution.answers}
    assert levers["draw_minority"].label == "Draw of minority families"
    assert levers["draw_minority"].describe(0.25) == "25% more"
    assert levers["band"].describe(0.8) == "entrants at least 80% minority"
    assert levers["amenity-teachers"].describe(-0.01) == "down 1 per 100 students"
    assert (levers["seats"].origin, levers["amenity-lunch"].origin) == ("assumed", "borrowed")
    changes = [answer.lever.describe(answer.setting) for answer in solution.answers]
    assert solution.table()["change"].tolist() == changes
