"""Files in, a `Dataset` out, with a report of what was understood."""

from segdash.readers.options import ReadOptions
from segdash.readers.reading import Reading, preview, read_dataset, read_files
from segdash.readers.report import AmbiguityError, FileReport, Preview
from segdash.readers.roles import ROLES
from segdash.readers.selection import select

__all__ = [
    "ROLES",
    "AmbiguityError",
    "FileReport",
    "Preview",
    "ReadOptions",
    "Reading",
    "preview",
    "read_dataset",
    "read_files",
    "select",
]
