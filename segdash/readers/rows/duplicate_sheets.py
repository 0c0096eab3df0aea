"""Refuses a workbook in which several sheets count the same schools or tracts."""

from collections.abc import Sequence

from segdash.readers.report import AmbiguityError
from segdash.readers.rows.unit_table import UnitTable


def refuse_duplicate_sheets(sheets: Sequence[UnitTable]) -> None:
    """Sheets are stacked if they hold different years or different units, and never otherwise."""
    seen: set[tuple[str, int]] = set()
    for sheet in sheets:
        pairs = set(zip(sheet.ids[sheet.frame["unit"]], sheet.frame["year"], strict=True))
        if seen & pairs:
            raise _which_sheet(sheet.report.source, [each.report.sheet or "" for each in sheets])
        seen |= pairs


def _which_sheet(source: str, names: Sequence[str]) -> AmbiguityError:
    return AmbiguityError(
        f"{source} has {len(names)} sheets that count the same schools or tracts. Give --sheet "
        f"one of: {'; '.join(names)}.",
        "sheet",
        names,
    )
