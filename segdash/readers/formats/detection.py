"""Tells a file's format from its bytes, whatever its name."""

import re

from segdash.errors import InputError
from segdash.readers.formats.compression import ZIP
from segdash.readers.formats.delimited_text import read_delimited
from segdash.readers.formats.encodings import to_utf8
from segdash.readers.formats.files import File, parsing
from segdash.readers.formats.grid import Grid
from segdash.readers.formats.json_records import JSON, read_json
from segdash.readers.formats.map_layers import DBF, SHP, SQLITE, read_geopackage, read_shapefile
from segdash.readers.formats.records import read_parquet, read_stata
from segdash.readers.formats.web_pages import HTML, page_encoding, read_web_page
from segdash.readers.formats.workbooks import read_workbook
from segdash.readers.formats.xml_workbooks import is_xml_workbook, read_xml_workbook

_XLS = b"\xd0\xcf\x11\xe0"
_STATA = re.compile(rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01\x00")
_PDF = re.compile(rb"\s*%PDF")


def read_grids(file: File, encoding: str | None = None) -> list[Grid]:
    """The cells of a file: one grid, or one for each sheet, layer or table."""
    with parsing(file.source):
        grids = _read_binary(file, encoding)
    return grids or _read_text(file.data, file.source, encoding)


def _read_binary(file: File, encoding: str | None) -> list[Grid]:
    """No grid, if the file is of no binary format."""
    data, source = file.data, file.source
    if file.parts:
        return [read_shapefile(file.parts, source, encoding)]
    if data.startswith((ZIP, _XLS)):
        return read_workbook(data, source)
    if data.startswith(b"PAR1"):
        return [read_parquet(data, source)]
    if _STATA.match(data):
        return [read_stata(data, source)]
    if data.startswith(SQLITE):
        return read_geopackage(data, source)
    if data.startswith(SHP):
        return [read_shapefile({".shp": data}, source, encoding)]
    # The other versions of dBase begin with bytes that text may begin with too.
    if data.startswith(b"\x03") and DBF.match(data):
        return [read_shapefile({".dbf": data}, source, encoding)]
    if _PDF.match(data):
        raise InputError(
            f"{source} is a PDF document, not a table. Ask its publisher for the spreadsheet, or "
            "copy the table into one and save it as CSV or xlsx."
        )
    return []


def _read_text(data: bytes, source: str, encoding: str | None) -> list[Grid]:
    data, notes = to_utf8(data, source, encoding or page_encoding(data))
    if not data or data.isspace():
        raise InputError(
            f"{source} is empty. Give a file with the columns id, year, total and white."
        )
    with parsing(source):
        if JSON.match(data):
            return [read_json(data, source, notes)]
        if is_xml_workbook(data):
            return read_xml_workbook(data, source, notes)
        if HTML.match(data):
            return read_web_page(data, source, notes)
    return [read_delimited(data, source, notes)]
