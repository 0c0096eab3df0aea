"""The school model beside its peers: estimation, resampling, crossings and scale."""

import time
import tracemalloc
from functools import partial

import numpy as np
import pandas as pd
import pyfixest
from linearmodels.iv import IV2SLS
from scipy.optimize import brentq

from benchmarks.repaint import REAL_DATA
from benchmarks.timing import compare
from segdash import load
from segdash.demo.schools import demo_schools
from segdash.dynamics import City, Demand, Responses, find_crossings, floored, share_curves
from segdash.inference import PanelRegression, least_squares
from segdash.inference.fixed_effects import absorb
from segdash.models.schools import Design, estimate_demand
from segdash.models.schools.sample import draw_sample
from segdash.panels import Dataset, Panel
from segdash.scenarios.schools import Scenario, evaluate

PUBLISHED = (-1.85, 5.86)
RESAMPLES = 1000
_TIMED_RESAMPLES = 50


def regression_of(panel: Panel) -> PanelRegression:
    return draw_sample(panel, Design(amenities=False)).regression


def against_pyfixest(panel: Panel) -> None:
    """Ours starts from the panel, and builds the instrument too; the peer is handed its rows."""
    rows = regression_of(panel)
    columns = np.column_stack([rows.outcomes, rows.endogenous, rows.instruments])
    table = pd.DataFrame(columns, columns=["white", "minority", "share", "expected"])
    table = table.assign(school=rows.units, year=rows.periods)

    def peer() -> list[float]:
        formulas = (f"{group} ~ 1 | school + year | share ~ expected" for group in panel.groups)
        return [
            pyfixest.feols(each, table, vcov={"CRV1": "school"}).coef().iloc[0] for each in formulas
        ]

    def ours() -> list[float]:
        return list(least_squares(regression_of(panel), instrumented=True)[0][:, 0])

    np.testing.assert_allclose(ours(), peer(), rtol=1e-5)
    compare("Both 2SLS fits, against pyfixest", ours, peer, "target: at least 2")


def against_a_loop_of_fits(panel: Panel) -> None:
    """The peer gets its effects absorbed, not as dummies, and is timed on a part of the draws."""
    rows, rng = regression_of(panel), np.random.default_rng(0)
    columns = np.column_stack([rows.outcomes, rows.endogenous, rows.instruments])
    by_school = columns.reshape(len(np.unique(rows.units)), -1, 4)
    estimates = estimate_demand(panel, Design(amenities=False))

    def peer() -> None:
        for _ in range(_TIMED_RESAMPLES):
            drawn = by_school[rng.integers(len(by_school), size=len(by_school))].reshape(-1, 4)
            within = absorb(drawn, rows.units, rows.periods)
            for group in range(2):
                IV2SLS(within[:, group], None, within[:, 2], within[:, 3]).fit(
                    cov_type="unadjusted"
                )

    times = []
    for work in (partial(estimates.resample, RESAMPLES), peer) * 3:
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    mine, theirs = np.median(times[::2]), np.median(times[1::2]) * RESAMPLES / _TIMED_RESAMPLES
    print(
        f"{RESAMPLES:,} resamples: {mine * 1e3:.0f} ms against {theirs:.1f} s: "
        f"{theirs / mine:.0f} x (target: 100)"
    )


def against_root_searches(panel: Panel) -> None:
    """The peer looks for changes of sign on the paper's grid, and finishes each with brentq."""
    city = City.observed(panel, panel.years[-1])
    totals, beta = city.counts.sum(axis=1), np.array(PUBLISHED)

    def gap(share: float, school: int) -> float:
        own = floored(city.counts[:, school]) * np.exp(beta * (share - city.earlier_shares[school]))
        drawn = totals * own / (own + totals - city.counts[:, school])
        return float(drawn[1] / drawn.sum() - share)

    def peer() -> list[float]:
        grid, roots = np.linspace(0, 1, 101), []
        for school in range(len(city)):
            own = floored(city.counts[:, school]) * np.exp(
                np.outer(grid - city.earlier_shares[school], beta)
            )
            drawn = totals * own / (own + totals - city.counts[:, school])
            turns = np.flatnonzero(np.diff(drawn[:, 1] / drawn.sum(axis=1) > grid))
            roots += [brentq(gap, grid[at], grid[at + 1], args=(school,)) for at in turns]
        return roots

    def ours() -> int:
        return len(find_crossings(share_curves(city, Demand(Responses.linear(*PUBLISHED)))).share)

    print(f"{len(city):,} schools: we find {ours():,} crossings, and the loop {len(peer()):,}")
    compare("All crossings, against SciPy", ours, peer, "target: at least 50")


def whole_analysis(panel: Panel) -> int:
    # A copy, since results are kept by panel.
    outcome = evaluate(
        Dataset("city", "City", panel.select()), Scenario(responses="estimated", draw_white=0.2)
    )
    return len(outcome.crossings.share) + len(outcome.segregation.scenario)


def with_ten_times_the_schools() -> None:
    small, large = (partial(whole_analysis, demo_schools(1, count)) for count in (1650, 16500))
    compare(
        "Estimate, solve and project 1,650 and 16,500 schools",
        small,
        large,
        "target: at most 12",
        3,
    )
    peaks = []
    for work in (small, large):
        tracemalloc.start()
        work()
        peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
        tracemalloc.stop()
    print(
        f"Their peak memory: {peaks[0]:.0f} and {peaks[1]:.0f} MB: "
        f"{peaks[1] / peaks[0]:.1f} x (at most 12)"
    )


if __name__ == "__main__":
    los_angeles = load(REAL_DATA / "schools" / "la_county_2011_2016.csv").require("schools")
    against_pyfixest(los_angeles)
    against_a_loop_of_fits(los_angeles)
    against_root_searches(los_angeles)
    with_ten_times_the_schools()
