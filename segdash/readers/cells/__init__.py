"""Stage 3, cells: reads each cell as its role asks, and sets aside the rows that are no data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from segdash.panels import Kind
from segdash.readers.cells.head_counts import check_people, read_people
from segdash.readers.cells.ids import id_heading, read_units
from segdash.readers.cells.notes_and_totals import drop_notes_and_totals
from segdash.readers.cells.role_columns import role_frame
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.cells.row_years import read_years
from segdash.readers.cells.unit_kind import kind_of
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.headings.requirements import missing_column, no_rows, stray_race
from segdash.readers.headings.vocabulary import FEDERAL_ID


@dataclass(frozen=True, eq=False)
class Cells:
    """One table's rows of data, of which a unit may have several in a year.

    `frame` has `unit` (a place among `ids`), `year`, `row` (a position in the table) and a column
    for each role.
    """

    kind: Kind
    columns: Columns
    frame: pd.DataFrame
    ids: Text
    ledger: Ledger


def read_cells(files: Sequence[Sequence[Columns]]) -> list[list[Cells]]:
    """By file, and then by sheet."""
    alone = sum(map(len, files)) == 1
    return [[_read(columns, alone) for columns in sheets] for sheets in files]


def _read(columns: Columns, alone: bool) -> Cells:
    if error := missing_column(columns) or columns.doubt or stray_race(columns):
        raise error
    kind, ledger = kind_of(columns), Ledger(columns.table)
    for meaning in columns.meanings.values():
        if meaning.caveat:
            ledger.note(meaning.caveat)
    people = read_people(columns)
    drop_notes_and_totals(columns, people, ledger)
    _require_rows(columns, ledger)
    units, ids = read_units(columns, kind, ledger)
    years = read_years(columns, kind, ledger, alone)
    people = check_people(people, bool(re.fullmatch(FEDERAL_ID, id_heading(columns))), ledger)
    _require_rows(columns, ledger)
    frame = role_frame(columns, people, years, ledger)
    return Cells(kind, columns, frame.assign(unit=units[frame["row"].to_numpy()]), ids, ledger)


def _require_rows(columns: Columns, ledger: Ledger) -> None:
    if not ledger.kept.any():
        raise no_rows(columns)
