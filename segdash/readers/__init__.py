"""Files in, a `Dataset` out, with a report of what was understood.

A file passes through `formats`, `headings`, `cells`, `rows` and `assembly`, in that order.
`pipeline.read_files` lists the steps, and each folder's `__init__.py` holds its own.
"""

from segdash.readers.assembly.cuts import select
from segdash.readers.file_preview import preview
from segdash.readers.options import ReadOptions
from segdash.readers.pipeline import Reading, read_dataset, read_files
from segdash.readers.report import AmbiguityError, Answer, Doubt, FileReport, Preview
from segdash.readers.roles import ROLES

__all__ = [
    "ROLES",
    "AmbiguityError",
    "Answer",
    "Doubt",
    "FileReport",
    "Preview",
    "ReadOptions",
    "Reading",
    "preview",
    "read_dataset",
    "read_files",
    "select",
]
