"""Excel's XML Spreadsheet 2003, the other kind of markup that is saved under the name .xls."""

import io
import re
from xml.etree.ElementTree import Element, iterparse

from segdash.errors import InputError
from segdash.readers.formats.grid import Grid, check_extent, to_columns, with_blanks

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{_NAMESPACE}}}"
_DECLARATION = re.compile(rb"<\?xml\s[^<>]*>")


def is_xml_workbook(data: bytes) -> bool:
    top = data[: 2**12]
    return b"Workbook" in top and _NAMESPACE.encode() in top and b"<html" not in top.lower()


def read_xml_workbook(data: bytes, source: str, notes: tuple[str, ...]) -> list[Grid]:
    grids: list[Grid] = []
    rows: dict[int, dict[int, str]] = {}
    number = width = 0
    # The text is UTF-8 by now, whatever its declaration says.
    for _, element in iterparse(io.BytesIO(_DECLARATION.sub(b"", data, count=1))):
        if element.tag == f"{_SS}Row":
            number = int(element.get(f"{_SS}Index", number + 1))
            rows[number] = _cells(element)
            check_extent(number, width := max(width, max(rows[number], default=0) + 1), source)
            element.clear()
        elif element.tag == f"{_SS}Worksheet":
            if any(rows.values()):
                cells = [with_blanks(rows.get(at + 1, {})) for at in range(max(rows))]
                grids.append(
                    Grid(source, to_columns(cells), element.get(f"{_SS}Name"), notes=notes)
                )
            rows, number, width = {}, 0, 0
    if not grids:
        raise InputError(f"{source} is empty. Give a workbook with a row for each school or tract.")
    return grids


def _cells(row: Element) -> dict[int, str]:
    """By position. Blank cells are left out, and the next one then says which it is."""
    cells, number = {}, 0
    for cell in row.iterfind(f"{_SS}Cell"):
        number = int(cell.get(f"{_SS}Index", number + 1))
        if (content := cell.find(f"{_SS}Data")) is not None:
            cells[number - 1] = "".join(content.itertext()).removesuffix("T00:00:00.000")
        number += int(cell.get(f"{_SS}MergeAcross", 0))
    return cells
