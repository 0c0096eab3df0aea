"""Reads one table of schools or tracts, whatever its layout, into a row for each unit and year."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.errors import InputError
from segdash.panels.panel import Kind
from segdash.panels.units import Geometry
from segdash.readers import breakdowns, counts, gathering, identity, keys, limits
from segdash.readers.amenity_units import in_degrees, in_model_units
from segdash.readers.census import years_of_variable
from segdash.readers.columns import PEOPLE, Columns
from segdash.readers.dating import read_years
from segdash.readers.ledger import Ledger
from segdash.readers.meaning import GIVEN
from segdash.readers.report import FileReport
from segdash.readers.requirements import lack, no_rows, stray_race
from segdash.readers.screening import A_TOTAL, screen
from segdash.readers.shapes import read_shapes
from segdash.readers.subtotals import splits
from segdash.readers.sums import without_sums
from segdash.readers.table import Text
from segdash.readers.vocabulary import CALIFORNIA_ID, FEDERAL_ID


@dataclass(frozen=True, eq=False)
class UnitTable:
    """`frame` has `unit` (a place among `ids`), `year`, `row` (as a spreadsheet numbers it) and a
    column for each role. `qualified` says that the ids had their districts put before them."""

    kind: Kind
    frame: pd.DataFrame
    ids: Text
    boundaries: dict[str, Geometry]
    qualified: bool
    report: FileReport


def read_units(columns: Columns, alone: bool = True, qualify: bool = False) -> UnitTable:
    if error := lack(columns) or columns.doubt or stray_race(columns):
        raise error
    table, kind = columns.table, identity.kind_of(columns)
    ledger = Ledger(table)
    for meaning in columns.meanings.values():
        if meaning.caveat:
            ledger.note(meaning.caveat)
    frame, ids = _rows(columns, kind, ledger, alone)
    frame, ids, qualified = keys.qualified(frame, ids, qualify, ledger)
    if "group" in frame:
        frame = breakdowns.with_roles(frame, columns, ledger)
    frame = keys.without_repeats(frame, ids, columns, ledger)
    frame = _one_row_each(frame, columns, ledger)
    frame = counts.settle(frame, "students" if kind == "schools" else "people", ledger)
    frame = _identified(frame, ids, columns, ledger)
    frame = in_degrees(in_model_units(frame, kind == "schools", ledger), ledger)
    frame, boundaries = _placed(frame, ids, columns, ledger)
    _check_census(columns, frame)
    report = ledger.report(
        kind,
        int(np.count_nonzero(np.bincount(frame["unit"]))),
        columns.uses,
        _totals(frame, kind, ledger),
    )
    frame = frame.assign(row=table.rows[frame["row"].to_numpy()])
    return UnitTable(kind, frame, ids, boundaries, qualified, report)


def _rows(columns: Columns, kind: Kind, ledger: Ledger, alone: bool) -> tuple[pd.DataFrame, Text]:
    """The rows that hold data, each with its unit and year."""
    table = columns.table
    people = gathering.read_people(columns)
    screen(columns, people, ledger)
    if not ledger.kept.any():
        raise no_rows(columns)
    units, ids = keys.merged(*identity.read_ids(columns, kind, ledger))
    nameless = ids.eq("").to_numpy()[units]
    if nameless.any():
        for column in columns.of("name"):
            nameless &= ~table.matching(column, ".")
        if columns.of("year", "group", "grade", "gender"):
            units = keys.filled_down(units, nameless, ledger, "id")
        ledger.drop(nameless & ids.eq("").to_numpy()[units] & _undated(columns), A_TOTAL)
    years = np.zeros(len(table), dtype=np.intp)
    if columns.years:
        limits.within(
            limits.MAX_UNIT_YEARS,
            len(table) * len(columns.years),
            "rows times years",
            table.grid.where,
        )
    else:
        years = _dated(columns, read_years(columns, kind, ledger, alone), ledger)
    federal = bool(re.fullmatch(FEDERAL_ID, identity.id_heading(columns)))
    people = gathering.check_people(people, federal, ledger)
    if not ledger.kept.any():
        raise no_rows(columns)
    frame = gathering.gather(columns, people, years, ledger)
    return frame.assign(unit=units[frame["row"].to_numpy()]), ids


def _undated(columns: Columns) -> Mask:
    """A row with a year but no id, in a table without names, has more likely lost its id."""
    year = columns.first("year")
    if year is None or columns.of("name"):
        return np.ones(len(columns.table), dtype=bool)
    return ~columns.table.matching(year, ".")


def _dated(columns: Columns, years: Indices, ledger: Ledger) -> Indices:
    table, column = columns.table, columns.first("year")
    if column is None or years.all():
        return years
    years = keys.filled_down(years, ~table.matching(column, "."), ledger, "year")
    ledger.refuse(
        years == 0,
        "no year",
        lambda row: (
            f'"{table.cell(column, row)}" under "{table.headings[column]}" is no year such as '
            "2015, 2015-16 or FY16"
        ),
    )
    return years


def _one_row_each(frame: pd.DataFrame, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    by_race = "role" in frame
    if by_race:
        frame = breakdowns.spread_races(frame)
    frame = counts.from_fractions(frame, ledger)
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
    frame = counts.refuse(frame, blank, "no id", lambda _: "the id is missing", ledger)
    if frame.empty:
        raise InputError(f"{columns.table.grid.where}: every row is faulty. Correct the file.")
    for name, code in (("district", "district_id"), ("county", "county_id")):
        if name not in frame and code in frame:
            frame = frame.rename(columns={code: name})
    if "county" not in frame and re.fullmatch(CALIFORNIA_ID, identity.id_heading(columns)):
        counties = identity.california_counties(ids)
        frame = frame.assign(county=pd.Categorical(counties).take(frame["unit"].to_numpy()))
    return frame.drop(columns=["district_id", "county_id"], errors="ignore")


def _placed(
    frame: pd.DataFrame, ids: Text, columns: Columns, ledger: Ledger
) -> tuple[pd.DataFrame, dict[str, Geometry]]:
    if not columns.table.grid.shapes:
        return frame, {}
    shapes, lat, lon = read_shapes(columns.table.grid.shapes, ledger)
    rows = frame["row"].to_numpy()
    if "lat" not in frame or frame["lat"].isna().all():
        frame = frame.assign(lat=lat[rows], lon=lon[rows])
    names = ids.take(frame["unit"].to_numpy())
    return frame, {
        unit: shape for unit, row in zip(names, rows, strict=True) if (shape := shapes[row])
    }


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
