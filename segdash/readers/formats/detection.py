"""Tells a file's format from its bytes, whatever its name."""

import re

from segdash.errors import InputError
from segdash.readers.formats.archives import ZIP, File, open_zip, parsing
from segdash.readers.formats.delimited_text import read_delimited
from segdash.readers.formats.encodings import to_utf8
from segdash.readers.formats.grid import Grid
from segdash.readers.formats.records import read_json, read_parquet, read_stata
from segdash.readers.formats.workbooks import check_sheets, read_workbook

_XLS = b"\xd0\xcf\x11\xe0"
_STATA = re.compile(rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01\x00")
_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')
_DOCUMENT = re.compile(rb"\s*(%PDF|<!doctype|<html|<\?xml|<table)", re.IGNORECASE)


def read_grids(file: File, encoding: str | None = None) -> list[Grid]:
    """The cells of a file: one grid, or one for each sheet."""
    data, source = file.data, file.source
    with parsing(source):
        if data.startswith(ZIP):
            check_sheets(open_zip(data, source), source)
        if data.startswith((ZIP, _XLS)):
            return read_workbook(data, source)
        if data.startswith(b"PAR1"):
            return [read_parquet(data, source)]
        if _STATA.match(data):
            return [read_stata(data, source)]
        if _DOCUMENT.match(data):
            raise InputError(
                f"{source} is a web page or a document, not a table. Open it in a spreadsheet "
                "program and save it as CSV or xlsx."
            )
    data, notes = to_utf8(data, source, encoding)
    if not data or data.isspace():
        raise InputError(
            f"{source} is empty. Give a file with the columns id, year, total and white."
        )
    if _JSON.match(data):
        with parsing(source):
            return [read_json(data, source)]
    return [read_delimited(data, source, notes)]
