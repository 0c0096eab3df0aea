import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from linearmodels.iv import IV2SLS

from segdash import EstimationError, InputError, estimate, estimate_spread
from segdash.inference.resampling import times_drawn
from segdash.panels import to_table
from tests.models.schools.test_estimation import on_dummies, written_out
from tests.support.panels import run_equation_2

CITY = run_equation_2(1, schools=60)
YEARS = CITY.schools.years


def on_changes(outcome, shares, instruments, controls, keys, weights=None):
    def change(part):
        return part.groupby(keys["id"]).diff()[later]

    later = keys["year"] > keys["year"].min()
    if weights is not None:
        later &= weights > 0
        weights = weights[later]
    years = pd.get_dummies(keys["year"][later].astype(str))
    exogenous = pd.concat([change(controls), years], axis=1).astype(float)
    model = IV2SLS(change(outcome), exogenous, change(shares), change(instruments), weights=weights)
    return model.fit(cov_type="clustered", clusters=pd.factorize(keys["id"][later])[0])


def test_first_differences_match_linearmodels_on_explicit_changes():
    outcomes, *parts = written_out(CITY, "linear")
    estimates = estimate(CITY, first_differences=True)
    for at, group in enumerate(estimates.iv.groups):
        peer = on_changes(outcomes[group], *parts)
        assert estimates.iv.beta[at] == pytest.approx(peer.params[["xminority", "teachers"]])
        assert estimates.iv.se[at] == pytest.approx(peer.std_errors[["xminority", "teachers"]])
    assert estimates.observations == peer.nobs


def test_a_resample_in_first_differences_is_the_fit_on_schools_drawn_again():
    outcomes, *parts, keys = written_out(CITY, "linear")
    times = times_drawn(np.random.default_rng(5), 1, 60)[0][pd.factorize(keys["id"])[0]]
    peer = on_changes(outcomes["white"], *parts, keys, weights=pd.Series(times, keys.index))
    drawn = estimate(CITY, first_differences=True).resample(1, seed=5)
    assert drawn[0, 0] == pytest.approx(peer.params[["xminority", "teachers"]])


def test_first_differences_recover_known_responses():
    estimates = estimate(run_equation_2(4, schools=1500, rho=0.7), first_differences=True)
    for effect, truth in zip(estimates.iv.effects("share"), (-1.0, 2.0), strict=True):
        assert abs(effect.beta - truth) < 3 * effect.se < 1.5


def test_a_later_base_year_is_the_fit_on_a_file_that_starts_then():
    later = estimate(replace(CITY, schools=CITY.schools.select(years=np.array(YEARS) >= YEARS[2])))
    asked = estimate(CITY, base_year=YEARS[2])
    assert (asked.base_year, asked.years) == (YEARS[2], YEARS[5:])
    assert asked.iv.beta == pytest.approx(later.iv.beta)
    assert asked.iv.beta != pytest.approx(estimate(CITY).iv.beta)


def test_the_gaps_error_is_that_of_the_difference_of_the_logs():
    outcomes, *parts = written_out(CITY, "linear")
    peer = on_dummies(outcomes["minority"] - outcomes["white"], *parts)
    first = estimate_spread(CITY).iloc[0]
    assert first["gap"] == pytest.approx(first["minority"] - first["white"])
    assert first["gap_se"] == pytest.approx(peer.std_errors["xminority"])


def test_a_base_year_that_cannot_serve_names_those_that_can():
    with pytest.raises(EstimationError, match=f"Choose {YEARS[-5]} or earlier"):
        estimate(CITY, base_year=YEARS[-2])
    with pytest.raises(InputError, match="no year 1900"):
        estimate(CITY, base_year=1900)


def test_the_white_response_swings_with_the_base_year_in_los_angeles(la_secondary):
    spread = estimate_spread(la_secondary, amenities=False)
    white = spread[~spread["first_differences"]].set_index("base_year")["white"]
    assert white[[2003, 2005, 2009]].tolist() == pytest.approx([0.74, -0.31, -6.0], abs=0.005)
    assert set(spread["schools"]) == {414}


def test_the_command_takes_both_options_and_lists_the_spread(cli, tmp_path):
    to_table(CITY.schools).round({"white": 0, "total": 0}).to_csv(tmp_path / "a.csv", index=False)
    run = cli(
        *("estimate", tmp_path / "a.csv", "--json", "--spread", "--first-differences"),
        *("--base-year", YEARS[1]),
    )
    found = json.loads(run.out)
    row = next(r for r in found["spread"] if r["first_differences"] and r["base_year"] == YEARS[1])
    assert (found["base_year"], found["iv"]["white"]["beta"]) == (YEARS[1], row["white"])
    assert "Leave out" in cli("estimate", tmp_path / "a.csv", "--spread", "--form", "spline").err
