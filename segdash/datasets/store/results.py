"""Results that took long to compute, kept beside the data that they came from.

A result is one file, so writing it needs no lock. Its dataset need not be stored: the demo city
and files read in place have results too.
"""

import io
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from segdash.datasets.dataset import Dataset
from segdash.datasets.store.disk import write_atomically
from segdash.datasets.store.manifest import FORMAT, unwritable
from segdash.datasets.store.names import name_for
from segdash.datasets.store.reading import home

_OWN_FILE = re.compile(r"[a-z0-9_-]+-[0-9a-f]{8}\.npz|\.[0-9a-f]{16}\.draft")


@dataclass(frozen=True, eq=False)
class Result:
    """`values` is any JSON, in which NaN is allowed. `arrays` hold numbers or text."""

    values: Any
    arrays: Mapping[str, NDArray[Any]] = field(default_factory=dict)


def save_result(dataset: Dataset, key: str, result: Result) -> None:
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


def read_result(dataset: Dataset, key: str) -> Result | None:
    """The result kept for these very data. One that cannot be read is simply computed again."""
    try:
        with _path(dataset, key).open("rb") as file, np.load(file, allow_pickle=False) as stored:
            header = json.loads(stored["header"].tobytes())
            names = [name for name in stored.files if name.startswith("array.")]
            arrays = {name.removeprefix("array."): stored[name] for name in names}
        return Result(header["values"], arrays) if header["format"] == FORMAT else None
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
