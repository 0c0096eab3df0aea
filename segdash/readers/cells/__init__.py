"""Stage 3, cells: reads each cell as its role asks, and sets aside the rows that are no data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.panels import Kind
from segdash.readers.cells.banners import banner_districts
from segdash.readers.cells.group_kinds import drop_other_breakdowns, groups_by_origin
from segdash.readers.cells.head_counts import check_people, read_people
from segdash.readers.cells.ids import id_heading, read_units
from segdash.readers.cells.merged_cells import with_labels_of
from segdash.readers.cells.notes_and_totals import drop_chosen, drop_notes_and_totals
from segdash.readers.cells.role_columns import role_frame
from segdash.readers.cells.row_ledger import A_TOTAL, UNNAMED, Ledger
from segdash.readers.cells.row_years import read_years, with_fall_years
from segdash.readers.cells.second_headers import enter_blocks, find_blocks, in_one_order
from segdash.readers.cells.unit_kind import kind_of
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.headings.requirements import missing_column, no_rows, stray_race
from segdash.readers.headings.vocabulary import FEDERAL_ID
from segdash.readers.notation.numbers import Numbers
from segdash.readers.roles import BREAKDOWNS, TEXTS

UNCODED = "uncoded"


@dataclass(frozen=True, eq=False)
class Cells:
    """One table's rows of data, of which a unit may have several in a year.

    `frame` has `unit` (a place among `ids`), `year`, `row` (a position in the table) and a column
    for each role. `UNCODED` is there if some ids are blank or zeros. `printed` has the rows of
    totals in the same form, but with 0 for a year that they do not give.
    """

    kind: Kind
    columns: Columns
    frame: pd.DataFrame
    printed: pd.DataFrame
    ids: Text
    ledger: Ledger


def uncoded_rows(frame: pd.DataFrame) -> Mask:
    return frame[UNCODED].to_numpy() if UNCODED in frame else np.zeros(len(frame), dtype=bool)


def read_cells(files: Sequence[Sequence[Columns]]) -> list[list[Cells]]:
    """By file, and then by sheet."""
    alone = sum(map(len, files)) == 1
    return [[_read(columns, alone) for columns in sheets] for sheets in files]


def _read(columns: Columns, alone: bool) -> Cells:
    people = read_people(_complete(columns))
    if blocks := find_blocks(columns, people):
        columns = _complete(in_one_order(columns, blocks))
        people = read_people(columns)
    kind, ledger = kind_of(columns), Ledger(columns.table, list(columns.meanings))
    enter_blocks(blocks, ledger)
    for meaning in columns.meanings.values():
        if meaning.caveat:
            ledger.note(meaning.caveat)
    columns = with_fall_years(columns, kind)
    drop_other_breakdowns(columns, ledger)
    groups = groups_by_origin(columns, ledger)
    drop_notes_and_totals(columns, people, ledger)
    _require_rows(columns, ledger)
    units, ids, uncoded, heads = read_units(columns, kind, ledger)
    drop_chosen(columns.table, ledger, heads)
    years = read_years(columns, kind, ledger, alone)
    federal = bool(re.fullmatch(FEDERAL_ID, id_heading(columns)))
    people = check_people(columns, people, federal, ledger)
    _require_rows(columns, ledger)
    frame = role_frame(columns, people, years, ledger)
    printed = _printed_totals(columns, people, years, ledger)
    districts = banner_districts(columns, units, years, ledger) if kind == "schools" else None
    for rows in (frame, printed):
        places = rows["row"].to_numpy(dtype=np.intp)
        rows["unit"] = units[places]
        for role, labels in (("group", groups), ("district", districts)):
            if labels is not None:
                rows[role] = labels.take(places)
    if heads is not None:
        frame = with_labels_of(heads, frame)
    if (uncoded & ledger.kept).any():
        frame[UNCODED] = uncoded[frame["row"].to_numpy()]
    return Cells(kind, columns, frame, printed, ids, ledger)


def _complete(columns: Columns) -> Columns:
    if error := missing_column(columns) or columns.doubt or stray_race(columns):
        raise error
    return columns


def _printed_totals(
    columns: Columns, people: Mapping[int, Numbers], years: Indices, ledger: Ledger
) -> pd.DataFrame:
    rows = ledger.left_out(A_TOTAL, UNNAMED)
    if not len(rows):
        return pd.DataFrame({"row": rows})
    wanted = columns.of(*PEOPLE, *TEXTS, *BREAKDOWNS)
    counted = replace(columns, meanings={at: columns.meanings[at] for at in wanted})
    # What there is to say of these cells is not said of the data.
    aside = Ledger(columns.table)
    aside.kept = np.isin(np.arange(len(columns.table)), rows)
    return role_frame(counted, people, years, aside)


def _require_rows(columns: Columns, ledger: Ledger) -> None:
    if not ledger.kept.any():
        raise no_rows(columns)
