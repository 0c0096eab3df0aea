"""Reads the columns that count people, and refuses what is no count."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from segdash.arrays import Mask
from segdash.readers.cells.row_ledger import Fault, Ledger
from segdash.readers.formats.memory import require_memory
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.headings.headed_table import Table
from segdash.readers.notation.bounds import bounds_of
from segdash.readers.notation.numbers import Numbers
from segdash.readers.roles import BREAKDOWNS, RACES, TEXTS

ALWAYS_CODES = (-9, -99, -999, -9999, -99999, *(-111_111_111 * digit for digit in range(2, 10)))
_SMALL_CODES = (-1, -2, -3)
_THREADS = 4
_CELL_BYTES = 16
_MOST_PEOPLE = 1e10


def read_people(columns: Columns) -> dict[int, Numbers]:
    """The columns that count people, as they stand."""
    table, counts = columns.table, columns.of(*PEOPLE)

    def numbers(column: int) -> Numbers:
        found = table.numbers(column, counts=columns.meanings[column].unit != "percent")
        return _excusing_bounds(table, column, found)

    # Arrow ends the process if one of these threads finds no memory.
    require_memory(_CELL_BYTES * len(table) * len(columns.meanings))
    # Arrow lets go of the interpreter, so the table can code its text on other cores meanwhile.
    with ThreadPoolExecutor(_THREADS) as pool:
        for column in columns.of(*TEXTS, *BREAKDOWNS):
            pool.submit(table.coded, column)
        return dict(zip(counts, pool.map(numbers, counts), strict=True))


def _excusing_bounds(table: Table, column: int, numbers: Numbers) -> Numbers:
    """However a bound is worded, it is a mark and no fault."""
    if not numbers.unreadable.any():
        return numbers
    rows = np.flatnonzero(numbers.unreadable)
    codes, cells = table.cells_at(column, rows)
    unreadable = numbers.unreadable.copy()
    unreadable[rows] = np.array([bounds_of(cell) is None for cell in cells])[codes]
    return replace(numbers, unreadable=unreadable)


def check_people(
    columns: Columns, people: Mapping[int, Numbers], federal: bool, ledger: Ledger
) -> dict[int, Numbers]:
    """Enter what is no count as a fault, and make it and the codes for "missing" missing.

    A lone -1 may as well be a slip, so outside federal files it takes two to make a code.
    """
    small = sum(
        np.isin(each.values[each.values < 0], _SMALL_CODES).sum() for each in people.values()
    )
    codes = (*ALWAYS_CODES, *(_SMALL_CODES if federal or small > 1 else ()))
    return {at: _checked(columns, at, numbers, codes, ledger) for at, numbers in people.items()}


def _checked(
    columns: Columns, column: int, numbers: Numbers, codes: Sequence[int], ledger: Ledger
) -> Numbers:
    table, values = columns.table, numbers.values
    heading = table.headings[column]
    ledger.count_marks(numbers.marks)
    wild = (values < 0) | (values > _MOST_PEOPLE)
    if not (wild.any() or numbers.unreadable.any()):
        return numbers

    def fault(rows: Mask, reason: str, what: str, quote: str = "") -> None:
        def describe(row: int) -> str:
            return f'{quote}{table.cell(column, row)}{quote} under "{heading}" is {what}'

        if (rows := rows & ledger.kept).any():
            ledger.faults.append(
                Fault(rows, columns.meanings[column].year, reason, describe, column)
            )

    coded = np.isin(values, codes)
    ledger.count_marks({f"{code:.0f}": 1 for code in np.unique(values[coded])})
    if _is_needed(columns, column):
        remedy = "(if it marks a missing one, name it with --missing)"
        fault(numbers.unreadable, f'no number under "{heading}"', f"no number {remedy}", '"')
    else:
        note_text(column, numbers, ledger)
    remedy = "(if it is a code, name it with --missing)"
    fault((values < 0) & ~coded, "a negative count", f"a negative count {remedy}")
    fault(values > _MOST_PEOPLE, "an impossible count", "too many")
    return replace(numbers, values=np.where(wild, np.nan, values))


def _is_needed(columns: Columns, column: int) -> bool:
    """Beside a total, the other races count only if they are to be compared."""
    role = columns.meanings[column].role
    compared = role in "+".join(columns.table.options.groups or ("white",)).split("+")
    return compared or role == "white" or role not in RACES or not columns.of("total", "race_total")


def note_text(column: int, numbers: Numbers, ledger: Ledger) -> None:
    """In a column that the import can do without, text is a gap and no fault."""
    table = ledger.table
    if len(odd := np.flatnonzero(numbers.unreadable & ledger.kept)):
        ledger.note(
            f'Text under "{table.headings[column]}" is read as missing in {len(odd):,} of the '
            f'rows, as in row {table.rows[odd[0]]}: "{table.cell(column, int(odd[0]))}".'
        )
