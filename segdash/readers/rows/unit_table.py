"""One table of schools or tracts, whatever its layout, with a row for each unit and year."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from segdash.arrays import Mask
from segdash.errors import InputError
from segdash.panels.panel import Kind
from segdash.panels.units import Geometry
from segdash.readers.cells import UNCODED, Cells, uncoded_rows
from segdash.readers.cells.ids import california_counties, id_heading
from segdash.readers.cells.role_columns import FRACTION
from segdash.readers.cells.row_ledger import A_PART, Fault, Ledger
from segdash.readers.cells.row_years import UNDATED
from segdash.readers.headings.census_variables import years_of_variable
from segdash.readers.headings.column_meaning import GIVEN
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.headings.requirements import no_total
from segdash.readers.headings.vocabulary import CALIFORNIA_ID
from segdash.readers.report import FileReport, row_numbers
from segdash.readers.rows import breakdowns, race_counts
from segdash.readers.rows.amenities import in_model_units
from segdash.readers.rows.checks import check_races, check_units
from segdash.readers.rows.district_ids import with_unique_ids
from segdash.readers.rows.filled_counts import WHITE_RANGE, filled, narrowed
from segdash.readers.rows.hispanic_origin import with_hispanics_apart
from segdash.readers.rows.missing_counts import with_blanks_read, without_unreported
from segdash.readers.rows.places import in_degrees, with_shapes
from segdash.readers.rows.printed_totals import check_totals
from segdash.readers.rows.repeats import without_repeats
from segdash.readers.rows.subtotals import UNIT_YEAR, splits, superseded
from segdash.readers.rows.uncounted_units import bound_remedy, list_uncounted


@dataclass(frozen=True, eq=False)
class UnitTable:
    """`frame` has `unit` (a place among `ids`), `year`, `row` (as a spreadsheet numbers it) and a
    column for each role. `remedy` tells how its suppressed counts could be used."""

    kind: Kind
    frame: pd.DataFrame
    ids: Text
    boundaries: dict[str, Geometry]
    report: FileReport
    remedy: str = ""


def to_unit_table(cells: Cells, reused_ids: bool) -> UnitTable:
    kind, columns, ledger = cells.kind, cells.columns, cells.ledger
    frame, ids = with_unique_ids(cells.frame, cells.ids, reused_ids, ledger)
    if "group" in frame:
        frame = breakdowns.with_roles(frame, columns, ledger)
    frame, cells = with_hispanics_apart(_without_faults(frame, ledger), ids, cells)
    source = _some(without_repeats(frame, ids, columns, ledger), columns)
    frame = _one_row_each(source, columns, ledger)
    people = "students" if kind == "schools" else "people"
    summed = not {"total", "minority"} & set(frame)
    frame = _some(race_counts.settle(frame, people, columns, ledger), columns)
    sums = check_units(frame, source, ids, cells)
    frame, totals = (frame[~sums] if sums.any() else frame), frame[sums]
    frame = _some(_identified(frame, ids, columns, ledger), columns)
    counted = list_uncounted(frame, source, ids, cells)
    check_races(counted, source, cells, summed)
    check_totals(cells, frame, totals, ids)
    frame = _with_areas(frame.drop(columns=WHITE_RANGE, errors="ignore"), ids, columns)
    frame = in_degrees(in_model_units(frame, kind == "schools", ledger), ledger)
    frame, boundaries = with_shapes(frame, ids, columns, ledger)
    _check_census(columns, frame)
    units = int(np.count_nonzero(np.bincount(frame["unit"])))
    report = ledger.report(kind, units, columns.uses, _totals(counted))
    frame = frame.assign(row=columns.table.rows[frame["row"].to_numpy()])
    return UnitTable(kind, frame, ids, boundaries, report, bound_remedy(ledger, any_mark=True))


def _some(frame: pd.DataFrame, columns: Columns) -> pd.DataFrame:
    if frame.empty:
        raise InputError(f"{columns.table.grid.where}: every row is faulty. Correct the file.")
    return frame


def _without_faults(frame: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """A faulty cell counts against its own year only, and not at all in a needless row."""
    for fault in ledger.faults:
        rows = frame["row"].to_numpy()
        bad = fault.rows[rows] & (fault.year is None or frame["year"].to_numpy() == fault.year)
        if bad.any():
            frame, bad = _without_closed(frame, bad, fault, ledger)
            rows, spare = frame["row"].to_numpy(), bad & superseded(frame)
            if len(needed := rows[bad & ~spare]):
                # What stands in several rows alike is a mark or a code, and no slip.
                alike = np.bincount(ledger.table.cells_at(fault.column, needed)[0]).max() > 1
                ledger.stop(needed, fault.describe(int(needed[0])), alike)
            ledger.record(rows[spare], A_PART)
            ledger.record(needed, fault.reason)
            frame = frame[~bad]
    return frame


def _without_closed(
    frame: pd.DataFrame, bad: Mask, fault: Fault, ledger: Ledger
) -> tuple[pd.DataFrame, Mask]:
    """A unit with words such as "Closed" in place of all of a year's counts is no fault."""
    counts = frame.filter([name + unit for name in PEOPLE for unit in ("", FRACTION)])
    units = [frame[key] for key in UNIT_YEAR]
    empty = ~(counts > 0).any(axis="columns").groupby(units).transform("any").to_numpy()
    rows = frame["row"].to_numpy()
    worded = bad & empty & ledger.table.matching(fault.column, r"^\W*\pL{2}.*\pL|^\W*\pL{4}")[rows]
    if not worded.any() or empty.all():
        return frame, bad
    closed = pd.Series(worded, index=frame.index).groupby(units).transform("any").to_numpy()
    words = ledger.table.cell(fault.column, rows[worded.argmax()])
    when = f" for {fault.year}" if fault.year else ""
    ledger.record(rows[closed], f'words such as "{words}" in place of all the counts{when}')
    return frame[~closed], bad[~closed]


def _one_row_each(frame: pd.DataFrame, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    by_race = "role" in frame
    rounded = any(name + FRACTION in frame for name in PEOPLE)
    beside_counts = (
        by_race and "total" in frame and bool({"count", "count" + FRACTION} & set(frame))
    )
    if by_race:
        beside_counts &= not frame["role"].eq("total").any()
        frame = breakdowns.with_shares(breakdowns.spread_races(frame), ledger)
    frame = race_counts.from_fractions(frame, ledger)
    has_total = "total" in frame
    if (beside_counts or not by_race) and breakdowns.repeats_total(frame, by_race):
        frame = frame.rename(columns={"total": breakdowns.WHOLE_TOTAL})
        frame = frame.drop(columns=[name for name in frame if str(name).startswith("total:")])
    frame = with_blanks_read(frame, has_total, by_race, ledger)
    if splits(frame):
        frame = narrowed(frame if by_race else without_unreported(frame, ledger), rounded, by_race)
    if by_race or splits(frame):
        frame = breakdowns.add_up(frame, by_race, columns, ledger)
    frame = filled(without_unreported(frame, ledger), rounded, ledger)
    if "total" not in frame and ("white" not in frame or len(set(frame) & set(PEOPLE)) < 2):
        raise no_total(columns, "gives no total, and no counts that add up to one")
    return frame


def _identified(frame: pd.DataFrame, ids: Text, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    """The rows with no code that are no totals are units like any other."""
    if UNCODED not in frame:
        return frame
    blank = ids.eq("").to_numpy()[frame["unit"].to_numpy()]
    frame = race_counts.refuse(frame, blank, "no id", lambda _: "the id is missing", ledger)
    if len(own := frame[uncoded_rows(frame)]):
        listed = row_numbers(ledger.table.rows[np.unique(own["row"])].tolist())
        ledger.note(
            "Rows with a blank or zero code that are no sum of others are kept, each under its "
            f"code or else its name: {listed}."
        )
    return without_repeats(frame.drop(columns=UNCODED), ids, columns, ledger)


def _with_areas(frame: pd.DataFrame, ids: Text, columns: Columns) -> pd.DataFrame:
    for name, code in (("district", "district_id"), ("county", "county_id")):
        if name not in frame and code in frame:
            frame = frame.rename(columns={code: name})
    if "county" not in frame and re.fullmatch(CALIFORNIA_ID, id_heading(columns)):
        counties = california_counties(ids)
        frame = frame.assign(county=pd.Categorical(counties).take(frame["unit"].to_numpy()))
    return frame.drop(columns=["district_id", "county_id"], errors="ignore")


def _check_census(columns: Columns, frame: pd.DataFrame) -> None:
    table = columns.table
    for column in columns.of("white"):
        known = years_of_variable(table.header.tiers[column] or ("",))
        fits = frame["year"].isin([*known, UNDATED]).all()
        if known and columns.meanings[column].rank != GIVEN and not fits:
            raise InputError(
                f'{table.grid.where}: "{table.headings[column]}" counts non-Hispanic white people '
                f"in the census of {known[0]}, but other things in other years. Give the right "
                "--year, or name the columns with --column white=HEADING --column total=HEADING."
            )


def _totals(counted: pd.DataFrame) -> dict[int, dict[str, float]]:
    year = counted["year"].to_numpy()
    sums = {
        name: np.bincount(year, counted[name]) for name in ("total", "white") if name in counted
    }
    years = np.flatnonzero(sums["total"]).tolist()
    return {year: {name: float(each[year]) for name, each in sums.items()} for year in years}
