"""One table of schools or tracts, whatever its layout, with a row for each unit and year."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from segdash.errors import InputError
from segdash.panels.panel import Kind
from segdash.panels.units import Geometry
from segdash.readers.cells import Cells
from segdash.readers.cells.ids import california_counties, id_heading
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.census_variables import years_of_variable
from segdash.readers.headings.column_meaning import GIVEN
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.headings.vocabulary import CALIFORNIA_ID
from segdash.readers.report import FileReport
from segdash.readers.rows import breakdowns, race_counts
from segdash.readers.rows.amenities import in_model_units
from segdash.readers.rows.area_totals import without_sums
from segdash.readers.rows.district_ids import with_unique_ids
from segdash.readers.rows.places import in_degrees, with_shapes
from segdash.readers.rows.repeats import without_repeats
from segdash.readers.rows.subtotals import splits


@dataclass(frozen=True, eq=False)
class UnitTable:
    """`frame` has `unit` (a place among `ids`), `year`, `row` (as a spreadsheet numbers it) and a
    column for each role."""

    kind: Kind
    frame: pd.DataFrame
    ids: Text
    boundaries: dict[str, Geometry]
    report: FileReport


def to_unit_table(cells: Cells, reused_ids: bool) -> UnitTable:
    kind, columns, ledger = cells.kind, cells.columns, cells.ledger
    frame, ids = with_unique_ids(cells.frame, cells.ids, reused_ids, ledger)
    if "group" in frame:
        frame = breakdowns.with_roles(frame, columns, ledger)
    frame = without_repeats(frame, ids, columns, ledger)
    frame = _one_row_each(frame, columns, ledger)
    frame = race_counts.settle(frame, "students" if kind == "schools" else "people", ledger)
    frame = _identified(frame, ids, columns, ledger)
    frame = in_degrees(in_model_units(frame, kind == "schools", ledger), ledger)
    frame, boundaries = with_shapes(frame, ids, columns, ledger)
    _check_census(columns, frame)
    units = int(np.count_nonzero(np.bincount(frame["unit"])))
    report = ledger.report(kind, units, columns.uses, _totals(frame, kind, ledger))
    frame = frame.assign(row=columns.table.rows[frame["row"].to_numpy()])
    return UnitTable(kind, frame, ids, boundaries, report)


def _one_row_each(frame: pd.DataFrame, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    by_race = "role" in frame
    if by_race:
        frame = breakdowns.spread_races(frame)
    frame = race_counts.from_fractions(frame, ledger)
    if by_race or splits(frame):
        frame = breakdowns.add_up(frame, by_race, columns, ledger)
    if "total" not in frame and ("white" not in frame or len(set(frame) & set(PEOPLE)) < 2):
        raise InputError(
            f"{columns.table.grid.where} gives no total, and no counts that add up to one. Add a "
            "column of totals, or name it with --column total=HEADING."
        )
    return frame


def _identified(frame: pd.DataFrame, ids: Text, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    if len(frame):
        frame = without_sums(frame, ids, bool(columns.of("id")), ledger)
    blank = ids.eq("").to_numpy()[frame["unit"].to_numpy()]
    frame = race_counts.refuse(frame, blank, "no id", lambda _: "the id is missing", ledger)
    if frame.empty:
        raise InputError(f"{columns.table.grid.where}: every row is faulty. Correct the file.")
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
        if known and columns.meanings[column].rank != GIVEN and not frame["year"].isin(known).all():
            raise InputError(
                f'{table.grid.where}: "{table.headings[column]}" counts non-Hispanic white people '
                f"in the census of {known[0]}, but other things in other years. Give the right "
                "--year, or name the columns with --column white=HEADING --column total=HEADING."
            )


def _totals(frame: pd.DataFrame, kind: Kind, ledger: Ledger) -> dict[int, dict[str, float]]:
    counted = {name: frame[name].to_numpy() for name in ("total", "white") if name in frame}
    known = np.isfinite(counted["total"] + counted.get("white", 0))
    if hidden := int((~known & (counted["total"] > 0)).sum()):
        ledger.note(
            f"The white count is missing or suppressed in {hidden:,} {kind[:-1]}-years that have "
            "a total. They are left out of every figure."
        )
    year = frame["year"].to_numpy()
    sums = {name: np.bincount(year, np.where(known, each, 0)) for name, each in counted.items()}
    years = np.flatnonzero(sums["total"]).tolist()
    return {year: {name: float(each[year]) for name, each in sums.items()} for year in years}
