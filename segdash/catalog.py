"""Turns what a user calls their data into a `Dataset`."""

import os
from collections.abc import Sequence
from functools import lru_cache
from os import PathLike
from pathlib import Path

from segdash import store
from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.readers import Reading, ReadOptions, limits, read_files, select
from segdash.readers.homes import Files, read_layers, with_layers

DEMO_TITLE = "Demo city (simulated)"


def load(
    *data: str | PathLike[str],
    options: ReadOptions | None = None,
    homes: Files = None,
    zones: Files = None,
) -> Dataset:
    """Read files as one dataset, or open a stored dataset by its name.

    Parameters
    ----------
    *data : str or path
        Files, a stored dataset's name, or "demo". A file wins over a dataset of the same name. With
        none, it reads what SEGDASH_DATA names (separated as in PATH), or the demo city.
    options : ReadOptions, optional
        How to read the files. By default this is worked out from them.
    homes, zones : path or list of paths, optional
        Files of small areas with counts by race, and of attendance zones. They replace the
        dataset's own.

    Returns
    -------
    Dataset
        The tables that were read.

    Examples
    --------
    >>> segdash.load("demo").schools.contents
    '620 schools, 2013 to 2024'
    """
    return read(data, options or ReadOptions(), homes, zones).dataset


@limits.enough_memory("reading the data")
def read(
    data: Sequence[str | PathLike[str]],
    options: ReadOptions,
    homes: Files = None,
    zones: Files = None,
) -> Reading:
    """As `load`, with a report on each file."""
    data = data or tuple(filter(None, os.environ.get("SEGDASH_DATA", "").split(os.pathsep)))
    name = stored_name(*data) if data else store.DEMO
    layers = read_layers(homes, zones, options, alone=bool(name))
    if not name:
        return read_files([Path(item) for item in data], options, layers=layers)
    dataset, reports = with_layers(open_named(name), layers, options)
    return Reading(select(dataset, options), reports)


def stored_name(*data: str | PathLike[str]) -> str | None:
    """The name of the stored dataset, or the demo city, that `data` means. None for files."""
    text = os.fspath(data[0]) if len(data) == 1 else None
    if text is None or os.path.isfile(text):  # noqa: PTH113 (this one never raises)
        return None
    name = store.name_for(text)
    known = {entry.name: entry.title for entry in store.entries()} | {store.DEMO: DEMO_TITLE}
    if name in known and text.casefold() in (name, known[name].casefold()):
        return name
    if store.is_name(text) and not os.path.exists(text):  # noqa: PTH110
        raise InputError(
            f'"{text}" is neither a file nor a stored dataset. Check the path, or choose one of: '
            f"{', '.join(known)}."
        )
    return None


def open_named(name: str) -> Dataset:
    """A stored dataset, or the demo city. `name` is never a path, so anyone's text is safe here.

    Until the dataset changes, each call gives the same object, so its panels can key caches.
    """
    if name == store.DEMO:
        from segdash.demo import demo_city

        return demo_city()
    return _read(name, store.revision(name))


def titles() -> dict[str, str]:
    """The title of each dataset that `open_named` can open, by name. Reads only manifests."""
    stored = {entry.name: entry.title for entry in store.entries() if not entry.problem}
    return stored | {store.DEMO: DEMO_TITLE}


@lru_cache(maxsize=4)
def _read(name: str, revision: str | None) -> Dataset:
    return store.read(name)
