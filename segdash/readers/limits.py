"""How much may be read. A national file, 100,000 schools by 30 years, is well inside each limit."""

from segdash.errors import InputError

MAX_FILE_BYTES = 2 * 2**30
"""The size of one file, as stored or uploaded."""

MAX_UNPACKED_BYTES = 4 * 2**30
"""What one zip archive, workbook or Parquet file may unpack to."""

MAX_FILES = 200
"""Files read together, counting those inside archives."""

MAX_ROWS = 20_000_000
"""Rows in one table."""

MAX_COLUMNS = 5_000
"""Columns in one table."""

MAX_CELLS = 500_000_000
"""Rows times columns of delimited text."""

MAX_SHEET_CELLS = 50_000_000
"""Rows times columns of one worksheet, which is held whole, with its blanks."""

MAX_UNIT_YEARS = 20_000_000
"""Units times years of one panel."""


def within(limit: int, amount: int, what: str, where: str) -> None:
    """Refuse an `amount` of `what` (rows, bytes, ...) that is past its `limit`."""
    if amount > limit:
        raise InputError(
            f"{where}: {amount:,} {what} is past the limit of {limit:,}. "
            "Keep only the places, years and columns that you need."
        )
