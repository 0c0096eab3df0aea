"""Folds the rows for each race, gender or grade into one row for each unit and year.

While rows are added up, a count that is suppressed is held as infinity and one whose row is absent
as NaN. The first then spoils every sum that it is in, and the second none.
"""

import re

import numpy as np
import pandas as pd

from segdash.arrays import Indices
from segdash.readers.cells.count_bounds import BLANKS, BOUNDED, HIGH, LOW
from segdash.readers.cells.percentages import are_percentages
from segdash.readers.cells.role_columns import FRACTION
from segdash.readers.cells.row_ledger import NO_RACE, Ledger
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.headings.vocabulary import WITH_ISLANDERS
from segdash.readers.roles import COUNTS, RACES
from segdash.readers.rows.missing_counts import LOOSE
from segdash.readers.rows.race_codes import read_races
from segdash.readers.rows.subtotals import UNIT_YEAR, is_all, refuse_overlaps, sizes_of, splits

WHOLE_TOTAL = "whole_total"
"""The frame's name for a unit's total that is written on each of its rows, and not to be added."""

_ADDING = (*COUNTS, "lunch", "english_learners", "teachers")
_ENDS = (LOW, HIGH, BLANKS)


def with_roles(frame: pd.DataFrame, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    """Give each row the `role` of the group that it counts, and drop the rows of other groups."""
    group = frame["group"].cat.remove_unused_categories()
    codes = group.cat.codes.to_numpy()
    sizes = np.bincount(codes, sizes_of(frame)).astype(float)
    meanings = read_races(columns, list(group.cat.categories), sizes)

    def each_row(field: str) -> "pd.Series[str]":
        values = [getattr(meaning, field) if meaning else "" for meaning in meanings]
        return pd.Series(pd.Categorical(values).take(codes), index=frame.index)

    if "gender" not in frame and any(meaning and meaning.gender for meaning in meanings):
        frame = frame.assign(gender=each_row("gender"))
    frame = frame.assign(role=each_row("role"), part=each_row("part"))
    # "White" beside "White, not Hispanic" is the same people counted less well.
    ranks = [meaning.rank if meaning else 0 for meaning in meanings]
    rank = pd.Series(np.take(ranks, codes), index=frame.index)
    best = rank.groupby([frame[key] for key in ("year", "role", "part")]).transform("min")
    unused = ((frame["role"] == "") | (rank > best)).to_numpy()
    if (wider := frame["part"] == WITH_ISLANDERS).any():
        part = (frame["role"] == "asian") & ~wider & (sizes_of(frame) > 0)
        unused = (
            unused
            | (wider & part.groupby([frame[key] for key in UNIT_YEAR]).transform("any")).to_numpy()
        )
    ledger.record(frame["row"].to_numpy()[unused], NO_RACE)
    return frame[~unused].drop(columns="group")


def spread_races(frame: pd.DataFrame) -> pd.DataFrame:
    """Turn a row for each race into a column for each."""
    of_total = "count" + FRACTION in frame and "total" in frame and _is_constant(frame, "total")
    if "count" not in frame and not of_total:
        frame = frame.rename(columns={"total" + end: "count" + end for end in ("", *_ENDS)})
    measure = "count" if "count" in frame else "count" + FRACTION
    keys = [*UNIT_YEAR, *splits(frame)]
    ends = [end for end in ("", *_ENDS) if measure + end in frame]
    counts = frame[[measure + end for end in ends]].set_axis(ends, axis="columns")
    counts = counts.fillna({"": np.inf, HIGH: np.inf})
    spread = counts.groupby([frame[key] for key in (*keys, "role")]).sum().unstack("role")
    unit = measure.removeprefix("count")
    names = {
        (end, role): role + unit + end
        for end, role in spread.columns.to_flat_index().to_numpy()
        if (role in BOUNDED or not end) and role + unit != "total" + FRACTION
    }
    spread = spread[list(names)].set_axis(list(names.values()), axis="columns")
    spent = ["role", "part", "total" + FRACTION, *spread.columns]
    spent += ["count" + unit + end for unit in ("", FRACTION) for end in ("", *_ENDS)]
    rest = frame.drop(columns=spent, errors="ignore").groupby(keys).first()
    return rest.join(spread).reset_index()


def with_shares(frame: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """One column may hold the total as a count, and the races as parts of it."""
    counts = frame.filter([*RACES, "total"]).replace(np.inf, np.nan)
    races = [counts[race].to_numpy() for race in RACES if race in counts]
    if not races or "total" not in counts or not are_percentages(races, counts["total"].to_numpy()):
        return frame
    ledger.note("The races’ numbers are parts of the total, not counts.")
    scale = 100 if (np.array(races) > 1).any() else 1
    own = [name for name in frame.columns if name.partition(":")[0] in RACES]
    shares = {re.sub(r"(?=:)|$", FRACTION, name, count=1): frame[name] / scale for name in own}
    return frame.drop(columns=own).assign(**shares)


def repeats_total(frame: pd.DataFrame, by_race: bool) -> bool:
    """Whether "total" is the unit's own, written on the row for each of its grades or genders."""
    if not splits(frame) or "total" not in frame or not _is_constant(frame, "total"):
        return False
    if by_race:
        return True
    races = frame[[race for race in RACES if race in frame]].sum(axis="columns")
    units = frame.assign(races=races).groupby(UNIT_YEAR)
    summed, total = units["races"].sum(), units["total"].first()
    fits = ((summed - total).abs() <= 0.02 * total) & (units["races"].max() < summed)
    return bool(fits[units.size() > 1].mean() > 0.8)


def add_up(frame: pd.DataFrame, by_race: bool, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    """One row for each unit and year: its row for all grades and genders, or else their sum."""
    numeric = list(frame.select_dtypes(float).columns)
    if frame.duplicated(UNIT_YEAR).any():
        everyone = {split: is_all(frame, split) for split in splits(frame)}
        if "grade" in everyone:
            refuse_overlaps(frame, everyone["grade"], columns)
        # Of the subtotals that a unit has, the one with the fewest rows is the least suppressed.
        detail = sum((2 if split == "grade" else 1) * ~rows for split, rows in everyone.items())
        words = " and ".join(splits(frame))
        ledger.note(f"The rows for each {words} are added up, where no row gives their total.")
        units = frame.groupby(UNIT_YEAR, sort=False)
        unit = units.ngroup().to_numpy()
        _warn_of_names(frame, unit.astype(np.intp), columns, ledger)
        folded = units[[name for name in frame if name not in (*numeric, *UNIT_YEAR)]].first()
        for name in numeric:
            counted = name.partition(":")[0].removesuffix(FRACTION) in PEOPLE
            values = frame[name].fillna(np.inf) if counted and not by_race else frame[name]
            level = pd.Series(np.where(values.isna(), 9, detail), index=frame.index)
            chosen = values.where(level == level.groupby(unit).transform("min")).groupby(unit)
            if not counted and _is_constant(frame, name):
                folded[name] = chosen.first().to_numpy()
            elif name.partition(":")[0] in _ADDING:
                folded[name] = chosen.sum(min_count=1).to_numpy()
            else:
                folded[name] = chosen.first().where(chosen.count() == 1).to_numpy()
        frame = folded.reset_index()
    frame = frame.drop(columns=splits(frame)).rename(columns={WHOLE_TOTAL: "total"})
    if by_race:
        frame = _fill_absent(frame, ledger)
    counts = [
        name for name in frame.select_dtypes(float).columns if not name.endswith((HIGH, LOOSE))
    ]
    return frame.assign(**{name: frame[name].replace(np.inf, np.nan) for name in counts})


def _warn_of_names(frame: pd.DataFrame, unit: Indices, columns: Columns, ledger: Ledger) -> None:
    """Rows with different names are more likely two schools than two grades of one."""
    if "name" not in frame:
        return
    names = frame["name"].astype("category")
    named = np.flatnonzero((names != "").to_numpy() & names.notna().to_numpy())
    codes, first = names.cat.codes.to_numpy(), np.zeros(unit.max() + 1, dtype=np.intp)
    first[unit[named[::-1]]] = named[::-1]
    if len(other := named[codes[named] != codes[first[unit[named]]]]):
        pair = [first[unit[other[0]]], other[0]]
        rows = columns.table.rows[frame["row"].to_numpy()[pair]]
        ledger.warn(
            f'rows {rows[0]} and {rows[1]} have one id and are added up, but are named "'
            f'{names.iloc[pair[0]]}" and "{names.iloc[pair[1]]}". If they are different schools, '
            "name the column that tells them apart with --column district_id=HEADING."
        )


def _is_constant(frame: pd.DataFrame, name: str) -> bool:
    return bool(frame.groupby(UNIT_YEAR)[name].nunique().max() <= 1)


def _fill_absent(frame: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """Many offices print no row for a count of zero. One that prints zeros has left a gap."""
    races = [name for name in (*RACES, "minority") if name in frame]
    counts = frame[races].to_numpy()
    absent = np.isnan(counts) & ~np.isnan(counts).all(axis=1, keepdims=True)
    if "total" in frame:
        listed = np.nansum(counts[:, [name in RACES for name in races]], axis=1)
        absent &= ~(listed < frame["total"].to_numpy())[:, None]
    elif (counts == 0).sum() > absent.sum():
        absent &= np.array([name != "white" for name in races])
    if absent.any():
        ledger.note("Where a school or tract has no row for a race, that count is read as zero.")
    return frame.assign(**dict(zip(races, np.where(absent, 0, counts).T, strict=True)))
