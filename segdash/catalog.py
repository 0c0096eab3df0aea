"""Turns what a user calls their data into a `Dataset`."""

from os import PathLike
from pathlib import Path

from segdash.datasets import Dataset
from segdash.datasets.readers import read_dataset


def load(*data: str | PathLike[str]) -> Dataset:
    """Read one or more files as one dataset."""
    return read_dataset([Path(item) for item in data])
