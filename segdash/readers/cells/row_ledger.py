"""Keeps account of one table's rows, so that none is left out without a reason."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from segdash.arrays import Indices, Mask
from segdash.errors import InputError
from segdash.readers.headings.headed_table import Table
from segdash.readers.notation.numbers import Numbers
from segdash.readers.report import ColumnUse, DroppedRows, FileKind, FileReport

A_TOTAL = "a total, not one school or tract"

_SHOWN_MARKS = 6


class Ledger:
    """`kept` tells which of the table's rows are still in, and `notes` what was understood."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.kept = np.ones(len(table), dtype=bool)
        self.notes = list(table.grid.notes)
        self.marks: dict[str, int] = {}
        self._dropped: dict[str, list[int]] = {}

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def drop(self, rows: Mask, reason: str) -> None:
        """Leave out rows that are no part of the data, such as totals and footnotes."""
        self.record(np.flatnonzero(rows & self.kept), reason)
        self.kept &= ~rows

    def refuse(self, rows: Mask, reason: str, fault: Callable[[int], str] | None = None) -> None:
        """Stop at the first of these faulty rows or, if the user allows it, leave them out."""
        if len(bad := np.flatnonzero(rows & self.kept)):
            self.stop(bad, fault(int(bad[0])) if fault else reason)
            self.drop(rows, reason)

    def stop(self, rows: Indices, fault: str) -> None:
        """Raise the `fault` of the first of these rows, unless bad rows are to be skipped."""
        if not self.table.options.skip_bad_rows:
            more = f" {len(rows) - 1:,} more rows have this fault." if len(rows) > 2 else ""
            raise InputError(
                f"{self.table.grid.where}, row {self.table.rows[rows[0]]}: {fault}. "
                f"Correct the row, or pass --skip-bad-rows.{more}"
            )

    def record(self, rows: Indices, reason: str) -> None:
        """Enter rows, by position, as left out."""
        if len(rows):
            self._dropped.setdefault(reason, []).extend(self.table.rows[rows].tolist())

    def checked(self, column: int, numbers: Numbers) -> Numbers:
        """Blanks and marks are missing numbers. Any other text makes its row faulty."""
        table = self.table
        self.refuse(
            numbers.unreadable,
            f'no number under "{table.headings[column]}"',
            lambda row: (
                f'"{table.cell(column, row)}" under "{table.headings[column]}" is no number '
                "(if it marks a missing one, name it with --missing)"
            ),
        )
        self.count_marks(numbers.marks)
        return numbers

    def count_marks(self, marks: Mapping[str, int]) -> None:
        for mark, count in marks.items():
            self.marks[mark] = self.marks.get(mark, 0) + count

    def report(
        self,
        kind: FileKind,
        units: int,
        columns: Sequence[ColumnUse],
        totals: Mapping[int, Mapping[str, float]],
    ) -> FileReport:
        notes = list(self.notes)
        if self.marks:
            commonest = sorted(self.marks, key=self.marks.__getitem__, reverse=True)
            shown = ", ".join(f'"{mark}"' for mark in commonest[:_SHOWN_MARKS])
            notes.append(f"Cells marked {shown} are missing, not zero.")
        return FileReport(
            source=self.table.grid.source,
            sheet=self.table.grid.sheet,
            kind=kind,
            rows=len(self.table),
            units=units,
            columns=tuple(columns),
            dropped=tuple(
                DroppedRows(reason=reason, rows=tuple(sorted(set(rows))))
                for reason, rows in self._dropped.items()
            ),
            totals={year: dict(counts) for year, counts in totals.items()},
            notes=tuple(notes),
        )
