"""The JSON file that says what a dataset holds. `docs/reference/datasets.md` gives the format."""

import json
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, model_validator

from segdash.errors import SegdashError
from segdash.panels.panel import Provenance

FORMAT = 1
MANIFEST = "manifest.json"
DELETED = "deleted.json"
"""What a deleted dataset's manifest is renamed to."""

IDENTIFIES = (
    "This dataset counts a district’s own students by block. Where a block has few students, such "
    "counts can identify a child, with their race and their home."
)

FileName = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_.-]*$")]


class StoreError(SegdashError):
    """The store cannot be read or written."""


class NewerFormatError(StoreError):
    """A later segdash wrote this dataset, so this one neither reads nor changes it."""


class TableRecord(BaseModel):
    """The manifest's entry for one table, of any kind. `parts` names its files."""

    model_config = ConfigDict(extra="allow")

    parts: dict[str, FileName]
    contents: str
    provenance: Provenance
    details: dict[str, Any]


class Manifest(BaseModel):
    """Keys and kinds of table that a later release adds are kept, but not looked into.

    `files` has the SHA-256 digest of every file that belongs to the dataset. `published` is the
    revision that visitors may see, so any later write makes the dataset private again.
    `previous` is the manifest as it was before the last change, which `undo` puts back.
    """

    model_config = ConfigDict(extra="allow")

    format: int = FORMAT
    title: str
    revision: str
    saved: datetime
    tables: dict[str, TableRecord]
    files: dict[FileName, str]
    published: str | None = None
    previous: "Manifest | None" = None

    @model_validator(mode="after")
    def _lists_every_file(self) -> "Manifest":
        named = {file for table in self.tables.values() for file in table.parts.values()}
        if not named <= self.files.keys():
            raise ValueError("a table's file has no digest")
        return self


def identifies(tables: Mapping[str, TableRecord]) -> bool:
    """Whether the tables hold a district's own counts of its students by block."""
    return "homes" in tables and tables["homes"].details.get("counted") == "students"


def read_manifest(folder: Path, file: str = MANIFEST) -> Manifest | None:
    """The manifest in `folder`, or None if no dataset is stored there."""
    try:
        content = json.loads((folder / file).read_bytes())
        if content["format"] > FORMAT:
            raise NewerFormatError(
                f'The dataset "{folder.name}" was stored by a newer segdash, in format '
                f"{content['format']}; this one reads format {FORMAT}. Upgrade segdash to use it."
            )
        return Manifest.model_validate(content)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise unreadable(folder, error) from error
    except (ValueError, TypeError, KeyError) as error:
        raise damaged(folder, f"{MANIFEST} is not a manifest") from error


def restorable(folder: Path) -> Manifest | None:
    """The manifest that undoing would put back. An earlier release may have swept its files."""
    with suppress(StoreError):
        current = read_manifest(folder)
        earlier = current.previous if current else read_manifest(folder, DELETED)
        if earlier and all((folder / file).exists() for file in earlier.files):
            return earlier
    return None


def damaged(folder: Path, fault: str) -> StoreError:
    return StoreError(
        f'The stored dataset "{folder.name}" is damaged: {fault}. Import it again with '
        "--replace, or delete it."
    )


def unreadable(folder: Path, error: OSError) -> StoreError:
    return StoreError(
        f"Cannot read {folder}: {error.strerror}. Check the folder's permissions, or set "
        "SEGDASH_HOME to another folder."
    )


def unwritable(folder: Path, error: OSError) -> StoreError:
    return StoreError(
        f"Cannot write to {folder}: {error.strerror}. The stored datasets are unchanged. Free "
        "some space, or set SEGDASH_HOME to a folder that you can write to."
    )
