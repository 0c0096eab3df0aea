"""Reads the rows of flows, moves and zones, which go from their headings straight to here.

No message here quotes a cell, since a misplaced one in a file of moves could name a family.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices
from segdash.errors import InputError
from segdash.panels.flows import Flows
from segdash.panels.panel import Provenance
from segdash.panels.row_checks import RowError
from segdash.panels.stayers import CAPPED
from segdash.readers.cells.notes_and_totals import keep_chosen
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.movement_layouts import LAYOUTS, Built, Layout
from segdash.readers.notation.years import year_of
from segdash.readers.report import BLANK, WARNING, ColumnUse, FileReport


class Movement(NamedTuple):
    """The flows, moves and zones that were read, by kind, and a report on each of their tables."""

    contents: dict[str, Built]
    reports: list[FileReport]


def read_movement(tables: Sequence[tuple[Layout, Table]]) -> Movement:
    movement = Movement({}, [])
    for layout in LAYOUTS:
        if own := [table for each, table in tables if each is layout]:
            movement.contents[layout.kind], reports = _read(layout, own)
            movement.reports.extend(reports)
    return movement


def _read(layout: Layout, tables: Sequence[Table]) -> tuple[Built, list[FileReport]]:
    """Stack the tables and validate them as one, leaving out faulty rows if that is allowed."""
    ledgers = [Ledger(table) for table in tables]
    frames = [_frame(layout, ledger) for ledger in ledgers]
    built = _build(layout, ledgers, frames)
    reports = [_report(layout, built, *pair) for pair in zip(ledgers, frames, strict=True)]
    notes = [
        f"{report.where}: {remark}" if len(reports) > 1 else remark
        for report in reports
        for remark in report.remarks
    ]
    sources = tuple(dict.fromkeys(report.source for report in reports))
    provenance = Provenance(sources, notes=(*notes, *built.provenance.notes))
    if capped := [WARNING + note for note in built.provenance.notes if note.startswith(CAPPED)]:
        reports[0] = reports[0].model_copy(update={"notes": (*capped, *reports[0].notes)})
    return replace(built, provenance=provenance), reports


def _frame(layout: Layout, ledger: Ledger) -> pd.DataFrame:
    table, options = ledger.table, ledger.table.options
    found = layout.columns(table)
    given = {*found, *(["year"] if options.year else [])}
    if missing := [role for role in layout.required if role not in given]:
        raise InputError(
            f"{table.grid.where} has no column {missing[0]}. A file of {layout.kind} needs "
            f"{', '.join(layout.required)}: rename one, or pass --column {missing[0]}=HEADING."
        )
    _screen(ledger, found)
    columns: dict[str, object] = {"year": options.year}
    for role, at in found.items():
        if role in (*layout.counts, *layout.numbers):
            numbers = table.numbers(at, counts=role in layout.counts)
            ledger.refuse(numbers.unreadable, f'no number under "{table.headings[at]}"')
            ledger.count_marks(numbers.marks)
            columns[role] = numbers.values
        else:
            columns[role] = _years(table, at) if role == "year" else table.text(at)
    frame = pd.DataFrame(columns, index=pd.RangeIndex(len(table)))
    if "group" in frame and options.codes:
        frame["group"] = frame["group"].replace(options.codes)
        ledger.drop(frame["group"].isin(["total", "ignore"]).to_numpy(), "not one of the groups")
    if "period" in frame and "year" in found:
        bare = frame["period"].str.fullmatch(r"\d\d?")
        frame.loc[bare, "period"] = table.text(found["year"]) + "-" + frame["period"]
    return frame


def _screen(ledger: Ledger, found: Mapping[str, int]) -> None:
    table = ledger.table
    filled = np.sum([table.text(at) != "" for at in found.values()], axis=0)
    headings = np.sum([table.text(at) == table.headings[at] for at in found.values()], axis=0)
    ledger.drop(filled == 0, BLANK)
    ledger.drop((filled == 1) & (table.text(0) != "").to_numpy(), "a note or a title")
    ledger.drop(headings > 1, "the headings again")
    for role in {"id", "family", "group"} & set(found):
        ledger.drop(table.matching(found[role], r"^((grand |city )?totals?|all)$"), "a total")
    keep_chosen(table, ledger)
    ledger.refuse(table.overlong, "more cells than there are headings")


def _years(table: Table, column: int) -> Floats:
    codes, texts = table.coded(column)
    years: Floats = np.array([year_of(text) or np.nan for text in texts], dtype=float)[codes]
    return years


def _build(layout: Layout, ledgers: Sequence[Ledger], frames: Sequence[pd.DataFrame]) -> Built:
    stacked = pd.concat(frames, ignore_index=True)
    starts = np.cumsum([0, *map(len, frames)])

    def place(position: int) -> str:
        part = int(np.searchsorted(starts, kept[position], side="right")) - 1
        table = ledgers[part].table
        return f"{table.grid.where}, row {table.rows[kept[position] - starts[part]]}"

    while True:
        kept: Indices = np.flatnonzero(np.concatenate([ledger.kept for ledger in ledgers]))
        rows = stacked if len(kept) == len(stacked) else stacked.take(kept)
        try:
            return layout.build(rows, locate=place)
        except RowError as error:
            # A row left out of flows would leave a gap.
            skips = ledgers[0].table.options.skip_bad_rows and layout.kind != "flows"
            if not skips or error.bad.all():
                raise
            bad = np.zeros(len(stacked), dtype=bool)
            bad[kept[error.bad]] = True
            for ledger, own in zip(ledgers, np.split(bad, starts[1:-1]), strict=True):
                ledger.drop(own, error.fault)


def _report(layout: Layout, built: Built, ledger: Ledger, frame: pd.DataFrame) -> FileReport:
    """Totals are of the years that this table has; those too small to show are left out."""
    table, kept = ledger.table, frame[ledger.kept]
    when = " ".join(map(str, kept["period" if "period" in kept else "year"].unique()))
    totals = {
        year: {key: count for key, count in counts.items() if count is not None}
        for year, counts in built.totals().items()
        if str(year) in when
    }
    found = layout.columns(table)
    uses = [ColumnUse(heading=table.headings[at], role=role) for role, at in found.items()]
    units = len(built.units) if isinstance(built, Flows) else kept[layout.required[0]].nunique()
    return ledger.report(layout.kind, units, uses, totals)
