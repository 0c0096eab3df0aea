"""Chooses each pair's constants on some real markets, and scores them on others.

`python -m benchmarks.pair_constants FOLDER` writes `data/history/pairs.csv`, whose method is in
`data/README.md`. The slow fits of the gaps are kept in FOLDER, and made only if they are not there.
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.repaint import REAL_DATA
from segdash import load
from segdash.arrays import Floats, Indices, Mask, evenly
from segdash.dynamics.demand import TIPPING_GAP
from segdash.dynamics.history_step import BaselinePath
from segdash.dynamics.projection import Projection, counts_along, share_limits
from segdash.dynamics.recent_past import History, shares_from
from segdash.errors import InputError
from segdash.models.history import Constants, SchoolDrift, TractDrift, constants_of, fit_gap
from segdash.models.history import large_change as large
from segdash.panels import Kind, Panel
from segdash.panels.groups import PAIRS, Pair, regroup
from segdash.resources import DATA
from segdash.scenarios.market_model import FEWEST_FOR_A_TREND
from segdash.scenarios.market_split import markets_of

TESTED = [*PAIRS[1:], ("black", "hispanic")]
SCORED = {
    "california_secondary_2003_2016": (
        *("Los Angeles", "San Diego", "Orange", "San Bernardino"),
        *("Riverside", "Sacramento", "Santa Clara", "Alameda"),
    ),
    "indiana_2005_2025": ("Marion", "Lake", "Allen", "St Joseph", "Hamilton"),
    "new_jersey_2012_2022": (),
    "chicago_1999_2017": ("",),
    "nyc_2005_2024": ("",),
}
GRIDS = {
    "schools": {
        "drift_carried": (0, 0.25, 0.5, 0.75, 1),
        "own_drift_carried": (0, 0.25, 0.5, 0.75, 1),
        "blip_undone": (0, 0.25, 0.5, 0.75, 1),
        "own_drift_kept": (0.5, 0.7, 0.85, 0.95),
        "drift_kept": (0.5, 0.8, 0.95),
    },
    "tracts": {
        "drift_kept": (0.9, 0.94, 0.96, 0.98, 1),
        "evening": (0, 0.005, 0.01, 0.015, 0.02),
        "own_drift_kept": (0.7, 0.8, 0.89, 0.93),
    },
}
HORIZONS = {"schools": (1, 3, 5, 10), "tracts": (10,)}
SCORED_YEARS = {"schools": 5, "tracts": 10}
# A constant moves only if the error, as a multiple of that of no change, falls by this much.
LEAST_GAIN = 0.002
MOST_FITTED, LARGE_METRO, FEWEST_MIXED = 500, 500, 10


class KeptProjection(Projection):
    """No constant changes these, so a search over constants works them out once."""

    log_odds, half_width = cache(Projection.log_odds), cache(Projection.half_width)


@dataclass(frozen=True, eq=False)
class Window:
    """A market's `past`, and its `later` counts by the years ahead."""

    kind: Kind
    past: History
    later: dict[int, Floats]

    @cached_property
    def positions(self) -> Indices:
        return np.flatnonzero(np.isfinite(self.past.counts[-1, 0]))

    @cached_property
    def today(self) -> Floats:
        return np.asarray(self.past.counts[-1][:, self.positions], dtype=float)

    @cached_property
    def odds(self) -> Floats:
        return np.asarray(self.past.log_odds[-1, self.positions], dtype=float)

    @cached_property
    def _usual(self) -> SchoolDrift | TractDrift:
        if self.kind == "tracts":
            return TractDrift(self.past, self.positions, constants_of("tracts"))
        return SchoolDrift(KeptProjection(self.past, self.positions), constants_of("schools"))

    def drift(self, constants: Constants) -> SchoolDrift | TractDrift:
        drift = replace(self._usual, constants=constants)
        if isinstance(self._usual, TractDrift):
            vars(drift)["_parts"] = self._usual._parts
        return drift

    @cached_property
    def outcomes(self) -> dict[int, tuple[Mask, Floats, Floats]]:
        """By the years ahead: the units large enough at both ends, and their shares at each."""
        found = {}
        for ahead, counts in self.later.items():
            ends = np.stack([self.today, counts[:, self.positions]])
            scored = (ends.sum(axis=1) >= constants_of(self.kind).smallest).all(axis=0)
            start, end = ends[:, 1, scored] / ends[..., scored].sum(axis=1)
            if (start != end).any():
                found[ahead] = scored, start, end
        return found

    def errors(self, constants: Constants) -> Iterator[float]:
        moves = self.drift(constants).moves(max(self.later))
        for ahead, (scored, start, end) in self.outcomes.items():
            shares = shares_from(self.odds + moves[ahead], self.today.sum(axis=0))[scored]
            yield float(np.abs(shares - end).sum() / np.abs(start - end).sum())

    def baseline_path(self, constants: Constants) -> BaselinePath:
        odds = self.odds + self.drift(constants).moves(max(self.later))
        return BaselinePath.along(
            counts_along(self.today, odds, self.past.growth), constants.turnover
        )

    def held(self, constants: Constants, widths: Floats) -> Iterator[Floats]:
        """The part of the outcomes within each multiple of the band, for each horizon."""
        counts, half_width = (
            self.baseline_path(constants).counts,
            self.drift(constants).half_width(max(self.later)),
        )
        for ahead, (scored, _, end) in self.outcomes.items():
            wide = np.outer(widths, half_width[ahead, scored])
            low, high = share_limits(counts[ahead][:, scored], wide, wide)
            yield ((low <= end) & (end <= high)).mean(axis=1)

    def chances(self, constants: Constants, widths: Floats) -> tuple[Floats, Mask]:
        """Of a large change, at each multiple of the errors' scale; and where one came."""
        ahead, drift = SCORED_YEARS[self.kind], self.drift(constants)
        (scored, start, end), years = self.outcomes[ahead], max(self.later)
        half_width = drift.half_width(years)
        scale = large.error_scale(
            self.past, self.positions, half_width[large.FITTED_YEARS], constants
        )
        expected = self.odds + constants.move_kept * drift.moves(years)[ahead]
        spreads = np.outer(widths, (scale * half_width[ahead])[scored])
        came = np.abs(end - start) >= large.LARGE_CHANGE
        return large.chance_of_large_change(start, expected[scored], spreads), came


@cache
def file_of(name: str) -> Panel:
    return load(REAL_DATA / "history" / f"{name}.csv.gz").panels[0]


def markets(kind: Kind, pair: Pair, *, scored: bool) -> Iterator[tuple[str, History]]:
    """Those that the constants are scored on, or else those that they are chosen on."""
    for name in SCORED if kind == "schools" else ["metro_tracts_2000_2020"]:
        file = file_of(name)
        try:
            whole = History.through(regroup(file, pair), file.years[-1])
        except InputError:
            continue
        members = markets_of(file) or {"": np.arange(len(file.units))}
        kept_back = SCORED.get(name, sorted(members)[1::2])
        for market, at in members.items():
            if (market in kept_back) == scored:
                yield f"{name} {market}", History(whole.years, whole.counts[..., at]).thinned(1)


def window(kind: Kind, market: History, kept: slice, horizons: tuple[int, ...]) -> Iterator[Window]:
    """One, if the market then had a trend of its own and was counted again."""
    past = History(market.years[kept], market.counts[kept])
    since = (market.years - past.years[-1]).astype(int).tolist()
    later = {ahead: market.counts[since.index(ahead)] for ahead in horizons if ahead in since}
    found = Window(kind, past, later)
    enough = len(found.positions) >= constants_of(kind).fewest_units
    if enough and found.today.sum(axis=1).min() >= FEWEST_FOR_A_TREND and found.outcomes:
        yield found


def windows_to_choose_on(kind: Kind, pair: Pair) -> Iterator[Window]:
    """Schools' end in every second year, with pasts of three years and of all years by turns."""
    for _, market in markets(kind, pair, scored=False):
        ends = range(3, len(market) - 2, 2) if kind == "schools" else [2]
        for turn, end in enumerate(ends):
            start = 0 if turn % 2 else max(end - 3, 0)
            yield from window(kind, market, slice(start, end), HORIZONS[kind])


def chosen_drift(kind: Kind, windows: list[Window]) -> Constants:
    """One constant at a time, from those of white and minority, until none gains enough."""

    @cache
    def error(constants: Constants) -> float:
        return float(np.mean([each for one in windows for each in one.errors(constants)]))

    best = constants_of(kind)
    while True:
        steps = [replace(best, **{key: to}) for key, grid in GRIDS[kind].items() for to in grid]  # type: ignore[arg-type]
        step = min(steps, key=error)
        if error(step) > error(best) - LEAST_GAIN:
            return best
        best = step


def chosen_widths(kind: Kind, windows: list[Window], constants: Constants) -> Constants:
    """The band that holds eight in ten, and the scale that expects the large changes that came."""
    bands = np.arange(0.4, 2, 0.05)
    held = np.mean([each for one in windows for each in one.held(constants, bands)], axis=0)
    band = round(constants.band * float(bands[np.abs(held - 0.8).argmin()]), 2)
    constants, spreads = replace(constants, band=band), np.arange(0.5, 2.1, 0.1)
    tested = [one for one in windows if SCORED_YEARS[kind] in one.outcomes]
    chances, came = map(
        np.hstack, zip(*(one.chances(constants, spreads) for one in tested), strict=True)
    )
    spread = float(spreads[np.abs(chances.sum(axis=1) - came.sum()).argmin()])
    return replace(constants, spread=round(constants.spread * spread, 2))


def score(kind: Kind, pair: Pair, constants: Constants) -> dict[str, float]:
    """On the last five years of schools, or the last census, in the markets that were kept back."""
    ahead, one = SCORED_YEARS[kind], np.ones(1)
    rows = []
    for _, market in markets(kind, pair, scored=True):
        past = slice(int((market.years <= market.years[-1] - ahead).sum()))
        for tested in window(kind, market, past, (ahead,)):
            scored, start, end = tested.outcomes[ahead]
            missed = [
                np.abs(tested.baseline_path(each).shares[-1, scored] - end).sum()
                / np.abs(start - end).sum()
                for each in (constants, constants_of(kind))
            ]
            chances, came = tested.chances(constants, one)
            rows.append([*missed, next(tested.held(constants, one))[0], chances.sum(), came.sum()])
    error, before, held, expected, seen = np.transpose(rows)
    return {
        "scored": len(error),
        "lost": int((error >= 1).sum()),
        "error": round(error.mean(), 2),
        "held": round(held.mean(), 2),
        "error_before": round(before.mean(), 2),
        "expected": round(expected.sum()),
        "seen": round(seen.sum()),
    }


def fitted_gaps(kind: Kind, pair: Pair) -> Iterator[tuple[str, float, float]]:
    """Each market's gap and its interval's lower end, drawn toward no other pair's."""
    free = replace(constants_of(kind), low90=-1e6, high90=1e6, fewest_mixed=FEWEST_MIXED)
    if kind == "tracts":
        free = replace(free, fewest_periods=3, fewest_to_tip=3)
    for name, market in markets(kind, pair, scored=False):
        count = market.counts.shape[-1]
        if len(market) >= free.fewest_periods and (kind == "schools" or count >= LARGE_METRO):
            some = History(market.years, market.counts[..., evenly(count, MOST_FITTED)])
            if not (gap := fit_gap(some, free).gap).borrowed:
                yield name, gap.gap, gap.low90


def borrowed_gap(kind: Kind, pair: Pair, folder: Path) -> dict[str, float]:
    kept = folder / f"{kind} {' '.join(pair)}.json"
    if not kept.exists():
        kept.write_text(json.dumps(list(fitted_gaps(kind, pair))))
    gaps, lows = np.array([fit[1:] for fit in json.loads(kept.read_text())]).reshape(-1, 2).T
    low, gap, high = np.percentile(gaps, [5, 50, 95]).round(1) + 0 if len(gaps) else [np.nan] * 3
    tipping = int((lows > TIPPING_GAP).sum())
    return {"gap": gap, "low90": low, "high90": high, "markets": len(gaps), "tipping": tipping}


def row_of(kind: Kind, pair: Pair, folder: Path) -> dict[str, object]:
    windows = list(windows_to_choose_on(kind, pair))
    constants = chosen_widths(kind, windows, chosen_drift(kind, windows))
    chosen = (*GRIDS["schools"], "evening", "band", "spread")
    return {
        "kind": kind,
        "first": pair[0],
        "second": pair[1],
        **borrowed_gap(kind, pair, folder),
        "fewest_mixed": FEWEST_MIXED,
        **{key: getattr(constants, key) for key in chosen},
        "windows": len(windows),
        **score(kind, pair, constants),
    }


if __name__ == "__main__":
    tried: list[tuple[Kind, Pair]] = [("schools", pair) for pair in TESTED]
    tried += [("tracts", pair) for pair in TESTED if "low_income" not in pair]
    table = pd.DataFrame(row_of(kind, pair, Path(sys.argv[1])) for kind, pair in tried)
    table.to_csv(DATA / "history" / "pairs.csv", index=False, float_format="%g")
