"""Datasets kept on disk, each as Parquet files under a versioned manifest."""

from segdash.store.lookup import Entry, deleted, entries, entry, home, read, revision
from segdash.store.manifest import IDENTIFIES, StoreError
from segdash.store.names import DEMO, is_name, name_for
from segdash.store.results import read_result, save_result
from segdash.store.updates import add, check_free, delete, publish, save, swap, undo

__all__ = [
    "DEMO",
    "IDENTIFIES",
    "Entry",
    "StoreError",
    "add",
    "check_free",
    "delete",
    "deleted",
    "entries",
    "entry",
    "home",
    "is_name",
    "name_for",
    "publish",
    "read",
    "read_result",
    "revision",
    "save",
    "save_result",
    "swap",
    "undo",
]
