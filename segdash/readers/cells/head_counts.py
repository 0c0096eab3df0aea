"""Reads the columns that count people, and refuses what is no count."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.notation.numbers import Numbers
from segdash.readers.roles import BREAKDOWNS, TEXTS

ALWAYS_CODES = (-9, -99, -999, -9999, -99999, *(-111_111_111 * digit for digit in range(2, 10)))
_SMALL_CODES = (-1, -2, -3)
_THREADS = 4
_MOST_PEOPLE = 1e10


def read_people(columns: Columns) -> dict[int, Numbers]:
    """The columns that count people, as they stand."""
    table, counts = columns.table, columns.of(*PEOPLE)

    def numbers(column: int) -> Numbers:
        return table.numbers(column, counts=columns.meanings[column].unit != "percent")

    # Arrow lets go of the interpreter, so the table can code its text on other cores meanwhile.
    with ThreadPoolExecutor(_THREADS) as pool:
        for column in columns.of(*TEXTS, *BREAKDOWNS):
            pool.submit(table.coded, column)
        return dict(zip(counts, pool.map(numbers, counts), strict=True))


def check_people(
    people: Mapping[int, Numbers], federal: bool, ledger: Ledger
) -> dict[int, Numbers]:
    """Refuse what is no count, and make the negative codes for "missing" missing.

    A lone -1 may as well be a slip, so outside federal files it takes two to make a code.
    """
    table = ledger.table
    small = sum(
        np.isin(each.values[each.values < 0], _SMALL_CODES).sum() for each in people.values()
    )
    codes = (*ALWAYS_CODES, *(_SMALL_CODES if federal or small > 1 else ()))
    checked = {}
    for column, numbers in people.items():
        values = ledger.checked(column, numbers).values
        if (negative := values < 0).any():
            coded = np.isin(values, codes)
            ledger.count_marks({f"{code:.0f}": 1 for code in np.unique(values[coded])})
            values, negative = np.where(coded, np.nan, values), negative & ~coded

        def cell(row: int, column: int = column) -> str:
            return f'{table.cell(column, row)} under "{table.headings[column]}"'

        ledger.refuse(
            negative,
            "a negative count",
            lambda row: (
                f"{cell(row)} is a negative count (if it is a code, name it with --missing)"
            ),
        )
        ledger.refuse(
            values > _MOST_PEOPLE, "an impossible count", lambda row: f"{cell(row)} is too many"
        )
        checked[column] = replace(numbers, values=values)
    return checked
