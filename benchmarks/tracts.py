"""Tipping points for the large metros of 2000, against a direct search on a grid."""

import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats
from segdash.catalog import load
from segdash.models.tracts import Metro, MetroFit, TractEstimates
from segdash.models.tracts.sample import LARGE_METRO
from segdash.panels import Panel, from_table, to_table

FILE = Path(__file__).resolve().parents[2] / "shared" / "data" / "tracts" / "us_tracts_2000.csv"
# Coarse, which favors the direct search: it finds each tolerance to 0.125, and we do to 1e-6.
GRID = np.arange(-9, 3.1, 0.25)


def direct_tolerances(white: Counts) -> Floats:
    """Eq. 11 to 13 at each point of the grid, for one tract at a time."""
    odds = np.exp(-GRID)[:, None]
    tolerances = np.empty(len(white))
    for tract, own in enumerate(white):
        others = np.delete(white, tract)
        exits = (others / (others + own * odds)) @ (others / others.sum())
        steepest = np.diff(exits).argmax()
        tolerances[tract] = GRID[steepest : steepest + 2].mean()
    return tolerances


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def tipping_points(metro: Metro) -> Floats:
    return MetroFit(metro).points.tolerance


def against_direct_search(metros: list[Metro]) -> None:
    ours = direct = gap = 0.0
    for metro in metros:
        ours += seconds(partial(tipping_points, metro))
        start = time.process_time()
        searched = direct_tolerances(metro.counts[0])
        direct += time.process_time() - start
        gap = max(gap, np.abs(searched - tipping_points(metro)).max())
    print(f"{len(metros)} metros, {sum(map(len, metros)):,} tracts: {ours:.2f} s")
    print(f"Direct search: {direct:.1f} s, {direct / ours:.0f} x as long (target: at least 20)")
    print(f"Largest difference in a tolerance: {gap:.3f}, on a grid of {GRID[1] - GRID[0]}")


def with_ten_times_the_tracts(panel: Panel, metro: Metro) -> None:
    """In one metro, where the direct sums would take a hundred times as long."""
    rows = to_table(panel.select(units=np.isin(np.arange(len(panel.units)), metro.positions)))
    copies = [rows.assign(id=rows["id"] + str(copy)) for copy in range(10)]
    panels = [from_table(table, "tracts") for table in (rows, pd.concat(copies))]

    def whole_table(panel: Panel) -> None:
        TractEstimates(panel).table()

    turns = [[seconds(partial(whole_table, panel)) for panel in panels] for _ in range(7)]
    once, tenfold = np.median(turns, axis=0)
    print(f"{len(metro):,} tracts: {once:.3f} s; ten times as many: {tenfold:.3f} s")
    print(f"That is {tenfold / once:.1f} x the time (target: at most 12)")


def main() -> None:
    panel = load(FILE).require("tracts")
    estimates = TractEstimates(panel)
    tipping_points(next(estimates.fits()).metro)
    whole = seconds(estimates.table)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"All {len(estimates.sample.members)} metros, plain and size-adjusted: {whole:.2f} s")
    print(f"Peak memory, with reading the file: {megabytes:.0f} MB (target: under 500)")
    metros = [fit.metro for fit in estimates.fits() if len(fit.metro) >= LARGE_METRO]
    against_direct_search(metros)
    with_ten_times_the_tracts(panel, max(metros, key=len))


if __name__ == "__main__":
    main()
