"""`dynamics=curve`: the chosen unit follows its own curve, and the rest the paper's dynamics."""

import io

import numpy as np
import pandas as pd
import pytest

import segdash
from segdash import Scenario, ScenarioError, TractScenario, evaluate, evaluate_tract
from segdash.panels import to_table
from segdash.scenarios.schools.uncertainty import response_samples
from segdash.web.pages.response_estimates import Specification
from tests.support.cities import city_of, slow_curve, straight
from tests.support.panels import drifting_city

CITY = drifting_city(7, schools=60)
DEMO = segdash.load("demo")
PUBLISHED = straight(-1.85, 5.86)
AT = int(np.abs(CITY.schools.shares[-1] - 0.5).argmin())
SCHOOL = Scenario(unit=CITY.schools.units.ids[AT], responses="published", dynamics="curve", years=8)
TODAY = city_of(*CITY.schools.counts[-1], earlier=CITY.schools.shares[-2])


def walk(share, turnover, yearly_curves):
    path = [share]
    for curve in yearly_curves:
        path.append((1 - turnover) * path[-1] + turnover * curve(path[-1]))
    return path


def curve_of(city=TODAY, at=AT, appeals=PUBLISHED, draw=0.0, band=(0, 1)):
    shifts = np.zeros_like(city.counts)
    shifts[0, at] = np.log1p(draw)
    return lambda share: np.clip(slow_curve(city, at, appeals, share, shifts), *band)


def path_of(**changes):
    return evaluate(CITY, SCHOOL.updated(**changes)).school_path.scenario


@pytest.mark.parametrize(
    ("changes", "turnover", "curves"),
    [
        ({}, 1 / 6, [curve_of()] * 8),
        ({"turnover": 1}, 1, [curve_of()] * 8),
        ({"draw_white": 0.3, "turnover": 0.4}, 0.4, [curve_of(draw=0.3)] * 8),
        ({"response_minority": 2}, 1 / 6, [curve_of(appeals=straight(-1.85, 2))] * 8),
        (
            {"draw_white": 0.5, "draw_years": (2013, 2015)},
            1 / 6,
            [curve_of()] * 2 + [curve_of(draw=0.5)] * 3 + [curve_of()] * 3,
        ),
        (
            {"band": (0.2, 0.3), "band_years": (2011, 2014)},
            1 / 6,
            [curve_of(band=(0.2, 0.3))] * 4 + [curve_of()] * 4,
        ),
    ],
)
def test_a_school_walks_its_own_fixed_curve(changes, turnover, curves):
    assert path_of(**changes) == pytest.approx(walk(TODAY.shares[AT], turnover, curves))


def test_a_pair_walks_the_curve_of_the_two_as_one():
    other = int(TODAY.shares.argmax())
    both, now, earlier = [AT, other], TODAY.counts.copy(), TODAY.earlier_shares.copy()
    earlier[AT] = np.average(earlier[both], weights=now[:, both].sum(axis=0))
    now[:, AT] += now[:, other]
    pooled = city_of(*np.delete(now, other, axis=1), earlier=np.delete(earlier, other))
    at = AT - (other < AT)
    expected = walk(pooled.shares[at], 1 / 6, [curve_of(pooled, at)] * 8)
    path = path_of(partner=CITY.schools.units.ids[other])
    assert path[0] == TODAY.shares[AT]
    assert path[1:] == pytest.approx(expected[1:])


def test_a_closed_school_has_no_share():
    path = path_of(close=True, close_years=(2014, 2030))
    assert path[:4] == pytest.approx(path_of()[:4])
    assert np.isnan(path[4:]).all()


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"draw_white": 0.5, "draw_years": (2013, 2015), "turnover": 0.4},
        {"band": (0.2, 0.3)},
        {"partner": "S001"},
        {"close": True},
    ],
)
def test_the_indices_and_other_schools_are_the_papers_at_that_turnover(changes):
    own = SCHOOL.updated(**changes)
    papers = own.updated(dynamics="paper", turnover=changes.get("turnover", 1 / 6))
    pd.testing.assert_frame_equal(segdash.simulate(CITY, own), segdash.simulate(CITY, papers))
    ours, theirs = (segdash.simulate(CITY, each, by_unit=True) for each in (own, papers))
    chosen = ours["id"] == own.unit
    pd.testing.assert_frame_equal(ours[~chosen], theirs[~chosen])
    shares = path_of(**changes)
    assert ours["share"][chosen].dropna().tolist() == pytest.approx(shares[np.isfinite(shares)])
    totals = evaluate(CITY, own).counts.sum(axis=-1)
    assert totals == pytest.approx(np.tile(TODAY.counts.sum(axis=-1), (9, 1)))


def test_the_band_is_that_of_each_samples_own_walk():
    outcome = evaluate(CITY, SCHOOL.updated(years=3))
    slopes = response_samples(outcome.panel, outcome.basis).slopes.reshape(-1, 2)
    ends = np.array(
        [
            walk(TODAY.shares[AT], 1 / 6, [curve_of(appeals=straight(*each))] * 3)[-1]
            for each in slopes
        ]
    )
    doubt = segdash.uncertainty(outcome)
    edges = doubt.school_path.low[-1], doubt.school_path.high[-1]
    assert edges == pytest.approx(np.quantile(ends, [0.1, 0.9]))
    assert doubt.chance_within(0, np.median(ends)) == pytest.approx(0.5)
    last = segdash.simulate(CITY, outcome.scenario, by_unit=True).query("year == 2013").iloc[AT]
    assert (last["low80"], last["high80"]) == pytest.approx(edges)


def test_assumed_responses_give_the_walk_no_band():
    doubt = segdash.uncertainty(evaluate(CITY, SCHOOL.updated(responses="-2,6")))
    assert np.isnan(doubt.school_path.low[1:]).all()
    assert np.isnan(doubt.chance_within(0, 1))


def test_solve_finds_the_least_draw_that_walks_into_the_goal():
    def end(draw):
        return walk(TODAY.shares[AT], 1 / 6, [curve_of(draw=draw)] * 6)[-1]

    top = end(0.205)
    goal = {"unit": SCHOOL.unit, "dynamics": "curve", "within": 6, "target": (0, top)}
    answers = segdash.solve(CITY, responses="-1.85,5.86", **goal).answers
    found = next(each for each in answers if each.scenario.draw_white)
    assert (found.reaches, found.scenario.dynamics) == (True, "curve")
    assert found.scenario.draw_white == pytest.approx(0.21)
    assert found.share == pytest.approx(end(0.21))


def test_the_command_prints_the_schools_walk(cli, tmp_path):
    path = tmp_path / "schools.csv"
    to_table(CITY.schools).to_csv(path, index=False)
    link = f"unit={SCHOOL.unit}&responses=published&draw-white=0.3&years=8"
    run = cli("simulate", path, "--by-unit", "--dynamics", "curve", "--scenario", link)
    rows = pd.read_csv(io.StringIO(run.out)).query("id == @SCHOOL.unit")
    expected = walk(TODAY.shares[AT], 1 / 6, [curve_of(draw=0.3)] * 8)
    assert rows["share"].tolist() == pytest.approx(expected, abs=1e-5)


TRACT = evaluate_tract(DEMO, TractScenario(responses="-2,4", dynamics="curve", years=8)).scenario


@pytest.mark.parametrize("changes", [{}, {"draw_white": 0.4, "turnover": 0.3}, {"households": 300}])
def test_a_tract_walks_its_own_curve_and_the_rest_move_as_in_the_paper(changes):
    own = TRACT.updated(**changes)
    outcome = evaluate_tract(DEMO, own)
    city, at = outcome.place.city, outcome.unit
    white, minority = city.counts[:, at] + [0, outcome.arrivals]
    curve = curve_of(city, at, straight(-2, 4), own.draw_white)
    expected = walk(minority / (white + minority), changes.get("turnover", 0.1), [curve] * 8)
    papers = own.updated(dynamics="paper")
    ours, theirs = (segdash.simulate(DEMO, each, by_unit=True) for each in (own, papers))
    chosen = ours["id"] == own.unit
    assert outcome.tract_path.scenario == pytest.approx(expected)
    assert ours["share"][chosen].tolist() == pytest.approx(expected)
    assert theirs["share"][chosen].tolist() != pytest.approx(expected)
    pd.testing.assert_frame_equal(ours[~chosen], theirs[~chosen])
    pd.testing.assert_frame_equal(segdash.simulate(DEMO, own), segdash.simulate(DEMO, papers))
    totals = outcome.counts.sum(axis=-1)
    assert totals == pytest.approx(np.tile(totals[0], (9, 1)))


@pytest.mark.parametrize(
    ("in_link", "flags", "dynamics"),
    [
        ("&dynamics=curve", (), "curve"),
        ("", ("--dynamics", "curve"), "curve"),
        ("&dynamics=curve", ("--dynamics", "paper", "--responses=-2,4"), "paper"),
    ],
)
def test_the_command_takes_a_tracts_dynamics_from_its_flag_and_else_its_link(
    cli, in_link, flags, dynamics
):
    link = f"/neighborhoods?unit={TRACT.unit}&responses=-2,4&years=8{in_link}"
    run = cli("simulate", "demo", "--by-unit", "--scenario", link, *flags)
    rows = pd.read_csv(io.StringIO(run.out), dtype={"id": str}).query("id == @TRACT.unit")
    expected = evaluate_tract(DEMO, TRACT.updated(dynamics=dynamics)).tract_path.scenario
    assert rows["share"].tolist() == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("kind", [Scenario, TractScenario, Specification])
def test_the_curve_belongs_to_the_papers_model(kind):
    assert kind(dynamics="curve").with_model(DEMO).responses == "estimated"
    with pytest.raises(ScenarioError, match="dynamics=curve belongs to the paper’s model"):
        kind(dynamics="curve", responses="history").with_model(DEMO)


@pytest.mark.parametrize("kind", ["schools", "tracts"])
def test_the_command_refuses_the_curve_with_history(cli, kind):
    run = cli("simulate", "demo", "--kind", kind, "--dynamics", "curve", "--responses", "history")
    assert run.code == 2
    assert "belongs to the paper’s model" in run.err
