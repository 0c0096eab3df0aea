"""Stage 5, assembly: stacks the tables of each kind into one `Dataset`."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from segdash.panels import Dataset
from segdash.readers.assembly.stack import stack_panel
from segdash.readers.rows.unit_table import UnitTable
from segdash.text import plain


def assemble(
    paths: Sequence[Path],
    units: Sequence[UnitTable],
    movement: Mapping[str, Any],
    notes: Sequence[str],
) -> Dataset:
    """The dataset is named for its `paths`. `notes` are said of all its panels."""
    contents = dict(movement)
    for kind in dict.fromkeys(table.kind for table in units):
        contents[kind] = stack_panel([table for table in units if table.kind == kind], notes)
    title = _title(paths)
    return Dataset(plain(title).replace(" ", "-") or "data", title, **contents)


def _title(paths: Sequence[Path]) -> str:
    """What the files' names begin with, or else the first of them."""
    stems = [os.fsencode(path.stem).decode(errors="replace") for path in paths]
    start = os.path.commonprefix(stems)  # noqa: RUF071 (these are names, not paths)
    shared = re.sub(r"[\W\d_]+$", "", start)
    return shared if len(stems) > 1 and len(shared) > 3 else stems[0]
