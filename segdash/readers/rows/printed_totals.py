"""Checks the totals that a table prints against the sums of the rows that were read."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from segdash.arrays import Floats
from segdash.readers.cells import Cells
from segdash.readers.cells.role_columns import FRACTION
from segdash.readers.cells.row_ledger import A_TOTAL, UNNAMED
from segdash.readers.headings.headed_table import Text
from segdash.readers.roles import RACES
from segdash.readers.rows.block_totals import count_ranges, few, miss
from segdash.readers.rows.filled_counts import WHITE_RANGE
from segdash.readers.rows.race_codes import meanings_of
from segdash.readers.rows.subtotals import names_all, splits

_AREAS = ("district_id", "district", "county_id", "county")
_LOST = "lost"
"""The most people that a unit which is left out can have."""
_SUMS = ["total", "white", WHITE_RANGE, _LOST]
_FEW_LOST = 0.2
_NEARLY, _SLIGHT = 0.1, 0.005
_SHARES = {name + FRACTION for name in ("white", "minority", "count")}


def check_totals(cells: Cells, units: pd.DataFrame, sums: pd.DataFrame, ids: Text) -> None:
    """`sums` are the rows that were found by their arithmetic to be totals."""
    found = [each for each in (_folded(cells, units), sums.assign(area="")) if len(each)]
    if not found or units.empty:
        return
    printed = pd.concat(found, ignore_index=True)
    printed = printed.assign(white=printed.get("white", np.nan))
    printed = printed[printed["total"] > 0].sort_values("row")
    units = units.assign(**{name: units.get(name, 0.0) for name in _SUMS})
    if (lost := ~np.isfinite(units["total"] + units["white"]).to_numpy()).any():
        most = count_ranges(units)[1][:, 0]
        units[_LOST] = np.where(lost, most, 0) if lost.mean() < _FEW_LOST else 0.0
        units.loc[lost, _SUMS[:3]] = 0.0
    if cells.kind == "tracts":
        units = units.assign(area=ids.array.take(units["unit"].to_numpy()))
    checked = [
        _compared(own, units[units["year"] == year]) for year, own in printed.groupby("year")
    ]
    if checked:
        _report(pd.concat(checked), cells)


def _folded(cells: Cells, units: pd.DataFrame) -> pd.DataFrame:
    """A row for each printed total, whatever the layout."""
    frame = cells.printed
    if frame.empty or units.empty:
        return frame[:0]
    ordered = units.sort_values("row")
    above = np.maximum(np.searchsorted(ordered["row"], frame["row"]) - 1, 0)
    undated = ordered["year"].to_numpy()[above]
    frame = frame.assign(year=np.where(frame["year"] > 0, frame["year"], undated))
    labels = [name for name in ("unit", "year", "name", *_AREAS) if name in frame]
    parts = [name for name in ("group", *splits(frame)) if name in frame]
    # Each block's total may have the same label as the last one's.
    turn = frame.groupby([*labels, *parts]).cumcount()
    frame = frame.assign(key=frame.assign(turn=turn).groupby([*labels, "turn"]).ngroup())
    folded = frame.groupby("key")[[*labels, "row"]].first()
    total, white = _by_race(frame, cells) if "group" in frame else _side_by_side(frame)
    folded = folded.assign(total=_sum(frame, total), white=_sum(frame, white))
    if "group" in frame:
        races = _sum(frame, _of_roles(frame, cells, *RACES, "minority"), by=["group"])
        given = frame.groupby("key")["total"].max() if {"count", "total"} <= set(frame) else races
        folded["total"] = folded["total"].fillna(given)
    if _SHARES & {*cells.frame, *frame}:
        folded["white"] = np.nan
    return folded.assign(area=cells.ids.array.take(folded["unit"].to_numpy()))


def _side_by_side(frame: pd.DataFrame) -> tuple["pd.Series[float]", "pd.Series[float]"]:
    nothing = pd.Series(np.nan, index=frame.index)
    parts = ["white", "minority"] if "minority" in frame else list(RACES)
    summed = frame[[part for part in parts if part in frame]].sum(axis="columns", skipna=False)
    names = [name for name in ("race_total", "total") if name in frame]
    return frame[names[0]] if names else summed, frame.get("white", nothing)


def _by_race(frame: pd.DataFrame, cells: Cells) -> tuple["pd.Series[float]", "pd.Series[float]"]:
    return _of_roles(frame, cells, "total"), _of_roles(frame, cells, "white")


def _of_roles(frame: pd.DataFrame, cells: Cells, *roles: str) -> "pd.Series[float]":
    """The counts in the rows for these groups. A row that names no group is for everyone."""
    values = list(frame["group"].unique())
    meanings = meanings_of(cells.columns, [value or "total" for value in values])
    wanted = [value for value, of in zip(values, meanings, strict=True) if of and of.role in roles]
    counts = frame.get("count", frame.get("total", pd.Series(np.nan, index=frame.index)))
    return counts[frame["group"].isin(wanted)]


def _sum(
    frame: pd.DataFrame, counts: "pd.Series[float]", by: list[str] | None = None
) -> "pd.Series[float]":
    """For each total, its row for all grades and genders, or else the sum of its rows."""
    rows = frame.loc[counts.index]
    detail = pd.Series(0, index=rows.index)
    for weight, split in enumerate(reversed(splits(rows)), start=1):
        everyone = [value for value in rows[split].unique() if not value or names_all(value)]
        detail += weight * ~rows[split].isin(everyone)
    least = detail.groupby([rows[key] for key in ("key", *(by or ()))]).transform("min")
    chosen = detail == least
    return counts[chosen].groupby(rows["key"][chosen]).sum(skipna=False)


def _compared(printed: pd.DataFrame, units: pd.DataFrame) -> pd.DataFrame:
    """One year's totals, each beside the nearest of the sums that it may be meant for."""
    total = printed["total"].to_numpy()
    scope, of_area = np.full(len(printed), ""), np.full((len(printed), len(_SUMS)), np.nan)
    for labels, sums in _area_sums(printed, units):
        new = np.isnan(of_area[:, 0]) & ~np.isnan(sums[:, 0])
        scope, of_area[new] = np.where(new, labels, scope), sums[new]
    choices = np.array([of_area, *_block_sums(printed, units)])
    least = choices[:, :, 0]
    misses = np.nan_to_num(miss(total, total, least, least + choices[:, :, 3]), nan=np.inf)
    # A block is not what a district's total is meant for, unless it matches.
    misses[1:] = np.where((scope != "") & (misses[1:] > 0.5), np.inf, misses[1:])
    ours = choices[misses.argmin(axis=0), np.arange(len(printed))]
    short = np.abs(ours[:, 0] - total) > 0.5
    near = np.abs(ours[:, 0] - total) <= _NEARLY * total
    largest = total == pd.Series(total).groupby(scope).transform("max").to_numpy()
    # Totals by level or sector, in no order, can be checked only together.
    together = abs(total[scope == ""].sum() - units["total"].sum()) <= 0.5
    whites = np.abs(ours[:, 1] - printed["white"].to_numpy()) > ours[:, 2] + 0.5
    differs = np.where(short, (largest | near) & ~(together & (scope == "")), whites)
    is_sum = near | (total >= ours[:, 0].clip(min=units["total"].max()))
    # A few units that are left out, and listed, explain what the sums then lack.
    theirs, width = printed[["total", "white"]].to_numpy(), ours[:, 2:3] * [0, 1]
    apart = miss(theirs, theirs, ours[:, :2] - width, ours[:, :2] + width + ours[:, 3:])
    slight = np.fmax(*apart.T) <= np.minimum(few(total), _SLIGHT * total)
    return printed.assign(
        ours=ours[:, 0], our_white=ours[:, 1], differs=differs, is_sum=is_sum, slight=slight
    )


def _area_sums(
    printed: pd.DataFrame, units: pd.DataFrame
) -> Iterator[tuple[NDArray[np.str_], Floats]]:
    """From the narrowest kind of area: the one that each total names, and the sums of its rows."""
    pairs = [(printed[name], units[name]) for name in _AREAS if name in printed and name in units]
    if "area" in units:
        pairs += [(printed["area"], units["area"].str[:digits]) for digits in (5, 2)]
    for own, theirs in pairs:
        labels = own.astype("str").fillna("")
        sums = units[_SUMS].groupby(theirs.astype("str")).sum().drop(index="", errors="ignore")
        yield labels.to_numpy(dtype=str), sums.reindex(labels).to_numpy()


def _block_sums(printed: pd.DataFrame, units: pd.DataFrame) -> list[Floats]:
    """The sums of all rows, of those up to the total above, and of those down to the one below."""
    units = units.sort_values("row")
    running = np.vstack([np.zeros(len(_SUMS)), units[_SUMS].fillna(0).to_numpy().cumsum(axis=0)])
    places = np.searchsorted(units["row"], printed["row"])
    blocks = np.diff(running[[0, *places, len(units)]], axis=0)
    blocks[blocks[:, 0] == 0] = np.nan
    return [np.tile(running[-1], (len(printed), 1)), blocks[:-1], blocks[1:]]


def _report(checked: pd.DataFrame, cells: Cells) -> None:
    ledger = cells.ledger
    if len(unnamed := ledger.left_out(UNNAMED)):
        strays = checked["row"].isin(unnamed) & ~checked["is_sum"]
        ledger.restate(np.setdiff1d(unnamed, checked["row"][strays]), UNNAMED, A_TOTAL)
        checked = checked[~strays]
    wrong = checked[checked["differs"]]
    if wrong.empty:
        return
    worst = wrong.sort_values(["slight", "total"], ascending=[True, False]).iloc[0]
    what, theirs, ours = "total", worst["total"], worst["ours"]
    if abs(theirs - ours) <= 0.5:
        what, theirs, ours = "white total", worst["white"], worst["our_white"]
    more = f" {len(wrong) - 1:,} more printed totals differ too." if len(wrong) > 1 else ""
    sentence = (
        f"{ledger.table.rows[worst['row']]} prints a {what} of {theirs:,.0f} for "
        f"{worst['year']}, but the rows read add up to {ours:,.0f}: they differ by "
        f"{abs(theirs - ours):,.0f}.{more}"
    )
    if wrong["slight"].all():
        ledger.note(f"Row {sentence}")
    else:
        check = "Check the rows left out, and whether the file lists all that its total covers."
        ledger.warn(f"row {sentence} {check}")
