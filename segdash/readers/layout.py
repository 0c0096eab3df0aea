"""How a kind of file other than schools and tracts joins the reader."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from segdash.readers.report import FileKind, FileReport
from segdash.readers.table import Table


@dataclass(frozen=True)
class Layout:
    """`read` stacks the tables that `fits` accepts into the `Dataset` field named `kind`.

    `words` are headings, in lower case, by which the header is told from the titles above it.
    `columns` finds the column of each role.
    """

    kind: FileKind
    words: frozenset[str]
    fits: Callable[[Table], bool]
    read: Callable[[Sequence[Table]], tuple[Any, Sequence[FileReport]]]
    columns: Callable[[Table], Mapping[str, int]] = lambda table: {}
