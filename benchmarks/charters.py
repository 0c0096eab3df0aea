"""Estimating school choice beside pyblp, in a simulated city of Washington's size."""

import time
from collections.abc import Callable

import numpy as np
import pyblp

from benchmarks.charters_peer import Answer, CommonCase
from segdash.demo import demo_city
from segdash.demo.charters import WASHINGTON_SIZE, simulated_market
from segdash.models.charters import Assumptions, build_market, fit_market


def timed(work: Callable[[], Answer]) -> tuple[Answer, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def main() -> None:
    city = simulated_market(demo_city().require("tracts"), 0, WASHINGTON_SIZE)
    market = build_market(city.require("schools"), city.require("tracts"), Assumptions())
    case = CommonCase(market)
    print(f"{len(market.schools)} schools, {len(case.tables[0]):,} shares, 433 tracts, 5 years")

    def peers() -> Answer:
        # The quickest settings that we found. Its defaults take over ten times as long.
        return case.pyblps(
            iteration=pyblp.Iteration("lm", {"xtol": 1e-10}, compute_jacobian=True),
            optimization=pyblp.Optimization("bfgs", {"gtol": 1e-5}),
            check_optimality="gradient",
        )

    (ours, before), (theirs, peer), (_, after) = map(timed, (case.ours, peers, case.ours))
    own = (before + after) / 2
    print(f"Ours {own:.2f} s, pyblp {peer:.1f} s: {peer / own:.1f} x as fast (target: at least 3)")
    for name, mine, other in zip(Answer._fields, ours, theirs, strict=True):
        print(f"Largest difference in {name}: {np.abs(mine - other).max():.1e}")

    start = time.process_time()
    fit = fit_market(market, Assumptions())
    terms = (fit.summary()["origin"] == "estimated").sum()
    print(f"The whole model, {terms} terms: {time.process_time() - start:.1f} s")


if __name__ == "__main__":
    main()
