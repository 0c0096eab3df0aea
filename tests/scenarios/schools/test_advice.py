import numpy as np
import pytest

import segdash
from segdash import Goal, evaluate, solve
from segdash.wording.schools.goals import apart_from_advice, goal_finding
from tests.support.turnover_cities import city_with_gap

SCHOOLS = range(120)
CITY = city_with_gap(
    1.5,
    4,
    schools=120,
    district=[f"D{number % 3}" for number in SCHOOLS],
    level=[("high", "middle")[number % 2] for number in SCHOOLS],
    name=[f"School {number}" + " Virtual" * (number % 5 == 0) for number in SCHOOLS],
)
START = evaluate(CITY, segdash.Scenario(years=5))
ENDING = START.school_path.baseline[-1]
STAFF_AND_EQUIPMENT = {
    "teachers",
    "bachelors",
    "masters",
    "language_staff",
    "computers",
    "online_computers",
}


def solved(low, high, **settings):
    return solve(CITY, Goal(unit=START.scenario.unit, target=(low, high), within=5, **settings))


def chance_of(scenario, low, high):
    outcome = evaluate(CITY, segdash.Scenario.from_url(scenario.query_string).updated(years=5))
    return segdash.uncertainty(outcome).chance_within(low, high)


@pytest.mark.parametrize("responses", ["history", "published"])
@pytest.mark.parametrize("target", [(0, ENDING - 0.01), (ENDING + 0.01, 1), (0, 0.1)])
def test_only_what_a_district_could_do_is_offered(target, responses):
    answers = solved(*target, responses=responses).answers
    assert answers
    for scenario in (answer.scenario for answer in answers):
        assert min(scenario.draw_white, scenario.draw_minority) >= 0
        assert max(scenario.draw_white, scenario.draw_minority) <= 0.5
        assert scenario.amenity.keys() <= STAFF_AND_EQUIPMENT
        assert all(change > 0 for change in scenario.amenity.values())
        assert (
            not {"band", "seats", "response-white", "response-minority"} & scenario.query().keys()
        )
        if scenario.partner:
            apart = int(scenario.partner[1:]) - int(scenario.unit[1:])
            assert apart % 6 == 0
            assert int(scenario.partner[1:]) % 5


def test_the_change_given_is_the_smallest_that_works_eight_times_in_ten():
    target = (0, ENDING - 0.01)
    draw = next(each for each in solved(*target).answers if each.lever.key == "draw_white")
    assert draw.reaches
    assert draw.chance == pytest.approx(chance_of(draw.scenario, *target))
    less = draw.scenario.updated(draw_white=draw.setting - 0.01)
    assert chance_of(less, *target) < 0.8 <= draw.chance


def test_a_narrow_goal_gets_the_best_chance_to_be_had():
    target = (ENDING - 0.06, ENDING - 0.03)
    solution = solved(*target)
    draw = next(each for each in solution.answers if each.lever.key == "draw_white")
    others = [
        chance_of(draw.scenario.updated(draw_white=more), *target)
        for more in np.linspace(0, 0.5, 11)
    ]
    assert not any(answer.reaches for answer in solution.answers)
    assert max(others) - 0.01 < draw.chance < 0.8
    assert "comes nearest is drawing" in goal_finding(solution)[1]


def test_a_path_just_inside_the_range_is_not_yet_likely_to_stay_there():
    solution = solved(0, ENDING + 0.002)
    assert solution.is_met_unaided
    assert solution.answers[0].chance >= 0.8 > solution.unaided_chance
    assert "is heading to be" in goal_finding(solution)[0]


def test_a_change_in_responses_is_shown_apart():
    solution = solved(ENDING + 0.01, 1)
    assert "That is not advice" in apart_from_advice(solution)
    assert not solution.table()["lever"].str.startswith("response").any()
