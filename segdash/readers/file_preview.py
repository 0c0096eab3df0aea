"""The top of a file and the roles guessed for its columns, for a user to check and correct."""

from collections.abc import Sequence
from pathlib import Path

from segdash.readers.formats import read_formats
from segdash.readers.headings import data_files
from segdash.readers.headings.columns import role_name
from segdash.readers.headings.further_tables import as_further, is_further
from segdash.readers.headings.movement_layouts import is_personal
from segdash.readers.headings.sheets import Sheets
from segdash.readers.limits import enough_memory
from segdash.readers.options import ReadOptions
from segdash.readers.report import Preview


@enough_memory("reading the data")
def preview(
    path: Path,
    options: ReadOptions | None = None,
    rows: int = 10,
    given: Sequence[Path] = (),
    *,
    adding: bool = False,
) -> tuple[Preview, ...]:
    """The headings and first rows of a file, or of each in an archive, whatever their roles.

    No row of families' records is shown. A shapefile's other parts may be among the `given` files.
    Beside other files, or when `adding` to a stored dataset, a table may be of further columns.
    """
    options = options or ReadOptions()
    files = data_files(read_formats(path, options.encoding, given), options, [])
    return tuple(_preview(sheets, rows, adding or len(given) > 1) for sheets in files)


def _preview(sheets: Sheets, rows: int, joinable: bool) -> Preview:
    table = sheets.tables[0]
    if sheets.units:
        read = sheets.units[0]
        read = as_further(read) if joinable and is_further(read) else read
        roles = {at: role_name(meaning) for at, meaning in read.meanings.items()}
    else:
        roles = {at: role for role, at in sheets.movement[0][0].columns(table).items()}
    columns = range(len(table.headings))
    shown = 0 if is_personal(table) else rows
    return Preview(
        source=table.grid.source,
        sheet=table.grid.sheet,
        sheets=sheets.names,
        headings=table.headings,
        roles=[roles.get(at, "ignore") for at in columns],
        rows=list(zip(*(table.text(at, shown) for at in columns), strict=True)),
    )
