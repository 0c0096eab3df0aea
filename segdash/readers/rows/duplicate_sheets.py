"""Settles a workbook in which several sheets count the same schools or tracts."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from segdash.readers.report import AmbiguityError
from segdash.readers.rows.subtotals import names_all
from segdash.readers.rows.unit_table import UnitTable


def without_duplicate_sheets(sheets: Sequence[UnitTable]) -> list[UnitTable]:
    """Sheets are stacked if they hold different years or units, and passed over if another holds
    all that they do. Any other overlap is a question for the user."""
    if len(sheets) < 2:
        return list(sheets)
    counts = [_counts(sheet) for sheet in sheets]
    kept: dict[int, UnitTable] = {}
    for at in sorted(
        range(len(sheets)), key=lambda at: (-len(counts[at]), -counts[at].sum().sum())
    ):
        rivals = [other for other in kept if counts[at].index.isin(counts[other].index).any()]
        if not rivals:
            kept[at] = sheets[at]
        elif len(rivals) == 1 and _is_part(at, rivals[0], counts, sheets[rivals[0]]):
            kept[rivals[0]] = _noting(kept[rivals[0]], sheets[at])
        else:
            raise _which_sheet(
                sheets[0].report.source, [each.report.sheet or "" for each in sheets]
            )
    return [kept[at] for at in sorted(kept)]


def _counts(sheet: UnitTable) -> pd.DataFrame:
    frame = sheet.frame
    index = pd.MultiIndex.from_arrays([sheet.ids.take(frame["unit"].to_numpy()), frame["year"]])
    return frame.reindex(columns=["total", "white"]).set_axis(index)


def _is_part(part: int, whole: int, counts: Sequence[pd.DataFrame], sheet: UnitTable) -> bool:
    """It has some of the whole's units, or some of their people, as a sheet of girls does."""
    if not counts[part].index.isin(counts[whole].index).all():
        return False
    excess = (counts[part] - counts[whole].reindex(counts[part].index)).fillna(0)
    if (excess == 0).all(axis=None):
        return True
    others = pd.concat([each for at, each in enumerate(counts) if at != whole])
    summed = others["total"].groupby(level=[0, 1]).sum().reindex(counts[whole].index)
    adds_up = len(counts) > 2 and summed.eq(counts[whole]["total"]).all()
    is_whole = adds_up or names_all(sheet.report.sheet or "")
    return bool(is_whole and (excess <= 0).all(axis=None))


def _noting(whole: UnitTable, part: UnitTable) -> UnitTable:
    note = f'The sheet "{part.report.sheet}" is not read: it is part of "{whole.report.sheet}".'
    return replace(
        whole, report=whole.report.model_copy(update={"notes": (*whole.report.notes, note)})
    )


def _which_sheet(source: str, names: Sequence[str]) -> AmbiguityError:
    return AmbiguityError(
        f"{source} has {len(names)} sheets that count the same schools or tracts. Give --sheet "
        f"one of: {'; '.join(names)}.",
        "sheet",
        names,
    )
