"""Fills in a missing count from its own bounds and from the rest of its row.

Arrays of bounds have a row for each race, and a column for each row of the frame.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices, Mask, ratio
from segdash.readers.cells.count_bounds import HIGH, LOW
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.notation.bounds import NO_END
from segdash.readers.roles import RACES
from segdash.readers.rows.missing_counts import COUNTED, LOOSE, bounds

WHITE_RANGE = "white_range"
"""The frame's name for the width of the range within which a white count was filled in."""

# A bare mark is filled in only where its row pins it as closely as "<5%" would.
_NARROW = 0.05
_MOSTLY = 0.95
# A row that misses its cell's bounds by this share of its total shows them to be misread.
_CONTRADICTION = 0.1
_WIDE = 0.1


@dataclass(frozen=True, eq=False)
class _Ranges:
    """The total comes last. `complete` tells the rows in which the races add up to it, and
    `exclusive` those in which they at least do not pass it."""

    low: Floats
    high: Floats
    loose: Floats
    complete: Mask
    exclusive: Mask


def narrowed(frame: pd.DataFrame, rounded: bool, by_race: bool) -> pd.DataFrame:
    """Narrow the bounds in each row for a grade or gender, before the rows are added up."""
    if "total" not in frame or not _has_gaps(frame):
        return frame
    for names in _sums(frame):
        ranges = _ranges(frame, names, rounded, by_race)
        ends = {LOW: ranges.low, HIGH: ranges.high, LOOSE: ranges.loose}
        for at, name in enumerate([*names, "total"]):
            absent = (frame[name].isna().to_numpy() & by_race) | ~_in_use(frame, name)
            for end, values in ends.items():
                frame = frame.assign(**{name + end: np.where(absent, np.nan, values[at])})
    return frame


def filled(frame: pd.DataFrame, rounded: bool, ledger: Ledger) -> pd.DataFrame:
    """The frame, with a row for each unit and year, without its bounds and with fewer gaps."""
    if _has_gaps(frame):
        for names in _sums(frame):
            frame = _filled(frame, names, rounded, ledger)
    spent = [name + end for name in COUNTED for end in (LOW, HIGH, LOOSE) if name + end in frame]
    return frame.drop(columns=spent) if spent else frame


def _has_gaps(frame: pd.DataFrame) -> bool:
    return not all(np.isfinite(frame[name].to_numpy()).all() for name in COUNTED if name in frame)


def _sums(frame: pd.DataFrame) -> list[list[str]]:
    """The sets of groups that each add up to the total, or to less."""
    races = [race for race in RACES if race in frame]
    halves = [name for name in ("white", "minority") if name in frame and "minority" in frame]
    return [names for names in (halves, races) if names]


def _in_use(frame: pd.DataFrame, name: str) -> Mask:
    """A count of which a whole year says nothing was not taken then."""
    year = frame["year"].to_numpy()
    return np.asarray(np.bincount(year, np.isfinite(bounds(frame, name)[1]))[year] > 0)


def _ranges(frame: pd.DataFrame, names: list[str], rounded: bool, by_race: bool) -> _Ranges:
    whole = frame if "total" in frame else frame.assign(total=np.nan)
    ends = zip(*(bounds(whole, name) for name in (*names, "total")), strict=True)
    low, high, loose = (np.array(end) for end in ends)
    for at, name in enumerate(names):
        # A race with no row, or not in use, adds nothing; the other rows show if that is so.
        absent = (frame[name].isna().to_numpy() & by_race) | ~_in_use(frame, name)
        high[at] = np.where(absent & (name != "white" or by_race), 0, high[at])
    complete, exclusive = _arithmetic(frame, names, low, high, rounded)
    gaps = np.flatnonzero((low < high).any(axis=0))
    own_low, own_high = low[:, gaps], high[:, gaps]
    least, most = _by_the_rest(own_low, own_high, complete[gaps], exclusive[gaps])
    missed = np.maximum(least - own_high, own_low - most) > _CONTRADICTION * own_low[-1] + 10
    low[:, gaps], high[:, gaps] = (
        np.clip(least, own_low, own_high),
        np.clip(most, own_low, own_high),
    )
    loose = np.minimum(loose, high - low)
    loose[:, gaps] = np.where(missed & (own_low < own_high), np.inf, loose[:, gaps])
    # A total that is the sum of its races has whatever bounds their cells state.
    loose[-1] = np.where(complete, np.minimum(loose[-1], loose[:-1].sum(axis=0)), loose[-1])
    return _Ranges(low, high, loose, complete, exclusive)


def _arithmetic(
    frame: pd.DataFrame, names: list[str], low: Floats, high: Floats, rounded: bool
) -> tuple[Mask, Mask]:
    """Whether the races add up to the total, and whether they stay within it, by each year's rows
    that have no gaps."""
    if "total" not in frame:
        return np.ones(len(frame), dtype=bool), np.ones(len(frame), dtype=bool)
    year, total = frame["year"].to_numpy(), low[-1]
    least, most = low[:-1].sum(axis=0), high[:-1].sum(axis=0)
    leeway = 0.01 * total + len(names) / 2 if rounded else 0.01

    def count(rows: Mask) -> Floats:
        return np.bincount(year, rows).astype(float)[year]

    telling = (total == high[-1]) & (total > 0) & np.isfinite(most) & (most > 0)
    exact = telling & (least == most)
    telling = np.where(count(exact) > 0, exact, telling)
    within = least <= high[-1] + leeway
    fits, told = count(telling & within & (most >= total - leeway)), count(telling)
    every_race = len(names) == len(RACES) or names == ["white", "minority"]
    complete = np.where(told > 0, fits >= _MOSTLY * told, every_race) & within
    return complete & (len(names) > 1), (count(telling & within) >= _MOSTLY * told) & within


def _by_the_rest(
    low: Floats, high: Floats, complete: Mask, exclusive: Mask
) -> tuple[Floats, Floats]:
    """The least and most that the other counts of its row leave for each."""
    least, most = np.zeros_like(low), np.full_like(high, np.inf)
    for race in range(len(low) - 1):
        others = np.arange(len(low) - 1) != race
        least[race] = np.where(complete, low[-1] - high[:-1][others].sum(axis=0), 0)
        most[race] = np.where(exclusive, high[-1] - low[:-1][others].sum(axis=0), high[-1])
    least[-1] = np.where(exclusive, low[:-1].sum(axis=0), 0)
    most[-1] = np.where(complete, high[:-1].sum(axis=0), np.inf)
    return least, most


def _filled(frame: pd.DataFrame, names: list[str], rounded: bool, ledger: Ledger) -> pd.DataFrame:
    ranges = _ranges(frame, names, rounded, by_race=False)
    names = [*names, "total"]
    missing = np.array(
        [
            frame[name].isna().to_numpy() & _in_use(frame, name)
            if name in frame
            else np.zeros(len(frame), dtype=bool)
            for name in names
        ]
    )
    rows = np.flatnonzero(missing.any(axis=0))
    low, high, loose = ranges.low[:, rows], ranges.high[:, rows], ranges.loose[:, rows]
    values = _within(low, high, ranges.complete[rows], ranges.exclusive[rows])
    usable = (loose <= _NARROW * low[-1]) & (high < NO_END / 2)
    # A unit whose very size is a guess has no share worth keeping.
    usable &= (low == high) | (usable[-1] & (high[-1] - low[-1] < np.maximum(values[-1], 1)))
    usable &= missing[:, rows]
    frame = frame.copy(deep=False)
    for at, name in enumerate(names):
        if usable[at].any():
            counts = frame[name].to_numpy().copy()
            counts[rows[usable[at]]] = values[at, usable[at]]
            frame[name] = counts
    width = np.where(usable, high - low, 0)
    _note(frame, names, rows, usable & (values[-1] > 0), (low, values, high), ledger)
    if "total" not in frame:
        _warn_of_width(frame, names[:-1], width[:-1].sum(), ledger)
    if width[0].any() and names[0] in ("white", "minority"):
        frame[WHITE_RANGE] = np.bincount(rows, width[0], minlength=len(frame))
    return frame


def _warn_of_width(frame: pd.DataFrame, races: list[str], width: float, ledger: Ledger) -> None:
    """With no total to fit, the errors of many estimates do not cancel: small races are high."""
    everyone = np.nansum(frame[races].to_numpy())
    if width > _WIDE * everyone:
        ledger.warn(
            f"there is no total, and the suppressed counts leave the sum of {everyone:,.0f} "
            f"uncertain by {width / 2:,.0f} either way. A file with totals, or one that is not "
            "divided by grade or gender, would be more exact."
        )


def _within(low: Floats, high: Floats, complete: Mask, exclusive: Mask) -> Floats:
    """The middle of each range, moved as far as it takes for the races to fit their total."""
    width = np.where(np.isfinite(high), high - low, 0)
    room = ratio(low[-1] - low[:-1].sum(axis=0), width[:-1].sum(axis=0))
    part = np.where(complete, room, np.where(exclusive, np.minimum(room, 0.5), 0.5))
    part = np.where((width[-1] > 0) | np.isnan(part), 0.5, np.clip(part, 0, 1))
    values = low + part * width
    # Only the first count may round up, so that the sum cannot pass the total.
    values = np.vstack([np.round(values[:1]), np.floor(values[1:])]).clip(low, high)
    summed = values[:-1].sum(axis=0)
    total = np.where(complete, summed, np.maximum(values[-1], values[:-1].max(axis=0)))
    values[-1] = total.clip(low[-1], high[-1])
    return np.asarray(values)


def _note(
    frame: pd.DataFrame,
    names: list[str],
    rows: Indices,
    usable: Mask,
    ends: tuple[Floats, Floats, Floats],
    ledger: Ledger,
) -> None:
    low, values, high = ends
    numbers = ledger.table.rows[frame["row"].to_numpy()[rows]]

    def example(cells: Mask) -> tuple[str, tuple[int, int]]:
        race, row = map(int, np.argwhere(cells)[0])
        name = names[race].replace("_race", " races")
        return f"{cells.sum():,}, such as {name} for the unit in row {numbers[row]}", (race, row)

    ledger.fills |= bool(usable.any())
    if (exact := usable & (low == high)).any():
        words, at = example(exact)
        ledger.note(
            "Blank or suppressed counts that the rest of their row determines are filled in: "
            f"{words}, which is {values[at]:,.0f}."
        )
    if (bounded := usable & (low < high)).any():
        words, at = example(bounded)
        ledger.note(
            "Suppressed counts with bounds are estimated, at the middle or else to fit the total: "
            f"{words}, which is from {low[at]:,.0f} to {high[at]:,.0f} and is read as "
            f"{values[at]:,.0f}."
        )
