"""Keeps account of one table's rows, so that none is left out without a reason."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from segdash.arrays import Indices, Mask
from segdash.errors import InputError
from segdash.readers.headings.headed_table import Table
from segdash.readers.report import (
    SHOWN_ROWS,
    WARNING,
    Answer,
    ColumnUse,
    Doubt,
    DroppedRows,
    FileKind,
    FileReport,
)

A_TOTAL = "a total, not one school or tract"
A_FOOTNOTE = "a note"
A_NOTE = "a note or a title"
A_HEADER = "the headings again"
A_PART = "part of a whole that another row gives"
NO_RACE = "a group that is not one of the races"
UNNAMED = "no id or name, and no sum of other rows"

_SHOWN_MARKS, _SHOWN_COLUMNS = 6, 14
_STRAY_ROWS = 0.05


class Fault(NamedTuple):
    """Faulty cells, in the columns of one `year` if the years lie side by side."""

    rows: Mask
    year: int | None
    reason: str
    describe: Callable[[int], str]
    column: int


class Ledger:
    """`kept` tells which of the table's rows are still in, and `notes` what was understood.

    `faults` stop the reading only if their cells turn out to be used. `bounded` are those of the
    `marks` that have bounds, and `fills` tells whether any count was filled in. `accepted` are the
    rows that the user has said are no totals, and `skipped` those that were faulty. A doubt shows
    the cells of the `shown` columns.
    """

    def __init__(self, table: Table, shown: Sequence[int] = ()) -> None:
        self.table = table
        self.kept = np.ones(len(table), dtype=bool)
        self.notes = list(table.grid.notes)
        self.marks: dict[str, int] = {}
        self.bounded: set[str] = set()
        self.fills = False
        self.faults: list[Fault] = []
        self.doubts: list[Doubt] = []
        self.skipped: list[int] = []
        self.accepted = np.zeros(len(table), dtype=bool)
        for check, _, cell in (key.partition(":") for key in table.options.accept):
            if check == "unit":
                self.accepted |= table.having(*cell.partition("=")[::2])
        self._shown = shown[:_SHOWN_COLUMNS]
        self._dropped: dict[str, list[int]] = {}

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def warn(self, sentence: str) -> None:
        self.notes.insert(0, WARNING + sentence)

    def ask(
        self, key: str, question: str, rows: Indices, right: str, *changes: Answer, also: int = 0
    ) -> None:
        """Raise a doubt about these rows, unless its `key` is accepted.

        `right` labels the answer that changes nothing. The column `also` is shown with the others.
        """
        if key in self.table.options.accept:
            return
        table, shown = self.table, sorted({*self._shown, also})
        doubt = Doubt(
            check=key.partition(":")[0],
            question=question,
            answers=(*changes, Answer(label=right, option="accept", value=key)),
            headings=[table.headings[column] for column in shown],
            rows={
                table.rows[row]: [table.cell(column, row) for column in shown]
                for row in rows[:SHOWN_ROWS]
            },
        )
        self.doubts.append(doubt)

    def drop(self, rows: Mask, reason: str) -> None:
        """Leave out rows that are no part of the data, such as totals and footnotes."""
        rows = rows & ~self.accepted if reason == A_TOTAL else rows
        self.record(np.flatnonzero(rows & self.kept), reason)
        self.kept &= ~rows

    def refuse(self, rows: Mask, reason: str, fault: Callable[[int], str] | None = None) -> None:
        """Stop at the first of these faulty rows or, if the user allows it, leave them out."""
        if len(bad := np.flatnonzero(rows & self.kept)):
            self.stop(bad, fault(int(bad[0])) if fault else reason)
            self.drop(rows, reason)

    def stop(self, rows: Indices, fault: str, in_column: bool = False) -> None:
        """Raise the `fault` of the first of these rows, unless bad rows are to be skipped.

        To skip rows for a fault `in_column`, or for one that many have, would give wrong data.
        """
        self.skipped += rows.tolist()
        if self.table.options.skip_bad_rows:
            return
        more = f" {len(rows) - 1:,} more rows have this fault." if len(rows) > 2 else ""
        kept = self.kept.sum()
        remedy = "Correct the row, or pass --skip-bad-rows."
        if in_column or len(rows) > max(2, _STRAY_ROWS * kept) or 1 < len(rows) >= kept / 2:
            remedy = (
                "The fault seems to lie in a column, so check what each column holds. If one is "
                "misread, name its role with --column ROLE=HEADING."
            )
        raise InputError(
            f"{self.table.grid.where}, row {self.table.rows[rows[0]]}: {fault}.{more} {remedy}"
        )

    def record(self, rows: Indices, reason: str) -> None:
        """Enter rows, by position, as left out."""
        if len(rows):
            self._dropped.setdefault(reason, []).extend(rows.tolist())

    def left_out(self, *reasons: str) -> Indices:
        """The positions of the rows that were left out for these reasons."""
        rows = [row for reason in reasons for row in self._dropped.get(reason, ())]
        return np.unique(np.array(rows, dtype=np.intp))

    def restate(self, rows: Indices, old: str, new: str) -> None:
        """Give a better reason for those of these rows that have the `old` one."""
        held = self.left_out(old)
        self._dropped.pop(old, None)
        self.record(np.setdiff1d(held, rows), old)
        self.record(np.intersect1d(held, rows), new)

    def count_marks(self, marks: Mapping[str, int]) -> None:
        for mark, count in marks.items():
            self.marks[mark] = self.marks.get(mark, 0) + count

    def commonest_marks(self, bounded: bool) -> list[str]:
        """The marks that were met, with or without those that are `bounded`."""
        marks = [mark for mark in self.marks if bounded or mark not in self.bounded]
        return sorted(marks, key=self.marks.__getitem__, reverse=True)

    def report(
        self,
        kind: FileKind,
        units: int,
        columns: Sequence[ColumnUse],
        totals: Mapping[int, Mapping[str, float]],
    ) -> FileReport:
        notes = [*(doubt.warning for doubt in self.doubts), *self.notes]
        if marks := self.commonest_marks(bounded=not self.fills):
            shown = ", ".join(f'"{mark}"' for mark in marks[:_SHOWN_MARKS])
            rest = " that their row does not settle" if self.fills else ""
            notes.append(f"Cells marked {shown}{rest} are missing, not zero.")
        return FileReport(
            source=self.table.grid.source,
            sheet=self.table.grid.sheet,
            kind=kind,
            rows=len(self.table),
            units=units,
            columns=tuple(columns),
            dropped=tuple(
                DroppedRows(reason=reason, rows=self.table.rows[self.left_out(reason)].tolist())
                for reason in self._dropped
            ),
            totals={year: dict(counts) for year, counts in totals.items()},
            notes=tuple(notes),
            doubts=tuple(self.doubts),
        )
