"""The searches under limits and rules, against every choice that there is."""

import re
from itertools import combinations

import numpy as np
import pytest

from segdash import Plan, ScenarioError, evaluate_plan, plan
from segdash.models.plans.closure_search import best_closures
from tests.support.districts import town_with_columns
from tests.support.panels import dataset_of

IDS = [f"S{number:03d}" for number in range(8)]
STARTS = [
    {},
    {"close": ["S007"]},
    {"open": {"New": 300}, "site": {"New": "S002"}, "to": {"S007": ["New"]}},
    {"compare": "white,black"},
]


def worst_burden(answer):
    parts = answer["burden"].values()
    return max(each["moved"] / each["enrolled"] for each in parts if each["moved"] > 0.05)


def scored(town, **actions):
    outcome = evaluate_plan(town, Plan(**actions))
    burden = {group: each._asdict() for group, each in outcome.burden.items()}
    return outcome.first_day.dissimilarity, worst_burden({"burden": burden})


def every_pairing(town, start):
    """Of up to two pairs, each of a school above the town's share with one below it."""
    first, second = evaluate_plan(town, Plan(**start)).first_day.counts
    above = second / second.sum() > first / first.sum()
    free = range(7 if {"close", "to"} & {*start} else 8)
    helping = [(IDS[a], IDS[b]) for a, b in combinations(free, 2) if above[a] != above[b]]
    choices = [*combinations(helping, 1), *combinations(helping, 2)]
    apart = (pairs for pairs in choices if len(set(np.ravel(pairs))) == 2 * len(pairs))
    return [scored(town, **start, pair=pairs) for pairs in apart]


@pytest.mark.parametrize(("seed", "start"), list(enumerate(STARTS)))
def test_pairs_under_a_limit_equal_brute_force(seed, start):
    town = town_with_columns(seed)
    every = every_pairing(town, start)
    asked = {"search": True, "pairs": 2, "within_miles": 50, **start}
    fairest, unlimited = min(burden for _, burden in every), min(every)[1]
    assert fairest < unlimited
    for limit in np.linspace(fairest + 1e-4, unlimited - 1e-4, 3):
        found = plan(town, **asked, max_burden=limit)
        least = min(index for index, burden in every if burden <= limit)
        assert found["after"]["dissimilarity"] == pytest.approx(least, abs=1e-9)
        assert worst_burden(found) <= limit
        assert found["optimal"]
    with pytest.raises(ScenarioError, match="No pairs can meet") as refusal:
        plan(town, **asked, max_burden=(1 + fairest) / 2)
    remedy = float(re.search(r"Allow ([\d.]+) times", str(refusal.value))[1])
    assert fairest <= remedy <= fairest + 0.016


def test_the_only_fair_pair_is_found_though_it_is_no_school_s_best():
    white, minority = [[300, 100, 10, 30]], [[30, 60, 300, 130]]
    learners = {"English learners": np.array([[150, 16, 150, 16]])}
    town = dataset_of(white, minority, extras=learners, lat=[40] * 4, lon=[-90] * 4)
    assert plan(town, search=True, pairs=1)["pairs"] == [["S000", "S002"]]
    assert plan(town, search=True, pairs=1, max_burden=1.1)["pairs"] == [["S001", "S003"]]


def test_with_reserved_seats_pairs_keep_the_limit_and_are_not_called_proved():
    town, asked = town_with_columns(1), {"search": True, "within_miles": 50, "reserve": 0.5}
    limit = worst_burden(plan(town, **asked)) - 0.02
    found = plan(town, **asked, max_burden=limit)
    assert found["pairs"]
    assert worst_burden(found) <= limit
    assert not found["optimal"]


@pytest.mark.parametrize(("seed", "start"), list(enumerate([*STARTS, {"reserve": 0.5}])))
def test_closures_under_each_limit_equal_brute_force(seed, start):
    town, every = town_with_columns(seed), []
    for close in combinations(IDS[:6], 2):
        whole = start | {"close": [*start.get("close", ()), *close]}
        every.append(evaluate_plan(town, Plan(**whole)).summary())
    upkeep = town.schools.extras["upkeep"][-1]
    savings = [upkeep @ [e["total_after"] == 0 for e in one["schools"][:8]] for one in every]
    seats = [each["capacity"] for each in every[0]["schools"]]
    savings = np.array(savings) - upkeep.sum() * sum(seats[8:]) / sum(seats[:8])
    burdens = list(map(worst_burden, every))
    most, least = np.median(burdens) + 1e-6, np.median(savings)
    for limits, kept in [
        ({"max_burden": most}, np.array(burdens) <= most),
        ({"save": {"upkeep": least}}, np.array(savings) >= least),
    ]:
        found = plan(town, search=True, closures=2, candidates=IDS[:6], **start, **limits)
        allowed = [one for one, is_kept in zip(every, kept, strict=True) if is_kept]
        best, option = min(allowed, key=lambda e: e["after"]["dissimilarity"]), found["options"][0]
        assert found["plan"] == best["plan"]
        assert option["dissimilarity"] == pytest.approx(best["after"]["dissimilarity"])
        assert option["expected_dissimilarity"] == pytest.approx(best["expected"]["dissimilarity"])
        miles = sum(
            best["miles_by_group"][g] * moved for g, moved in best["moved_by_group"].items()
        )
        assert option["miles"] == pytest.approx(miles)
        assert f"Closing {found['close'][0]} and {found['close'][1]} would" in found["headline"]


def crowded():
    """S002 is over capacity today. The others have 50, 50 and 120 spare seats."""
    extras = {"capacity": [[450, 150, 150, 420]], "upkeep": [[900, 100, 300, 200]]}
    return dataset_of(
        [[390, 50, 80, 100]],
        [[10, 50, 120, 200]],
        extras={key: np.array(values) for key, values in extras.items()},
        lat=[40, 40.01, 40.02, 40.03],
        lon=[-90] * 4,
    )


def test_a_school_may_stay_over_capacity_but_none_may_grow_past_it():
    assert plan(crowded(), search=True, closures=1)["close"] == ["S000"]
    found = plan(crowded(), search=True, closures=1, within_capacity=True)
    assert {each["close"][0] for each in found["options"]} <= {"S001", "S002"}
    for each in found["schools"]:
        assert each["total_after"] <= max(each["capacity"], each["total_before"]) + 0.5


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"closures": 1, "save": {"upkeep": 1000}}, "S000, would save 900 in Upkeep.*at most 900"),
        (
            {"candidates": ["S000"], "within_capacity": True},
            "place 230 students over capacity. Allow",
        ),
        ({"save": {"upkeep": 1}}, "pairs close no building"),
        ({"closures": 1, "save": {"roofs": 1}}, "Choose one of upkeep"),
        ({"under": {"roofs": 1}}, "one of these: upkeep; full; students"),
        ({"under": {"full": 70}}, "Write 0.7 for 70%"),
        ({"over": {"lost": 0.2}}, "no count in the five years before"),
        ({"under": {"students": 5}}, "loosen the rules"),
        ({"max_burden": 0.5}, "greater than or equal to 1"),
    ],
)
def test_a_refusal_names_its_cause_and_the_remedy(asked, words):
    with pytest.raises(ScenarioError, match=words):
        plan(crowded(), search=True, **asked)


def test_swaps_find_their_way_to_the_few_sets_within_a_limit():
    def costs(chosen):
        return sum(chosen), sum(chosen), abs(sum(chosen) - 70) / 70

    frontier = best_closures(range(30), 4, costs, most=600)
    assert not frontier.optimal
    assert [sum(each) for each in frontier.best] == [70]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({"under": {"full": 0.7}}, ["S001", "S002"]),
        ({"under": {"students": 300}}, ["S001", "S003"]),
        ({"over": {"lost": 0.2}}, ["S002"]),
        ({"over": {"upkeep": 250}, "under": {"full": 0.7}}, ["S002"]),
        ({"over": {"lost": 0.2}, "candidates": ["S000"]}, ["S000", "S002"]),
        ({"over": {"lost": 0.2}, "year": 2001}, ["S000"]),
    ],
)
def test_rules_give_the_candidates(rules, expected):
    sizes = np.array([[900, 100, 500, 100], *[[350, 125, 500, 100]] * 5, [350, 100, 300, 200]])
    extras = {"capacity": [500, 400, 600, 210], "upkeep": [900, 100, 300, 200]}
    town = dataset_of(
        sizes - 40,
        np.full((7, 4), 40),
        extras={key: np.tile(values, (7, 1)) for key, values in extras.items()},
        lat=[40, 40.01, 40.02, 40.03],
        lon=[-90] * 4,
    )
    assert plan(town, search=True, **rules)["candidates"] == expected


@pytest.mark.parametrize("asked", [{"pairs": 3}, {"closures": 1}])
def test_the_gain_means_little_in_santa_ana_but_not_in_pasadena(california, asked):
    uniform, mixed = (
        plan(california, district=name, level="elementary", search=True, **asked)
        for name in ("Santa Ana Unified", "Pasadena Unified")
    )
    assert (uniform["gain_means_little"], mixed["gain_means_little"]) == (True, False)
    assert re.search("99% of students are minority, so .* means little", uniform["headline"])
