"""Input past a limit is refused before the work that the limit guards."""

import gzip
import io

import openpyxl
import pandas as pd
import pytest

from segdash.errors import InputError
from segdash.readers import limits, read_files
from tests.support.packing import zipped

TABLE = b"id,year,total,white\n=1+1,2015,130,31\n"


def test_a_national_file_is_inside_every_limit():
    rows = 100_000 * 30
    assert rows < min(limits.MAX_ROWS, limits.MAX_UNIT_YEARS)
    assert rows * 100 < limits.MAX_CELLS
    assert rows * 500 < limits.MAX_FILE_BYTES


def test_a_huge_file_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="bytes is past the limit"):
        read_files([path])


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.csv": data})])
def test_an_archive_may_not_unpack_past_the_limit(read, monkeypatch, pack):
    assert read(pack(TABLE)).dataset.schools.years == (2015,)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1_000)
    with pytest.raises(InputError, match="past the limit of 1,000"):
        read(pack(TABLE + b"\n" * 1_000))


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (lambda: b"x," * limits.MAX_COLUMNS + b"x\n", "columns"),
        (lambda: TABLE + b"\n" * limits.MAX_ROWS, "rows"),
        (lambda: b"x," * 999 + b"x" + b"\n" * 1_000_000, "cells"),
        (lambda: zipped({f"{n}.csv": TABLE for n in range(limits.MAX_FILES + 1)}), "files"),
    ],
)
def test_too_much_is_refused(read, content, what):
    with pytest.raises(InputError, match=f"{what} is past the limit"):
        read(content())


def test_parquet_is_judged_by_what_it_declares(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    with pytest.raises(InputError, match="11 rows is past the limit"):
        read(pd.DataFrame({"id": range(11)}).to_parquet())


def test_one_far_off_cell_does_not_allocate_a_whole_sheet(read):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ZZ1000000"] = "x"
    book.save(saved := io.BytesIO())
    with pytest.raises(InputError, match="cells is past the limit"):
        read(saved.getvalue(), "sparse.xlsx")


@pytest.mark.parametrize("title", ["", "Enrolment\n\n"])
def test_rows_keep_their_numbers_in_a_file_of_many_blocks(read, title):
    rows = "".join(f's{n},"School\n{n:0>200}",2015,130,31\n' for n in range(20_000))
    with pytest.raises(InputError, match=f"row {20_002 + title.count(chr(10))}: 310 white"):
        read(f"{title}id,name,year,total,white\n{rows}last,Last,2015,130,310".encode())


def test_a_name_in_an_archive_never_becomes_a_path(read, tmp_path):
    reading = read(zipped({"../../escaped.csv": TABLE, "codebook.csv": b"a,b\n1,2\n"}), "a.zip")
    assert reading.dataset.schools.units.ids == ("=1+1",)
    assert "Passed over a.zip/codebook.csv: no race counts." in (
        reading.dataset.schools.provenance.notes
    )
    assert not list(tmp_path.parents[1].glob("escaped.csv"))
