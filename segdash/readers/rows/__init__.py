"""Stage 4, rows: folds each table into one row for each unit and year, and checks its counts."""

from collections.abc import Sequence

from segdash.readers.cells import Cells
from segdash.readers.options import ReadOptions
from segdash.readers.rows.district_ids import reuses_ids, with_district_codes
from segdash.readers.rows.duplicate_sheets import without_duplicate_sheets
from segdash.readers.rows.hidden_districts import with_hidden_districts
from segdash.readers.rows.jumps import with_jumps
from segdash.readers.rows.unit_table import UnitTable, to_unit_table


def read_rows(files: Sequence[Sequence[Cells]], options: ReadOptions) -> list[UnitTable]:
    files = with_hidden_districts(files)
    # Ids must be made in the same way in every year's file, so this is settled for all at once.
    if reused := _reusing(files):
        files = [[with_district_codes(each) for each in sheets] for sheets in files]
        reused = _reusing(files)
    tables = [[to_unit_table(each, each.kind in reused) for each in sheets] for sheets in files]
    kept = [table for sheets in tables for table in without_duplicate_sheets(sheets)]
    return with_jumps(kept, options)


def _reusing(files: Sequence[Sequence[Cells]]) -> set[str]:
    return {each.kind for sheets in files for each in sheets if reuses_ids(each.frame)}
