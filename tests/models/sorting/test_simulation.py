import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash.catalog import load
from segdash.errors import EstimationError, InputError
from segdash.measures import dissimilarity
from segdash.models.sorting import (
    ResponseMatrix,
    WhatIf,
    calibrated_city,
    estimated_city,
    long_run,
    process_of,
    race_blind_sets,
    simulate_sorting,
)
from segdash.panels import from_table
from segdash.readers import ReadOptions
from tests.support.movers import RACES, RESPONSES, sorting_flows


def city_of(responses=RESPONSES, **flows):
    matrix = ResponseMatrix(RACES, np.array(responses, dtype=float), np.zeros((3, 2)))
    return estimated_city(sorting_flows(**{"months": 14} | flows), matrix)


CITY = city_of()


def slow_step(city, counts, cost_scale):
    """Eq. 15 and 16, origin by destination, then footnote 11."""
    shares = counts / counts.sum(axis=0)
    following = np.zeros_like(counts)
    for r, residents in enumerate(counts):
        cost = cost_scale * city.moving_cost[r]
        v = (
            city.valuations[r]
            - city.outside[r]
            + city.responses.beta[r] @ (shares - city.anchor)[1:]
        )
        for k, leaving in enumerate(residents):
            options = math.exp(v[k]) + sum(math.exp(each - cost) for each in v) + math.exp(-cost)
            following[r, k] += leaving * math.exp(v[k]) / options
            for j in range(len(v)):
                following[r, j] += leaving * math.exp(v[j] - cost) / options
        following[r] *= city.counts[r].sum() / following[r].sum()
    return following


@given(st.integers(0, 10**6), st.floats(0, 3), st.floats(-10, 10))
def test_the_fast_step_is_equation_16_and_conserves_each_group(seed, cost_scale, strength):
    city = city_of(strength * RESPONSES, units=7, months=3)
    counts = np.random.default_rng(seed).lognormal(5, 2, (3, 7))
    found = process_of(city, WhatIf(cost_scale=cost_scale)).step(counts)
    np.testing.assert_allclose(found, slow_step(city, counts, cost_scale), rtol=1e-10)
    np.testing.assert_allclose(found.sum(axis=1), city.counts.sum(axis=1))


def test_the_most_extreme_responses_do_not_overflow():
    extreme = {
        (group, share): 100 if group == share else -100 for group in RACES for share in RACES[1:]
    }
    for scale in (0, 3):
        counts = simulate_sorting(CITY, WhatIf(extreme, revalue=True, cost_scale=scale)).counts
        np.testing.assert_allclose(counts[-1].sum(axis=1), CITY.counts.sum(axis=1))


def test_with_no_cost_and_everyone_race_blind_the_city_all_but_settles_in_one_step():
    city = city_of(units=224)
    blind, seeing = (simulate_sorting(city, WhatIf(blind=b, cost_scale=0)) for b in (RACES, ()))
    assert blind.turnover[1].sum() < 0.01 * blind.turnover[0].sum()
    assert seeing.turnover[1].sum() > 0.1 * seeing.turnover[0].sum()
    assert blind.in_flux()[[0, 2]].tolist() == [224, 0]


def test_revaluing_takes_the_composition_term_out():
    process = process_of(CITY, WhatIf(blind=("black",), revalue=True))
    gaps = process.base[1] - (CITY.valuations[1] - RESPONSES[1] @ CITY.anchor[1:])
    assert np.ptp(gaps) < 1e-12
    np.testing.assert_allclose(
        process_of(CITY, WhatIf(blind=("black",))).base[1], CITY.valuations[1]
    )


def test_full_integration_starts_with_no_segregation_and_the_same_sizes():
    path = simulate_sorting(CITY, WhatIf(start="integrated"), years=3)
    assert path.dissimilarity[0] == pytest.approx(0, abs=1e-12)
    np.testing.assert_allclose(path.counts[0].sum(axis=0), CITY.counts.sum(axis=0))
    table, units = path.table(), path.by_unit().query("year == 2004")
    assert table["year"].tolist() == [2001, 2002, 2003, 2004]
    others = (units["count_white"] + units["count_hispanic"]).to_numpy()
    expected = dissimilarity(units["count_black"].to_numpy(), others)
    assert table["dissimilarity_black"].iloc[-1] == pytest.approx(expected)


def test_each_race_blind_set_ends_where_its_own_run_does():
    ends = race_blind_sets(CITY, WhatIf(cost_scale=0.8), years=2)
    assert len(ends) == 8
    for blind, end in ends.items():
        path = simulate_sorting(CITY, WhatIf(blind=blind, cost_scale=0.8), years=2)
        np.testing.assert_allclose(end, path.dissimilarity[-1])


def test_an_equilibrium_is_a_fixed_point_and_a_mild_one_is_stable():
    mild = city_of(RESPONSES / 3)
    found = long_run(mild)
    assert (found.status, found.stable, found.stable_trajectory) == ("equilibrium", True, True)
    np.testing.assert_allclose(slow_step(mild, found.counts, 1), found.counts, rtol=1e-4)


def test_a_cycle_and_a_failure_to_converge_are_called_so():
    fleeing = long_run(city_of(-8 * RESPONSES), WhatIf(cost_scale=0))
    assert (fleeing.status, fleeing.cycle, fleeing.stable) == ("cycle", 2, None)
    assert "never settles" in str(fleeing)
    cut_short = long_run(CITY, max_periods=24)
    assert (cut_short.status, cut_short.stable) == ("unsettled", None)
    assert "not converged after 2 " in str(cut_short)


def panel_of(white, minority, years=(2020,)):
    rows = pd.MultiIndex.from_product([years, range(np.shape(white)[-1])], names=["year", "id"])
    counts = {"white": np.ravel(white), "minority": np.ravel(minority)}
    return from_table(pd.DataFrame(counts, index=rows).reset_index())


@pytest.mark.parametrize(("gap", "stable"), [(1.5, True), (2.6, False)])
def test_an_even_city_turns_unstable_where_theory_says(gap, stable):
    """At rest counts go as e^2v, so a half-and-half city tips once the responses differ by 2."""
    responses = ResponseMatrix(("white", "minority"), np.array([[0.0], [gap]]), np.zeros((2, 1)))
    city = calibrated_city(panel_of([500] * 8, [500] * 8), move_rate=0.3, responses=responses)
    found = long_run(city)
    assert (found.status, found.years, found.stable) == ("equilibrium", 0, stable)


@given(st.lists(st.integers(0, 5000), min_size=4, max_size=4), st.floats(0.01, 0.9))
def test_a_calibrated_city_is_at_rest_with_the_stated_move_rate(white, rate):
    city = calibrated_city(panel_of([40, *white], [0, 900, 30, 5, 2000]), move_rate=rate)
    process = process_of(city)
    np.testing.assert_allclose(process.step(city.counts), city.counts, atol=1e-7)
    monthly = process.movers(city.counts) / city.counts.sum(axis=1)
    assert 1 - (1 - monthly) ** 12 == pytest.approx(rate)


def test_an_observed_trend_is_carried_on():
    white = np.array([[1000, 1000, 1000], [1020, 1000, 980]])
    panel = panel_of(white, 3 * white[:, ::-1] * [[1], [2]], years=(2019, 2020))
    city = calibrated_city(panel, trend=True)
    yearly = 12 * (process_of(city).step(city.counts) - city.counts) / city.counts
    np.testing.assert_allclose(yearly, [[0.02, 0, -0.02], [-0.02, 0, 0.02]], atol=1e-3)
    with pytest.raises(EstimationError, match="Raise the move rate"):
        calibrated_city(panel, trend=True, move_rate=0.001)
    with pytest.raises(InputError, match="a year before 2019"):
        calibrated_city(panel, trend=True, year=2019)


def test_chicago_rests_until_a_scenario_moves_it(real_file):
    tracts = load(
        real_file("tracts/us_tracts_2000.csv"), options=ReadOptions(metro="Chicago")
    ).tracts
    city = calibrated_city(tracts)
    assert city.groups == ("white", "black", "hispanic", "asian")
    for what_if in (WhatIf(), WhatIf(blind=city.groups)):
        assert simulate_sorting(city, what_if).dissimilarity[:, 0] == pytest.approx(0.62, abs=0.006)
    np.testing.assert_allclose(process_of(city).step(city.counts), city.counts, atol=1e-6)
    assert simulate_sorting(city, WhatIf(cost_scale=0)).dissimilarity[-1, 0] > 0.9
    assert "hispanic" in city.overexplained
    # Log counts as valuations would make segregation out of nothing.
    naive = replace(city, valuations=np.log(np.maximum(city.counts, 0.5)))
    assert simulate_sorting(naive, WhatIf(blind=city.groups)).dissimilarity[-1, 0] > 0.7


@pytest.mark.parametrize(
    "changes", [{"blind": ("martian",)}, {"responses": {("black", "white"): 1}}, {"cost_scale": -1}]
)
def test_an_impossible_scenario_is_refused(changes):
    with pytest.raises(InputError):
        simulate_sorting(CITY, WhatIf(**changes))
