"""A column's dates as 2015-10-01, whichever way round a spreadsheet has written them."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

_FIRST_SERIAL_DAY = date(1899, 12, 30)
_SERIAL = re.compile(r"[1-5]\d{4}")
_NUMERIC = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})\b")
_FIRST_OF_FALL = 9


def from_serial(cell: str) -> str:
    """Without its format, a spreadsheet's date is a number of days. Other cells are kept."""
    if not _SERIAL.fullmatch(cell):
        return cell
    return (_FIRST_SERIAL_DAY + timedelta(int(cell))).isoformat()


def in_order(cells: Sequence[str]) -> list[str]:
    """The month comes first, as in the United States, unless some cell shows otherwise.

    Dots are taken to put the day first, where no cell shows which.
    """
    found = [_NUMERIC.match(cell) for cell in cells]
    dates = list(filter(None, found))
    dotted = all(each[2] == "." and int(each[3]) <= 12 for each in dates)
    month, day = (3, 1) if dotted or any(int(each[1]) > 12 for each in dates) else (1, 3)
    return [
        f"{each[4]}-{each[month]:0>2}-{each[day]:0>2}" if each and int(each[month]) <= 12 else cell
        for cell, each in zip(cells, found, strict=True)
    ]


def may_be_fall(cells: Sequence[str]) -> str | None:
    """A date such as 03/10/2022 that is read as one in spring, though nothing shows that it is."""
    dates = [each for cell in cells if (each := _NUMERIC.match(cell)) and each[2] != "."]
    if any(max(int(each[1]), int(each[3])) > 12 for each in dates):
        return None
    doubtful = (each[0] for each in dates if int(each[1]) < 7 and int(each[3]) >= _FIRST_OF_FALL)
    return next(doubtful, None)
