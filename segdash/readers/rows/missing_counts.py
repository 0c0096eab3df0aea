"""Decides which counts are missing, and gives each the bounds that its own cell allows."""

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Mask
from segdash.readers.cells.count_bounds import BLANKS, HIGH, LOW
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.roles import RACES
from segdash.readers.rows.subtotals import UNIT_YEAR

LOOSE = ":loose"
"""What the frame's name ends with for the part of a count's range that no cell put a bound on."""

COUNTED = (*RACES, "minority", "total")

_SMALL_RACE = 0.05
_NEARLY_EVERYONE = 0.8
_SMALL_UNIT = 100
_NOTHING_KNOWN = {"": np.nan, LOW: 0, HIGH: np.inf, LOOSE: np.inf}


def bounds(frame: pd.DataFrame, name: str) -> tuple[Floats, Floats, Floats]:
    """A count's least, most and loose range. Of a gap with no bounds, nothing is known."""
    values = frame[name].to_numpy()
    known = np.isfinite(values)

    def end(suffix: str, unknown: float) -> Floats:
        given = frame[name + suffix].to_numpy() if name + suffix in frame else np.array(unknown)
        return np.where(np.isnan(given), unknown, given)

    low, high = np.where(known, values, end(LOW, 0)), np.where(known, values, end(HIGH, np.inf))
    loose = end(LOOSE, np.inf) if name + LOOSE in frame else np.where(np.isinf(high), np.inf, 0)
    return low, high, np.where(known, 0, loose)


def with_blanks_read(
    frame: pd.DataFrame, has_total: bool, by_race: bool, ledger: Ledger
) -> pd.DataFrame:
    """A blank may be anything, unless there is no total to tell and it can only be a zero."""
    names = [name for name in COUNTED if name + BLANKS in frame]
    if not names:
        return frame
    blank = {name: (frame[name + BLANKS] > 0).to_numpy() for name in names}
    zeros = [] if has_total else _blank_is_zero(frame, blank, by_race)
    counted = _in_counted_unit(frame)
    empty = counted & _is_empty(frame, blank)
    frame = frame.drop(columns=[name + BLANKS for name in names])
    for name in names:
        zero = blank[name] & counted & ~empty & (name in zeros)
        frame[name + HIGH] = frame[name + HIGH].mask(blank[name] & ~zero, np.inf)
        exact = zero & (frame[name + HIGH] == frame[name + LOW])
        frame[name] = frame[name].mask(exact, frame[name + LOW])
        if zero.any():
            ledger.note(
                "There is no total, and a blank beside other races’ counts is read as zero."
            )
    ledger.record(frame["row"].to_numpy()[empty], "a grade or gender with no counts")
    return frame[~empty]


def _in_counted_unit(frame: pd.DataFrame) -> Mask:
    counts = frame[[name for name in COUNTED if name in frame]].to_numpy()
    counted = pd.Series((np.isfinite(counts) & (counts > 0)).any(axis=1), index=frame.index)
    if "grade" in frame or "gender" in frame:
        counted = counted.groupby([frame[key] for key in UNIT_YEAR]).transform("any")
    return counted.to_numpy()


def _is_empty(frame: pd.DataFrame, blank: dict[str, Mask]) -> Mask:
    """Rows with nothing but blanks, as for a grade that the school does not have."""
    empty = np.any(list(blank.values()), axis=0) & ("grade" in frame or "gender" in frame)
    for name in (name for name in COUNTED if name in frame):
        empty &= ~np.isfinite(frame[name].to_numpy())
        if name + HIGH in frame:
            empty &= ~(frame[name + HIGH] > 0).to_numpy()
    return np.asarray(empty)


def _blank_is_zero(frame: pd.DataFrame, blank: dict[str, Mask], by_race: bool) -> list[str]:
    """The races that are small, or all of them if blanks are how this table writes its zeros."""
    counts = frame[[race for race in RACES if race in frame]].replace(np.inf, np.nan)
    small = counts.sum() <= _SMALL_RACE * counts.sum().sum()
    others = [race for race in blank if race in RACES and race != "white" and blank[race].any()]
    # A sum of small races may have a blank or a bound in every row, and still be in use.
    stated = [race for race in others if counts[race].notna().any() or frame[race + HIGH].any()]
    others = others if by_race else stated
    if (counts == 0).any(axis=None):
        return [race for race in others if small[race]]
    return [*others, "white"] if others else []


def without_unreported(frame: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """Zero of every race, beside a total, means that the races were not reported."""
    races = [name for name in (*RACES, "minority") if name in frame]
    if len(races) < 2 or "white" not in frame or "total" not in frame:
        return frame
    if ledger.table.options.kind == "homes":
        # A block's few people may well all be of races that the file does not list.
        return frame
    total = frame["total"].to_numpy()
    empty = (frame["white"].to_numpy() == 0) & (total > 0)
    for race in races:
        if empty.any():
            # A suppressed race may hold everyone, but one that has no row or cell holds no one.
            values = frame[race].to_numpy()
            most = frame[race + HIGH].to_numpy() if race + HIGH in frame else values
            empty &= (values == 0) | (np.isnan(values) & ~(most > 0))
    if empty.any() and not {"minority", "other_race"} & set(races):
        unlisted = empty & _may_be_unlisted(frame, races, empty)
        empty &= ~unlisted
        if unlisted.any():
            ledger.note(
                "Rows with zero of every listed race are read as all of other races, where other "
                f"rows show as many of those: {unlisted.sum():,}, such as row "
                f"{ledger.table.rows[frame['row'].to_numpy()[unlisted.argmax()]]}."
            )
    if not empty.any():
        return frame
    ledger.note(f"Rows with a total but zero of every race are read as missing: {empty.sum():,}.")
    unknown = {race + end: gap for race in races for end, gap in _NOTHING_KNOWN.items()}
    return frame.assign(
        **{name: frame[name].mask(empty, gap) for name, gap in unknown.items() if name in frame}
    )


def _may_be_unlisted(frame: pd.DataFrame, races: list[str], empty: Mask) -> Mask:
    """A small tribal school may have none of the listed races. So may any school, where just two
    are listed and they leave out many."""
    year, total = frame["year"].to_numpy(), frame["total"].to_numpy()
    listed = frame[races].sum(axis="columns", skipna=False).to_numpy()
    reported = ~empty & np.isfinite(listed + total)
    listed, everyone = (np.where(reported, each, 0) for each in (listed, total))
    most_unlisted = pd.Series(everyone - listed).groupby(year).transform("max").to_numpy()
    partial = np.bincount(year, listed) < _NEARLY_EVERYONE * np.bincount(year, everyone)
    small = total <= np.minimum(most_unlisted, _SMALL_UNIT)
    return np.asarray(small | (partial[year] & (len(races) == 2)))
