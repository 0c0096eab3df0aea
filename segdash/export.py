"""Schools or tracts in forms that other programs open, and that segdash reads back."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from segdash import json_text
from segdash.errors import InputError
from segdash.panels.panel import Panel
from segdash.panels.tidy_table import to_table

_FORMULA_START = r"^([=+\-@\t\r])"

TEMPLATES = {
    "schools": """\
id,year,name,district,total,white,black,hispanic,asian,lunch_count,teachers,lat,lon
101,2022,Example North,Example District,520,260,110,105,30,208,31,41.91,-87.68
101,2023,Example North,Example District,515,249,112,109,31,211,30.5,41.91,-87.68
102,2022,Example South,Example District,430,60,205,140,15,301,27,41.79,-87.62
102,2023,Example South,Example District,441,58,207,151,16,,28,41.79,-87.62
""",
    "tracts": """\
id,year,name,metro,total,white,black,hispanic,asian,lat,lon
17999000100,2020,Example tract 1,Example metro,4100,2500,600,700,200,41.91,-87.68
17999000200,2020,Example tract 2,Example metro,3600,500,1900,1000,100,41.79,-87.62
""",
}
"""Made-up rows in the plainest layout, to be typed over."""


def export_table(panel: Panel) -> pd.DataFrame:
    """A row per unit and year. Simulated data say so on every row, to outlast any copying."""
    table = to_table(panel)
    if "everyone" in table:
        # Two chosen groups may leave others out, and a reader takes `total` to be everyone.
        table["total"] = table.pop("everyone")
        table = table.drop(columns=[at for at in panel.groups if at == "other" or "+" in at])
    if not panel.units.placed.any():
        table = table.drop(columns=["lat", "lon"])
    return table.assign(origin="simulated") if panel.provenance.simulated else table


def export_csv(panel: Panel) -> bytes:
    return spreadsheet_csv(export_table(panel))


def spreadsheet_csv(table: pd.DataFrame) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    text = inert(table).to_csv(index=False, float_format=_in_full, lineterminator="\n")
    return text.encode("utf-8-sig")


def spreadsheet_xlsx(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """A sheet for each table, under bold headings that stay in view. No text becomes a formula."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Any, bold: bool = False) -> Any:
        if not isinstance(value, str):
            return None if pd.isna(value) else value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value))
        text.data_type = "s"
        if bold:
            text.font = Font(bold=True)
        return text

    book, written = Workbook(write_only=True), io.BytesIO()
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for at, heading in enumerate(table, 1):
            longest = max(len(str(value)) for value in [heading, *table[heading]])
            sheet.column_dimensions[get_column_letter(at)].width = min(longest + 2, 120)
        sheet.append([cell(sheet, heading, bold=True) for heading in table])
        for row in table.itertuples(index=False):
            sheet.append([cell(sheet, value) for value in row])
    book.save(written)
    return written.getvalue()


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Name a file in a folder that you can write to."
        ) from error


def _in_full(number: Any) -> str:
    return repr(float(number)).removesuffix(".0")


def export_geojson(panel: Panel) -> bytes:
    """A feature per unit and year, with the unit's shape, or else its point."""
    units = panel.units
    points = {
        unit: {"type": "Point", "coordinates": [lon, lat]}
        for unit, lon, lat, placed in zip(
            units.ids, units.lon, units.lat, units.placed, strict=True
        )
        if placed
    }
    geometries = {**points, **units.boundaries}
    features = [
        {"type": "Feature", "properties": row, "geometry": geometries.get(row["id"])}
        for row in export_table(panel).to_dict("records")
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return json_text.encode(collection)


def inert(table: pd.DataFrame) -> pd.DataFrame:
    """Put an apostrophe before any text or heading that a spreadsheet would run as a formula."""
    safe = table.copy(deep=False)
    for column in table.select_dtypes(include=["object", "str", "category"]):
        safe[column] = table[column].astype("str").str.replace(_FORMULA_START, r"'\1", regex=True)
    safe.columns = table.columns.astype("str").str.replace(_FORMULA_START, r"'\1", regex=True)
    return safe
