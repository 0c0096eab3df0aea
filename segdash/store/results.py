"""Results that took long to compute, kept beside the data that they came from.

A result is one file, so writing it needs no lock. Its dataset need not be stored: the demo city
and files read in place have results too.
"""

import io
import json
import re
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from segdash.panels.dataset import Dataset
from segdash.panels.fit_record import Record
from segdash.store.disk import write_atomically
from segdash.store.lookup import home
from segdash.store.manifest import FORMAT, unwritable
from segdash.store.names import name_for

_OWN_FILE = re.compile(r"[a-z0-9_-]+-[0-9a-f]{8}\.npz|\.[0-9a-f]{16}\.draft")


def save_result(dataset: Dataset, key: str, result: Record) -> None:
    """Keep `result` for these data. `key` must tell apart whatever else the result depends on."""
    header = json.dumps({"format": FORMAT, "values": result.values})
    arrays = {f"array.{name}": array for name, array in result.arrays.items()}
    content = io.BytesIO()
    np.savez(content, allow_pickle=False, header=np.frombuffer(header.encode(), "u1"), **arrays)
    path = _path(dataset, key)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content.getvalue())
    except OSError as error:
        raise unwritable(home(), error) from error


def read_result(dataset: Dataset, key: str) -> Record | None:
    """The result kept for these very data. One that cannot be read is simply computed again."""
    try:
        with _path(dataset, key).open("rb") as file, np.load(file, allow_pickle=False) as stored:
            header = json.loads(stored["header"].tobytes())
            names = [name for name in stored.files if name.startswith("array.")]
            arrays = {name.removeprefix("array."): stored[name] for name in names}
        return Record(header["values"], arrays) if header["format"] == FORMAT else None
    except (OSError, ValueError, KeyError, EOFError, BadZipFile):
        return None


def forget_results(name: str) -> None:
    folder = home() / "results" / name
    with suppress(OSError):
        for path in folder.iterdir():
            if _OWN_FILE.fullmatch(path.name):
                path.unlink()
        folder.rmdir()


def _path(dataset: Dataset, key: str) -> Path:
    file = f"{name_for(key)}-{dataset.fingerprint}.npz"
    return home() / "results" / name_for(dataset.name) / file
