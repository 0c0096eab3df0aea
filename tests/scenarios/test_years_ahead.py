"""The curve of a later year, the ring on a response's slider, and what a stronger response does."""

import numpy as np
import pytest

import segdash
from segdash import Scenario, TractScenario, evaluate, evaluate_tract
from segdash.scenarios.look_ahead import RESPONSE_STEP, look_ahead
from segdash.wording.look_ahead.charts import why_the_path_strays
from tests.support.panels import dataset_of
from tests.support.turnover_cities import city_with_gap

CALM = city_with_gap(1.5, 3, schools=200)
DEMO = segdash.load("demo")
RESPONSES = [{"response_white": -6}, {"response_minority": 5, "meaning": "change"}]


def school(**changes):
    return evaluate(CALM, Scenario(years=10, **changes))


def tract(**changes):
    return evaluate_tract(DEMO, TractScenario(years=10, **changes))


@pytest.mark.parametrize(
    ("place", "changes"),
    [
        *((place, each) for place in (school, tract) for each in ({}, *RESPONSES)),
        (school, {"draw_white": 0.5, "draw_years": (3, 6), "turnover": 0.4}),
        (school, {"draw_white": 0.3, "response_white": -6}),
        (school, {"responses": "published", "dynamics": "curve", "band": (0.2, 0.3)}),
        (school, {"responses": "-2,6", "dynamics": "curve", "draw_white": 1, "draw_years": (3, 6)}),
        (tract, {"households": 300, "draw_white": 0.3, "integration": 0.4}),
        (tract, {"dynamics": "curve", "households": 300}),
    ],
)
def test_each_years_curve_gives_that_years_step(place, changes):
    if "draw_years" in changes:
        changes = changes | {"draw_years": tuple(school().year + n for n in changes["draw_years"])}
    outcome = place(**changes)
    path = look_ahead(outcome).path.scenario
    for ahead in range(1, 11):
        outlook, before = outcome.outlook_in(ahead), path[ahead - 1]
        curve, band = outcome.curve_in(ahead), changes.get("band", (0, 1))
        entering = curve(np.array([before])).clip(*band).item()
        assert path[ahead] == pytest.approx(
            before + outcome.turnover * (entering - before), abs=1e-6
        )
        assert outlook.curve[50] == pytest.approx(curve(np.array([0.5])).clip(*band).item())
        assert outlook.share == path[ahead]


@pytest.mark.parametrize("place", [school, tract])
def test_a_later_curve_has_the_scenarios_gap_and_has_drifted(place):
    outcome = place(response_white=-3, response_minority=2, meaning="change")
    first, last = (outcome.outlook_in(ahead).curve for ahead in (1, 10))
    assert np.diff(np.log(last / (1 - last))) == pytest.approx(np.full(100, 0.05))
    assert first == pytest.approx(outcome.outlook.curve, abs=1e-9)
    assert np.abs(last - first).max() > 0.005


def test_a_school_has_no_curve_while_it_is_closed():
    year = school().year
    outcome = school(close=True, close_years=(year + 2, year + 3))
    assert [ahead for ahead in range(1, 11) if outcome.outlook_in(ahead) is None] == [2, 3]


def crosses_from_below(view):
    above = view.curve.curve > np.linspace(0, 1, len(view.curve.curve))
    return bool((~above[:-1] & above[1:]).any())


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize(
    ("place", "changes"),
    [
        (school, {}),
        (school, {"draw_white": 0.2}),
        (school, {"meaning": "estimate"}),
        (school, {"responses": "-1,1", "dynamics": "curve"}),
        (tract, {"responses": "-1,1", "dynamics": "curve", "meaning": "estimate"}),
    ],
)
def test_the_ring_is_the_first_notch_at_which_the_drawn_curve_tips(place, changes, side):
    start = look_ahead(place(**changes))
    ring, key = start.ring(side), ("response_white", "response_minority")[side]

    def at(value):
        return look_ahead(place(**changes | {key: value, "meaning": start.meaning}))

    away = 2 * side - 1
    if ring is None:
        assert not any(crosses_from_below(at(away * value)) for value in range(13))
        return
    assert at(ring).curve.tipping_points
    assert not at(ring - away * RESPONSE_STEP).curve.tipping_points
    assert not crosses_from_below(at(ring - away * RESPONSE_STEP))
    assert at(ring + away).ring(side) == ring


def test_a_small_school_at_rest_on_an_even_mix_tips_just_past_a_gap_of_four():
    even = dataset_of([[50, 1e7]] * 2, [[50, 1e7]] * 2)
    view = look_ahead(evaluate(even, Scenario(unit="S000", responses="-1.02,1", dynamics="curve")))
    assert (view.ring(0), view.ring(1)) == pytest.approx((-3.05, 3.0))


@pytest.mark.parametrize("key", ["response_white", "response_minority"])
@pytest.mark.parametrize("place", [school, tract])
def test_stronger_responses_from_now_on_raise_the_index(place, key):
    usual, side = place(), int(key == "response_minority")
    values = [usual.usual_responses[side] + (2 * side - 1) * more for more in (0, 1, 2, 4)]
    ends = [place(**{key: value}, meaning="change").segregation.scenario[-1] for value in values]
    assert (np.diff(ends) > 0.01).all()


def test_the_last_years_curve_points_against_the_path_less_often_than_next_years(la_all_levels):
    panel = la_all_levels.schools
    mixed = np.array(panel.units.ids)[np.abs(panel.shares[-1] - 0.5) <= 0.3]
    against = []
    for unit in mixed:
        asked = Scenario(unit=unit, years=10, meaning="change", response_white=-4)
        view = look_ahead(evaluate(la_all_levels, asked))
        start, *_, end = view.path.scenario
        curves = (view.outcome.outlook, view.curve)
        against.append([(each.destination.share - start) * (end - start) < 0 for each in curves])
        assert why_the_path_strays(view) or not against[-1][1] or abs(end - start) < 0.01
    next_years, drawn = np.mean(against, axis=0)
    assert (next_years, drawn) == pytest.approx((0.105, 0.023), abs=0.005)
