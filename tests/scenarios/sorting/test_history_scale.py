from dataclasses import replace

import numpy as np
import pytest

from segdash import SortingScenario, estimate, load, simulate_sorting
from segdash.models.history import Gap
from segdash.models.sorting import process_of
from segdash.scenarios.sorting.history_scale import HistoryScale, widest_gap


def test_a_push_fades_as_in_the_history_model_at_the_gap_that_is_implied(la_secondary):
    """There, the part turnover x (1 - gap x s(1 - s)) of a push is lost in a period."""
    city = simulate_sorting(la_secondary).city
    # The history model splits its gap equally between the groups.
    halves = replace(city.responses, beta=city.responses.beta - city.responses.beta.mean())
    city = replace(city, responses=halves)
    shares = city.anchor[1]
    unit = np.abs(shares - 0.5).argmin()
    pushed = city.counts.copy()
    pushed[:, unit] += [-1, 1]

    def lost(start):
        process = replace(process_of(start), totals=pushed.sum(axis=1, keepdims=True))
        after = process.step(pushed)[:, unit]
        before = pushed[:, unit]
        return 1 - (after[1] / after.sum() - shares[unit]) / (
            before[1] / before.sum() - shares[unit]
        )

    gap = (1 - lost(city) / lost(city.with_strength(0))) / (shares[unit] * (1 - shares[unit]))
    assert gap == pytest.approx(widest_gap(city.responses), rel=0.02)
    assert gap == pytest.approx(estimate(la_secondary).history.high90, rel=0.02)


def test_the_widest_gap_is_between_the_two_groups_furthest_apart():
    responses = simulate_sorting(load(), SortingScenario(responses="published")).city.responses
    hispanic_over_asian = (9.60 - -2.23) - (-1.81 - 5.70)
    assert widest_gap(responses) == pytest.approx(2 * hispanic_over_asian)


@pytest.mark.parametrize(
    ("low", "high", "strength"), [(-1, 2, 0.25), (2, 6, 0.5), (5, 6, 0.75), (5, 12, 1), (-3, -1, 0)]
)
def test_responses_tip_only_if_history_does_and_never_grow_or_turn(low, high, strength):
    gap = Gap((low + high) / 2, low, high, turnover=0.25, periods=10, units=100)
    assert HistoryScale(8, gap, "schools").strength == strength


@pytest.mark.slow
def test_no_large_metro_runs_away_when_one_group_turns_race_blind(real_file):
    nation = load(real_file("tracts/us_tracts_2000.csv"))
    metros, sizes = np.unique(nation.tracts.units.label("metro"), return_counts=True)
    for metro in metros[(sizes >= 100) & (metros != "")]:
        for group in ("white", "black", "hispanic", "asian"):
            path = simulate_sorting(nation, SortingScenario(metro=metro, blind=(group,))).path
            assert path.crowding < 1.2, metro
            assert (path.dissimilarity[-1] < path.dissimilarity[0] + 0.02).all(), metro
