import inspect

import numpy as np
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


@pytest.fixture
def counts(read):
    """Each counted unit's total and white count, by id, in the last year of one file."""

    def run(*file, **options):
        (panel,) = read(*file, **options).dataset.panels
        pairs = zip(panel.totals[-1].tolist(), panel.counts[-1, 0].tolist(), strict=True)
        return {
            unit: pair
            for unit, pair in zip(panel.units.ids, pairs, strict=True)
            if np.isfinite(pair).all()
        }

    return run
