"""Fills in what a spreadsheet leaves blank below a merged cell."""

import numpy as np

from segdash.arrays import Indices, Mask
from segdash.readers.cells.row_ledger import Ledger


def filled_down(values: Indices, blank: Mask, ledger: Ledger, what: str) -> Indices:
    """Where many rows are blank, as under merged cells, each takes the value above it."""
    blank = blank & ledger.kept
    if blank.sum() < max(ledger.kept.sum() / 3, 2) or blank[ledger.kept.argmax()]:
        return values
    ledger.note(f"A row with no {what} takes that of the row above.")
    given = np.where(ledger.kept & ~blank, np.arange(len(values)), 0)
    return values[np.maximum.accumulate(given)]
