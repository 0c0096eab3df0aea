"""Finds and reads stored datasets. Readers take no lock, so a read-only disk will do."""

import hashlib
import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

import platformdirs

from segdash.errors import InputError
from segdash.panels.dataset import Dataset
from segdash.store.manifest import (
    Manifest,
    StoreError,
    TableRecord,
    damaged,
    identifies,
    read_manifest,
    restorable,
    unreadable,
)
from segdash.store.names import is_name


@dataclass(frozen=True)
class Entry:
    """A stored dataset, as its manifest describes it. `problem` says why it cannot be opened.

    `earlier` is the dataset that undoing its last change would put back.
    """

    name: str
    title: str
    saved: datetime | None = None
    tables: Mapping[str, TableRecord] = field(default_factory=dict)
    problem: str = ""
    published: bool = False
    earlier: "Entry | None" = None

    @property
    def simulated(self) -> bool:
        return any(table.provenance.simulated for table in self.tables.values())

    @property
    def identifies(self) -> bool:
        return identifies(self.tables)

    @property
    def contents(self) -> str:
        """Such as "681 schools, 2013 to 2016; 801 tracts, 2020"."""
        return "; ".join(table.contents for table in self.tables.values())

    def holdings(self, kinds: Collection[str] = ()) -> tuple[str, ...]:
        """Each table of these `kinds`, or of any, with its further columns: what may be lost."""
        return tuple(
            f"{table.contents}, with the columns {', '.join(columns)}"
            if columns
            else table.contents
            for kind, table in self.tables.items()
            if kind in (kinds or self.tables)
            for columns in [table.details.get("columns")]
        )


def home() -> Path:
    """The folder that holds the store, and the caches beside it."""
    chosen = os.environ.get("SEGDASH_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("segdash", False)


def folders() -> list[Path]:
    root = home() / "datasets"
    try:
        return sorted(folder for folder in root.iterdir() if is_name(folder.name))
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise unreadable(root, error) from error


def folder_of(name: str) -> Path:
    if not is_name(name):
        raise not_stored(name)
    return home() / "datasets" / name


def not_stored(name: str) -> InputError:
    if is_name(name) and restorable(folder_of(name)):
        return InputError(
            f'There is no stored dataset named "{name}", since it was deleted. To put it back, '
            f"choose Undo on the Data page, or run: segdash datasets undo {name}"
        )
    return InputError(
        f'There is no stored dataset named "{name[:80]}". The Data page and `segdash datasets` '
        "list those that there are."
    )


def entries() -> list[Entry]:
    """Every stored dataset, in order of name. One that cannot be read does not hide the rest."""
    return [found for folder in folders() if (found := entry(folder.name))]


def entry(name: str) -> Entry | None:
    folder = folder_of(name)
    try:
        stored = read_manifest(folder)
    except StoreError as error:
        return Entry(name, name, problem=str(error))
    if stored is None:
        return None
    earlier = restorable(folder) if stored.previous else None
    return _described(name, stored, _described(name, earlier) if earlier else None)


def deleted() -> list[Entry]:
    """The deleted datasets that can still be put back."""
    gone = {folder.name: restorable(folder) for folder in folders() if not entry(folder.name)}
    return [_described(name, manifest) for name, manifest in gone.items() if manifest]


def _described(name: str, stored: Manifest, earlier: Entry | None = None) -> Entry:
    published = stored.published == stored.revision
    return Entry(name, stored.title, stored.saved, stored.tables, "", published, earlier)


def revision(name: str) -> str | None:
    """A token that changes whenever the dataset does, or None if there is no such dataset."""
    manifest = read_manifest(folder_of(name)) if is_name(name) else None
    return manifest.revision if manifest else None


def read(name: str) -> Dataset:
    folder = folder_of(name)
    while manifest := read_manifest(folder):
        try:
            return _decode(folder, manifest)
        except FileNotFoundError as error:
            # A writer may have replaced the dataset since its manifest was read: then read again.
            if revision(name) == manifest.revision:
                raise damaged(folder, f"{Path(error.filename).name} is missing") from error
        except OSError as error:
            raise unreadable(folder, error) from error
    raise not_stored(name)


def _decode(folder: Path, manifest: Manifest) -> Dataset:
    from segdash.store.codecs import CODECS, decode

    records = {kind: record for kind, record in manifest.tables.items() if kind in CODECS}
    if not records:
        raise StoreError(
            f'The dataset "{folder.name}" holds only kinds of table that this segdash does not '
            "know. Upgrade segdash to use it."
        )
    names = [file for record in records.values() for file in record.parts.values()]
    files = {file: (folder / file).read_bytes() for file in names}
    for file, content in files.items():
        if hashlib.sha256(content).hexdigest() != manifest.files[file]:
            raise damaged(folder, f"{file} has changed since it was stored")
    try:
        tables = {kind: decode(kind, record, files) for kind, record in records.items()}
    except (KeyError, TypeError, ValueError) as error:
        raise damaged(folder, "its manifest does not fit its files") from error
    return Dataset(folder.name, manifest.title, **tables)
