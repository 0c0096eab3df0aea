"""What the workers of one machine share through the store's disk."""

import sqlite3
import tempfile
from typing import Any

import diskcache

from segdash import store


def open_cache(name: str, **settings: Any) -> Any:
    folder = store.home() / name
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return diskcache.Cache(folder, **settings)
    except (OSError, sqlite3.Error):
        # The dashboard still opens, and whatever needs the store says what is wrong with it.
        return diskcache.Cache(tempfile.mkdtemp(prefix=f"segdash-{name}-"), **settings)
