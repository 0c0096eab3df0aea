from itertools import combinations

import numpy as np
import pytest

from segdash import Plan, ScenarioError, evaluate_plan, plan
from segdash.models.plans.closure_search import best_closures
from segdash.scenarios.plans.best import search_closures
from segdash.scenarios.plans.candidates import Candidates
from segdash.scenarios.plans.limits import Limits
from tests.support.districts import two_districts
from tests.support.panels import dataset_of


@pytest.mark.parametrize(
    ("district", "schools", "optima"),
    [
        ("Pasadena Unified", 18, (0.4449, 0.3504, 0.3284)),
        ("Long Beach Unified", 53, (0.6207, 0.5607, 0.5317)),
        ("San Diego Unified", 118, (0.5385, 0.5117, 0.4818)),
        ("Los Angeles Unified", 454, (0.5700, 0.5609, 0.5462)),
    ],
)
def test_the_best_pairs_match_an_independent_solution(california, district, schools, optima):
    three, ten = (
        plan(california, district=district, level="elementary", search=True, pairs=most)
        for most in (3, 10)
    )
    found = [three["before"], three["after"], ten["after"]]
    assert [each["dissimilarity"] for each in found] == pytest.approx(optima, abs=1e-4)
    assert (len(ten["schools"]), three["optimal"], ten["optimal"]) == (schools, True, True)


def index_with(counts, pairs):
    """Each pair as one school, by the index's own definition."""
    counts = counts.copy()
    for first, second in pairs:
        counts[:, first] += counts[:, second]
        counts[:, second] = 0
    return np.abs(counts[0] / counts[0].sum() - counts[1] / counts[1].sum()).sum() / 2


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("most", [1, 2, 3])
def test_the_best_pairs_equal_brute_force(seed, most):
    city = two_districts(seed, schools=12, years=1)
    roster = evaluate_plan(city, Plan(district="Elm")).roster
    miles = roster.miles(np.arange(12))
    allowed = [
        pair
        for pair in combinations(range(1, 12), 2)
        if miles[pair] <= 2.5 and len(set(roster.levels[list(pair)])) == 1
    ]
    least = min(
        index_with(roster.counts, pairs)
        for count in range(most + 1)
        for pairs in combinations(allowed, count)
        if len(set(np.ravel(pairs))) == 2 * count
    )
    found = plan(city, district="Elm", search=True, pairs=most, within_miles=2.5, leave=["S000"])
    assert found["after"]["dissimilarity"] == pytest.approx(least, abs=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_the_best_closures_equal_brute_force(seed):
    city, candidates = (
        two_districts(seed, years=1),
        [f"S00{number}" for number in (0, 1, 3, 4, 7, 8)],
    )
    costs = {}
    for close in combinations(candidates, 2):
        if close != ("S007", "S008"):
            day = evaluate_plan(city, Plan(district="Elm", close=close)).first_day
            costs[close] = np.array([day.dissimilarity, day.miles.sum()])
    best = {
        one
        for one in costs
        if not any(
            (costs[other] < costs[one] - 1e-12).any() and (costs[other] <= costs[one] + 1e-12).all()
            for other in costs
        )
    }
    found = plan(city, district="Elm", search=True, closures=2, candidates=candidates)
    assert {tuple(option["close"]) for option in found["options"]} == best
    assert found["after"]["dissimilarity"] == pytest.approx(min(each[0] for each in costs.values()))
    assert found["optimal"]


@pytest.mark.parametrize("start", [{}, {"to": {"S006": ["S005"]}}, {"close": ["S006"], "v": 1}])
def test_every_set_is_scored_as_its_own_plan_is_though_a_school_has_no_place(start):
    rng = np.random.default_rng(0)
    lat, lon = np.r_[np.nan, rng.uniform(40, 40.05, 6)], np.r_[np.nan, rng.uniform(0, 0.05, 6)]
    town = dataset_of(*rng.integers(50, 300, (2, 1, 7)), lat=lat, lon=lon)
    outcome = evaluate_plan(town, Plan(**start))
    found = search_closures(outcome, 2, Candidates(), Limits())
    assert len(found.frontier.tried) >= 6
    for chosen, costs in found.frontier.tried.items():
        day = evaluate_plan(town, found.applied(outcome.plan, chosen)).first_day
        assert costs == pytest.approx((day.dissimilarity, day.miles.sum(), 0), abs=1e-9)


def test_a_search_too_large_to_finish_says_so_and_comes_close(california):
    start = evaluate_plan(california, Plan(district="Pasadena", level="elementary"))
    exact = search_closures(start, 3, Candidates(), Limits()).frontier
    cheap = best_closures(range(18), 3, lambda chosen: exact.tried.get(chosen, (0, 0, 0)), most=300)
    assert exact.optimal
    assert not cheap.optimal
    assert len(set(cheap.best) & set(exact.best)) >= 0.7 * len(exact.best)


def test_a_school_with_no_place_counts_but_is_left_out():
    city = dataset_of(
        [[90, 10, 100]], [[10, 90, 0]], lat=[40, 40.01, np.nan], lon=[-90, -90, np.nan]
    )
    found = plan(city, search=True)
    assert (found["pairs"], found["left_out"]) == ([["S000", "S001"]], ["S002"])
    assert found["after"]["dissimilarity"] == pytest.approx(0.5)


@pytest.mark.parametrize(
    "asked",
    [
        {"pairs": 0},
        {"within_miles": np.nan},
        {"closures": 9},
        {"pairs": 1, "closures": 1},
        {"leave": ["x"]},
    ],
)
def test_a_bad_search_is_refused(asked):
    with pytest.raises(ScenarioError):
        plan(two_districts(0), district="Elm", search=True, **asked)
