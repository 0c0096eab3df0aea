"""Stayers who outnumber the residents of the period before, as a survey's estimates may."""

import numpy as np

from segdash.arrays import Counts
from segdash.panels.row_checks import CheckedRows

CAPPED = "Capped the stayers"
"""How the note on them begins."""

_ROUNDING = 0.5
# Two years of a survey are two samples, and a small group's can differ by a quarter or more.
_LARGE_PART = 0.5
_HANDFUL = 5
# An excess in so many rows, and of such a part of all who left, is no longer chance in a few.
_MANY_ROWS = 0.25
_PART_OF_LEAVERS = 0.1


def capped_stayers(
    rows: CheckedRows, stayers: Counts, residents: Counts
) -> tuple[Counts, list[str]]:
    """Each row's stayers, cut to its `residents`, and a note if any were. A large excess is
    refused. `residents` is NaN for a row that has no period before it."""
    excess = stayers - residents
    over = excess > _ROUNDING
    if not over.any():
        return stayers, []
    large = excess > np.maximum(_LARGE_PART * residents, _HANDFUL)
    first = large.argmax()
    meaning = "Stayers are those of the period before's count who did not move"
    rows.refuse(
        large,
        f"{stayers[first]:,.0f} stayers outnumber the {residents[first]:,.0f} residents by over "
        f"{_LARGE_PART:.0%}, too far to be a survey's error",
        f"{meaning}: correct the row",
    )
    compared, cut = int(np.isfinite(excess).sum()), excess[over].sum()
    if over.sum() > _MANY_ROWS * compared and cut > -_PART_OF_LEAVERS * excess[excess < 0].sum():
        rows.refuse(
            over,
            f"stayers outnumber the residents in {over.sum() / compared:.0%} of the rows, too many "
            "to be a survey's error",
            f"{meaning}: check that column, or merge small neighborhoods",
        )
    worst = np.where(over, excess / np.maximum(residents, 1), 0).argmax()
    note = (
        f"{CAPPED} in {over.sum():,} of {compared:,} rows at the count of the period before, which "
        f"they exceeded by {cut:,.0f} in all. The row furthest over had "
        f"{stayers[worst]:,.0f} against {residents[worst]:,.0f}"
    )
    if residents[worst] >= 1:
        note += f", or {excess[worst] / residents[worst]:.1%} more"
    return np.where(over, residents, stayers), [f"{note}."]
