"""`Flows` from a table with a row per neighborhood, period and group."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats, Indices, Mask
from segdash.errors import InputError
from segdash.panels.flows import OUTSIDE, Flows
from segdash.panels.labels import group_labels
from segdash.panels.panel import Provenance
from segdash.panels.row_checks import CheckedRows, Locate, arranged
from segdash.panels.stayers import capped_stayers
from segdash.panels.units import Units

COLUMNS = ("id", "period", "group", "count", "inflow", "stayers")
MAX_CELLS = 20_000_000
"""Neighborhoods times periods times groups."""

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_PERIOD_FORMS = (
    rf"{_YEAR}(?:\.0)?",
    rf"{_YEAR}[-/m]?(?P<month>\d\d?)(?:[-/]\d\d?(?:[ t].*)?)?",
    rf"(?P<month>\d\d?)(?:/\d\d?)?[-/]{_YEAR}",
    rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*[-. ]+{_YEAR}",
)


def flows_from_table(
    table: pd.DataFrame, *, provenance: Provenance | None = None, locate: Locate | None = None
) -> Flows:
    """Check a table of households' flows between neighborhoods, for `estimate_sorting`.

    Parameters
    ----------
    table : DataFrame
        A row for each `id`, `period` and `group`, with `count`, `inflow` and `stayers` in
        households. The id "outside" is everywhere else. It may have `name`, `lat` and `lon`.
    provenance : Provenance, optional
        Where the data came from.
    locate : callable, optional
        Given a row's position, it returns what an error calls that row.

    Returns
    -------
    Flows
        The `flows` of a `Dataset`.

    Examples
    --------
    >>> segdash.flows_from_table(segdash.load("demo").flows.to_table()).groups
    ('white', 'black', 'hispanic', 'asian')
    """
    rows = CheckedRows(table, locate)
    rows.require("flows", COLUMNS)
    codes, names = rows.labels("id")
    ids = tuple(sorted(name for name in names if name.casefold() != OUTSIDE))
    unit = arranged(codes, names, ids)
    period, periods = _periods(rows)
    group, groups = group_labels(rows)
    # The outside option's position is -1, which makes it the last of one more unit.
    shape = (len(periods), len(groups), len(ids) + 1)
    _check_size(shape)
    cells = np.ravel_multi_index((period, group, unit), shape, mode="wrap")
    rows.refuse_repeats(cells, "id, period and group")

    def spread(values: Floats) -> Floats:
        grid = np.zeros(shape)
        grid.flat[cells] = np.nan_to_num(values)
        return grid

    inside, later = unit >= 0, period > 0
    count, inflow, stayers = (rows.counts(column) for column in COLUMNS[3:])
    rows.refuse(np.isnan(count) & inside, "count is missing", f'Only "{OUTSIDE}" may have none')
    rows.refuse(np.isnan(inflow) & later, "inflow is missing")
    rows.refuse(np.isnan(stayers) & inside & later, "stayers is missing")
    notes = _check_cover(spread(np.ones(len(table))) > 0, ids, periods, groups)
    counts, inflows = spread(count), spread(inflow)
    residents = np.where(inside & later, counts[period - 1, group, unit], np.nan)
    stayers, capped = capped_stayers(rows, stayers, residents)
    _check_groups(counts[..., :-1], groups)

    origin = provenance or Provenance()
    return Flows(
        units=_units(rows, ids, unit),
        periods=periods,
        groups=groups,
        counts=counts[..., :-1].copy(),
        inflows=inflows[..., :-1].copy(),
        stayers=spread(stayers)[..., :-1].copy(),
        outside=inflows[..., -1].copy(),
        provenance=replace(origin, notes=tuple(dict.fromkeys((*origin.notes, *capped, *notes)))),
    )


def _year_and_month(text: str) -> tuple[int, int]:
    """The month is 0 for a whole year, and -1 for text that is no period."""
    for form in _PERIOD_FORMS:
        if match := re.fullmatch(form, text.casefold()):
            year, month = int(match["year"]), match.groupdict().get("month")
            if month is None:
                return year, 0
            number = int(month) if month.isdigit() else _MONTHS.index(month) + 1
            return year, number if 1 <= number <= 12 else -1
    return 0, -1


def _periods(rows: CheckedRows) -> tuple[Indices, tuple[str, ...]]:
    codes, texts = rows.labels("period")
    year, month = np.array([_year_and_month(text) for text in texts]).T[:, codes]
    rows.refuse(month < 0, "the period is not a month or a year", "Write it as 2004-11 or 2004")
    monthly = bool((month > 0).mean() > 0.5)
    rows.refuse((month > 0) != monthly, "months and whole years are mixed", "Use one or the other")
    ticks = year * 12 + month - 1 if monthly else year
    span = range(ticks.min(), ticks.max() + 1)
    periods = tuple(f"{tick // 12}-{tick % 12 + 1:02d}" if monthly else str(tick) for tick in span)
    missing = np.flatnonzero(np.bincount(ticks - span[0]) == 0)
    if len(missing):
        more = f" and {len(missing) - 1:,} more" if len(missing) > 1 else ""
        raise InputError(
            f"The flows have a gap: the period {periods[missing[0]]}{more} between {periods[0]} "
            f"and {periods[-1]} has no rows. Lags and stayers need every period: add the missing "
            "ones, or keep only an unbroken run."
        )
    return ticks - span[0], periods


def _check_size(shape: tuple[int, int, int]) -> None:
    periods, groups, units = shape[0], shape[1], shape[2] - 1
    if groups < 2 or units < 2:
        raise InputError(
            f"The flows have {groups} group(s) in {units} neighborhood(s). Sorting needs at least "
            "two of each: check the columns id and group."
        )
    if periods * groups * units > MAX_CELLS:
        raise InputError(
            f"{units:,} neighborhoods by {periods:,} periods by {groups} groups is past the limit "
            f"of {MAX_CELLS:,} cells. Merge neighborhoods, or keep fewer periods."
        )


def _check_cover(
    given: Mask, ids: tuple[str, ...], periods: tuple[str, ...], groups: tuple[str, ...]
) -> list[str]:
    """Refuse a gap in a neighborhood or in the outside option; note what is read as zero."""
    inside, outside = given[..., :-1], given[1:, :, -1]
    if len(gaps := np.argwhere(~inside.any(axis=1))):
        period, unit = gaps[0]
        raise InputError(
            f'The flows have a gap: neighborhood "{ids[unit]}" has no rows for the period '
            f"{periods[period]}. Add them, or leave that neighborhood out of every period."
        )
    if outside.any() and len(gaps := np.argwhere(~outside)):
        period, group = gaps[0]
        raise InputError(
            f'The flows have a gap: "{OUTSIDE}" has no row for {groups[group]} in the period '
            f"{periods[period + 1]}. Add it, with an inflow of 0 if nobody left the city."
        )
    notes = []
    if absent := int((~inside).sum()):
        notes.append(f"{absent:,} rows of a group in a neighborhood are absent, and read as zero.")
    if not given[..., -1].any():
        notes.append(f'No row has the id "{OUTSIDE}", so every mover is taken to stay in the city.')
    return notes


def _check_groups(counts: Counts, groups: tuple[str, ...]) -> None:
    for group, total in zip(groups, counts[-1].sum(axis=-1), strict=True):
        if total == 0:
            raise InputError(
                f'The group "{group}" has no residents in the last period. Leave its rows out.'
            )


def _units(rows: CheckedRows, ids: tuple[str, ...], unit: Indices) -> Units:
    lat, lon = rows.numbers("lat"), rows.numbers("lon")
    rows.refuse((np.abs(lat) > 90) | (np.abs(lon) > 180), "lat or lon is not in degrees")
    name = rows.table["name"].astype("str").to_numpy() if "name" in rows.table else None
    known = pd.DataFrame({"name": name, "lat": lat, "lon": lon}).groupby(unit).last().loc[0:]
    names = tuple(text or key for text, key in zip(known["name"].fillna(""), ids, strict=True))
    return Units(ids, names, known["lat"].to_numpy(copy=True), known["lon"].to_numpy(copy=True))
