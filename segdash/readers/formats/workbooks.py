"""The sheets of an Excel workbook, as grids."""

import io
import re
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from segdash.errors import InputError
from segdash.readers.formats.grid import Grid, to_columns
from segdash.readers.limits import MAX_COLUMNS, MAX_SHEET_CELLS, within

_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)\d""")
_ROW = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*(\d{1,12})""")
_EMPTY = re.compile(rb"<(?:c|row) [^<>]*/>|<row [^<>]*></row>")
_CHUNK_BYTES = 2**22


def read_workbook(data: bytes, source: str) -> list[Grid]:
    """A grid for each sheet. Hidden sheets are left out, unless there is no other."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    shown = [sheet for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    grids = []
    for name in (sheet.name for sheet in shown or sheets):
        sheet = book.get_sheet_by_name(name)
        if sheet.end is not None:
            _check_extent(sheet.end[0] + 1, sheet.end[1] + 1, f'{source}, sheet "{name}"')
            grids.append(Grid(source, to_columns(sheet.to_python(skip_empty_area=False)), name))
    if not grids:
        raise InputError(f"{source} is empty. Give a workbook with a row for each school or tract.")
    return grids


def check_sheets(archive: ZipFile, source: str) -> None:
    """Refuse an xlsx file with a far-off cell, for which the whole span would be allocated."""
    for name in archive.namelist():
        rows = columns = 0
        with archive.open(name) as part:
            chunk = b""
            while more := part.read(_CHUNK_BYTES):
                chunk = chunk[-32:] + more
                cells = _EMPTY.sub(b"", chunk)
                rows = max(rows, *map(int, set(_ROW.findall(cells))), 0)
                columns = max(columns, *map(_column_number, set(_COLUMN.findall(cells))), 0)
                _check_extent(rows, columns, source)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[:6].upper()[::-1]))


def _check_extent(rows: int, columns: int, where: str) -> None:
    within(MAX_COLUMNS, columns, "columns", where)
    within(MAX_SHEET_CELLS, rows * columns, "cells", where)
