"""Files in, a `Dataset` out, with a report of what was understood."""

from segdash.datasets.readers.options import ReadOptions
from segdash.datasets.readers.reading import Reading, preview, read_dataset, read_files
from segdash.datasets.readers.report import AmbiguityError, FileReport, Preview
from segdash.datasets.readers.roles import ROLES
from segdash.datasets.readers.selection import select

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
