import inspect

import pytest

from segdash.readers import ReadOptions, read_files


@pytest.fixture
def write(tmp_path):
    """Write bytes, or text without its indentation, to a file of this name."""

    def run(content, name="schools.csv"):
        data = content if isinstance(content, bytes) else inspect.cleandoc(content).encode()
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return run


@pytest.fixture
def read(write):
    """The reading of one file with this content."""
    return lambda content, name="schools.csv", **options: read_files(
        [write(content, name)], ReadOptions(**options)
    )
