"""A damaged file is either read or refused with a clear error. Nothing else may be raised."""

import random
from contextlib import suppress

import numpy as np
import pytest

from segdash.errors import InputError
from segdash.readers import ReadOptions, preview, read_dataset
from tests.readers import file_writer
from tests.readers.layouts import SCHOOLS, TRACTS

CELLS = [
    *("", " ", '"', "0", "-1", "-7", "1e999", "nan", "inf", "9" * 400, "1.234", "1,5", "50%", "\0"),
    *(
        "Total",
        "White",
        "2015-16",
        "FY99",
        "9999",
        "id",
        "year",
        "All",
        "\n",
        "†",
        "=1+1",
        "²",
        "٣",
    ),
    *("race", "grade", "sex", "lunch", "% white", "lat", "lon", "count", "minority", "Total 2017"),
]
PANEL = [
    {"id": f"06{unit:010d}", "name": f"School {unit}", "year": year, "total": 900, "white": unit}
    for unit in range(1, 5)
    for year in (2015, 2016)
]


def damaged_bytes(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 8])):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 1, 4, 40, len(data)])
        data[start:end] = chance.randbytes(chance.choice([0, 1, min(end - start, 40)]))
    return bytes(data)


def damaged_cells(text, chance):
    rows = [line.strip().replace("|", ",").split(",") for line in text.strip().splitlines()]
    for _ in range(chance.choice([1, 2, 5])):
        row = chance.choice(rows[: chance.choice([1, None])])
        column, cell = chance.randrange(len(row) + 1), chance.choice(CELLS)
        match chance.randrange(6):
            case 0:
                rows.insert(chance.randrange(len(rows)), list(row))
            case 1:
                rows = [other for other in rows if other is not row] or rows
            case 2:
                rows = [other[:column] + other[column + 1 :] for other in rows]
            case 3:
                rows[1:] = [[*other[:column], cell, *other[column + 1 :]] for other in rows[1:]]
            case _:
                row[column : column + 1] = [cell]
    return "\n".join(map(",".join, rows)).encode()


def read_or_refuse(path, chance):
    options = ReadOptions(skip_bad_rows=chance.random() < 0.5)
    with suppress(InputError):
        preview(path, options)
    try:
        panels = read_dataset([path], options).panels
    except InputError as error:
        message = str(error)
    else:
        assert all(np.nanmin(panel.counts) >= 0 and panel.present.any() for panel in panels)
        return
    assert path.name in message
    assert len(message) < 2_000


@pytest.mark.parametrize("rounds", [4, pytest.param(60, marks=pytest.mark.slow)])
def test_damaged_cells(write, rounds):
    for name, text in (SCHOOLS | TRACTS).items():
        for seed in range(rounds):
            chance = random.Random(f"{name} {seed}")
            read_or_refuse(write(damaged_cells(text, chance), name), chance)


@pytest.mark.parametrize("rounds", [8, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("format", [*file_writer.FORMATS, "zip"])
def test_damaged_bytes(tmp_path, format, rounds):
    form = file_writer.Form(zipped=True) if format == "zip" else file_writer.Form(format=format)
    (path,) = file_writer.write(PANEL, form, tmp_path)
    whole = path.read_bytes()
    for seed in range(rounds):
        chance = random.Random(f"{format} {seed}")
        path.write_bytes(damaged_bytes(whole, chance))
        read_or_refuse(path, chance)
