import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit, logit

from segdash.dynamics import find_crossings
from segdash.dynamics.curves import curves_through
from segdash.dynamics.history_step import BaselinePath, Changes, Feedback, ScenarioRun
from segdash.dynamics.policies import Rules


def course_of(shares, sizes, turnover=0.25):
    shares = np.asarray(shares, dtype=float)
    return BaselinePath.along(np.stack([1 - shares, shares], axis=1) * sizes, turnover)


def test_a_small_school_follows_the_equation_written_out():
    projected = [[0.5 + 0.01 * year, 0.5] for year in range(11)]
    baseline_path = course_of(projected, np.array([100, 1e10]))
    shifts = np.array([[np.log(1.3), 0], [0, 0]])
    run = ScenarioRun(baseline_path, baseline_path.counts[0], Feedback(2.0, 1.5), 0.25)
    share = 0.5
    for year, counts in enumerate(run.follow([Changes(shifts)] * 10)):
        usual = projected[year][0]
        draw = logit(usual + 0.01 / 0.25) - 2 * usual
        entering = expit(draw + 2 * share + 1.5 * (share - 0.5) - np.log(1.3))
        share = 0.75 * share + 0.25 * entering
        assert counts[1, 0] / counts[:, 0].sum() == pytest.approx(share, abs=1e-6)


def test_a_turned_curve_carries_every_unit_along_it_and_a_draw_only_moves_people_about():
    baseline_path = course_of(expit(np.array([-1, 0, 1, 3]) + 0.05 * np.arange(9)[:, None]), 500)
    run = ScenarioRun(baseline_path, baseline_path.counts[0], Feedback(1.0, 6.0), 0.25)
    alone, drawn = (
        np.array(list(run.follow([Changes(shifts)] * 8)))
        for shifts in (None, np.outer([0.3, 0], [0, 1, 0, 0]))
    )
    assert (alone[-1, 1] > baseline_path.counts[-1, 1]).all()
    assert drawn.sum(axis=-1) == pytest.approx(alone.sum(axis=-1))


def test_a_fall_faster_than_turnover_allows_keeps_entrants_inside_zero_and_one():
    baseline_path = course_of([[0.6], [0.2], [0.2]], 100)
    assert 0 < baseline_path.entering.min() < baseline_path.entering.max() < 1
    assert baseline_path.shares[1, 0] == pytest.approx(
        0.75 * 0.6 + 0.25 * baseline_path.entering[0, 0]
    )


@given(
    seed=st.integers(0, 100),
    gap=st.floats(-8, 14),
    change=st.sampled_from([0, -100, 3, 100]),
    draw=st.floats(-4, 2.4),
    rules=st.sampled_from([None, Rules(closed=0), Rules(paired=((0, 1),)), Rules(band=(0.4, 0.6))]),
)
def test_each_group_keeps_to_its_total_whatever_is_changed(seed, gap, change, draw, rules):
    rng = np.random.default_rng(seed)
    shares = expit(rng.normal(0, 2, 12) + rng.normal(0.04, 0.05, (7, 12)).cumsum(axis=0))
    baseline_path = course_of(shares, rng.uniform(50, 900, 12))
    shifts = np.outer([draw, 0], np.arange(12) < 3)
    run = ScenarioRun(
        baseline_path, baseline_path.counts[0], Feedback(gap, change, anew=True), 0.25
    )
    counts = np.array(list(run.follow([Changes(shifts, rules)] * 6)))
    assert counts.min() >= 0
    assert counts.sum(axis=-1) == pytest.approx(baseline_path.counts[1:].sum(axis=-1))


@given(st.floats(0.01, 0.99), st.floats(0.01, 0.99), st.floats(-20, 30))
def test_a_small_units_curve_is_a_logistic_through_its_point(share, entering, gap):
    curve = curves_through(np.array([share]), np.array([entering]), gap, 0.25)
    found = find_crossings(curve)
    assert expit(logit(entering) + gap * (found.share - share)) == pytest.approx(found.share)
    assert found.oscillating.tolist() == (0.75 + 0.25 * found.slope < -1).tolist()
