"""Datasets kept on disk, each as Parquet files under a versioned manifest."""

from segdash.datasets.store.manifest import StoreError
from segdash.datasets.store.names import DEMO, is_name, name_for
from segdash.datasets.store.reading import Entry, entries, home, read, revision
from segdash.datasets.store.results import Result, read_result, save_result
from segdash.datasets.store.writing import add, check_free, delete, publish, save

__all__ = [
    "DEMO",
    "Entry",
    "Result",
    "StoreError",
    "add",
    "check_free",
    "delete",
    "entries",
    "home",
    "is_name",
    "name_for",
    "publish",
    "read",
    "read_result",
    "revision",
    "save",
    "save_result",
]
