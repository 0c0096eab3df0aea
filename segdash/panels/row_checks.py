"""Checks on the rows of a table, whose errors name the row and never quote it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices, Mask
from segdash.errors import InputError

Locate: TypeAlias = Callable[[int], str]
"""Words for where the row at a position is to be found, such as `moves.csv, row 12`."""


class RowError(InputError):
    """The rows marked `bad` share one `fault`. The table may be usable without them."""

    def __init__(self, message: str, fault: str, bad: Mask) -> None:
        super().__init__(message)
        self.fault = fault
        self.bad = bad


@dataclass(frozen=True, eq=False)
class CheckedRows:
    table: pd.DataFrame
    locate: Locate | None = None

    def require(self, kind: str, columns: Sequence[str]) -> None:
        if missing := [column for column in columns if column not in self.table]:
            raise InputError(
                f"The {kind} have no column {', '.join(missing)}. "
                f"A table of {kind} needs the columns {', '.join(columns)}."
            )
        if self.table.empty:
            raise InputError(f"The table of {kind} has no rows. Check that it is the right one.")

    def refuse(self, bad: Mask, fault: str, remedy: str = "Correct the row") -> None:
        if not bad.any():
            return
        first, others = int(bad.argmax()), int(bad.sum()) - 1
        where = self.locate(first) if self.locate else f"Row {first + 1:,} of the table"
        more = f" (and {others:,} more)" if others else ""
        raise RowError(f"{where}{more}: {fault}. {remedy}.", fault, bad)

    def numbers(self, column: str) -> Floats:
        """A column's values, NaN where blank or where the table lacks the column."""
        if column not in self.table:
            return np.full(len(self.table), np.nan)
        cells = self.table[column]
        values = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        self.refuse(~np.isfinite(values) & cells.notna().to_numpy(), f"{column} is not a number")
        return values

    def counts(self, column: str) -> Floats:
        values = self.numbers(column)
        self.refuse(values < 0, f"{column} is negative")
        return values

    def years(self, column: str = "year") -> Indices:
        values = self.numbers(column)
        usable = (values == np.round(values)) & (values >= 1900) & (values < 2100)
        self.refuse(~usable, f"the {column} is not one from 1900 to 2099")
        return values.astype(np.intp)

    def labels(self, column: str, *, optional: bool = False) -> tuple[Indices, tuple[str, ...]]:
        """Each row's position among a column's distinct texts, and those in order of appearance."""
        if column not in self.table:
            return np.zeros(len(self.table), dtype=np.intp), ("",)
        codes, values = pd.factorize(self.table[column], use_na_sentinel=False)
        if values.dtype.kind == "f" and (values.dropna() % 1 == 0).all():
            # One blank cell is enough to turn a column of whole codes into 7.0, 8.0, ...
            values = values.astype("Int64")
        merged, texts = pd.factorize(values.astype("str").fillna("").str.strip())
        if not optional:
            self.refuse(np.asarray(texts == "")[merged][codes], f"the {column} is missing")
        return merged[codes], tuple(texts.tolist())

    def refuse_repeats(self, keys: Indices, what: str) -> None:
        repeated = pd.Index(keys).duplicated()
        self.refuse(repeated, f"this {what} appear twice", "Keep one row for each")


def arranged(codes: Indices, names: Sequence[str], order: Sequence[str]) -> Indices:
    """`codes` into `names`, as positions in `order` instead; -1 for a name that it lacks."""
    positions = {name: position for position, name in enumerate(order)}
    return np.array([positions.get(name, -1) for name in names], dtype=np.intp)[codes]
