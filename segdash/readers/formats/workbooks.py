"""The sheets of an Excel or OpenDocument workbook, as grids."""

import io
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from segdash.errors import InputError
from segdash.readers.formats.compression import ZIP, open_zip
from segdash.readers.formats.grid import Grid, check_extent, to_columns
from segdash.readers.formats.memory import require_memory
from segdash.readers.formats.workbook_sizes import measure_ods, measure_xlsx

_XLS_GROWTH = 10


def is_workbook(archive: ZipFile) -> bool:
    return _is_ods(archive) or "xl/workbook.xml" in archive.namelist()


def _is_ods(archive: ZipFile) -> bool:
    return {"mimetype", "content.xml"} <= set(archive.namelist())


def read_workbook(data: bytes, source: str) -> list[Grid]:
    """A grid for each sheet. Hidden sheets are left out, unless there is no other."""
    if data.startswith(ZIP):
        archive = open_zip(data, source)
        require_memory((measure_ods if _is_ods(archive) else measure_xlsx)(archive, source))
    else:
        require_memory(_XLS_GROWTH * len(data))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    shown = [sheet for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    grids = []
    for name in (sheet.name for sheet in shown or sheets):
        sheet = book.get_sheet_by_name(name)
        if sheet.end is not None:
            check_extent(sheet.end[0] + 1, sheet.end[1] + 1, f'{source}, sheet "{name}"')
            grids.append(Grid(source, to_columns(sheet.to_python(skip_empty_area=False)), name))
    if not grids:
        raise InputError(f"{source} is empty. Give a workbook with a row for each school or tract.")
    return grids
