"""A small file that unpacks to a great deal is refused before that is held."""

import gzip
import io
import struct
import subprocess
import sys
import tracemalloc
import zipfile
import zlib

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from segdash.errors import InputError
from segdash.readers import limits
from segdash.readers.formats import compression
from tests.support.packing import ods, ods_cell, ods_row, zipped

TABLE = b"id,year,total,white\na,2015,130,31\n"
METHODS = [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
_REFUSALS = """
import pathlib, re, sys
from segdash.errors import InputError
from segdash.readers import read_files
for name in sys.argv[1:]:
    try:
        read_files([pathlib.Path(name)])
    except InputError as error:
        print(error)
print(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
"""


def assert_refused_within_500_mb(*paths):
    command = [sys.executable, "-c", _REFUSALS, *paths]
    run = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300)
    *messages, kilobytes = run.stdout.splitlines()
    assert [("past the limit" in message) for message in messages] == [True] * len(paths)
    assert int(kilobytes) < 500_000


def xlsx_of_one_text(length, cells):
    openpyxl.Workbook().save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    rows = '<row><c t="s"><v>1</v></c></row>' * cells
    texts = f"<si><t>a</t></si><si><t>{'x' * length}</t></si>"
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    return zipped(parts | {"xl/sharedStrings.xml": f"<sst>{texts}</sst>"})


def parquet_of_one_text(length, cells):
    column = pa.DictionaryArray.from_arrays(np.zeros(cells, np.int32), ["x" * length])
    pq.write_table(pa.table({"id": column}), saved := io.BytesIO(), store_schema=False)
    return saved.getvalue()


def understated(archive, start):
    """The zip of one file, made to declare that it holds only `start`."""
    data = bytearray(archive)
    entry = data.rindex(b"PK\x01\x02")
    struct.pack_into("<I", data, entry + 16, zlib.crc32(start))
    struct.pack_into("<I", data, entry + 24, len(start))
    return bytes(data)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak from /proc")
def test_every_kind_of_small_file_is_refused_within_500_mb(write):
    files = {
        "lines.csv.gz": gzip.compress(b"1\n" * 2**22) * 400,
        "texts.xlsx": xlsx_of_one_text(30_000, 150_000),
        "texts.parquet": parquet_of_one_text(30_000, 150_000),
        "cells.ods": ods({"a": [ods_row(ods_cell(1, repeats=90), repeats=1_000_000)]}),
        "sheets.ods": ods({n: [ods_row(ods_cell(1, 20), repeats=1_000_000)] for n in "abc"}),
        "texts.ods": ods({"a": [ods_row(ods_cell("x" * 30_000), repeats=150_000)]}),
        "spans.xls": b"<table>" + b"<tr><td colspan=4000>a" * 20_000,
    }
    assert_refused_within_500_mb(*(write(data, name) for name, data in files.items()))


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak from /proc")
def test_a_gzip_past_the_real_limit_is_refused_within_500_mb(write):
    piece = gzip.compress(b"x" * 2**24)
    assert_refused_within_500_mb(write(piece * (limits.MAX_UNPACKED_BYTES // 2**24 + 1), "a.gz"))


def peak_of_refusal(read, data, message):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(data)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_gzip_is_measured_before_it_is_held(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**27)
    monkeypatch.setattr(compression, "_HELD_BYTES", 2**20)
    assert peak_of_refusal(read, gzip.compress(b"x" * 2**22) * 33, "past the limit") < 2**25


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2])
def test_a_zip_that_understates_its_size_is_not_unpacked(read, method):
    archive = understated(zipped({"a.csv": TABLE + b"\0" * 2**25}, method), TABLE)
    assert peak_of_refusal(read, archive, "damaged") < 2**24


@pytest.mark.parametrize("method", [*METHODS, None])
def test_what_is_too_large_to_hold_at_once_is_read_whole(read, monkeypatch, method):
    monkeypatch.setattr(compression, "_HELD_BYTES", 10)
    monkeypatch.setattr(compression, "CHUNK_BYTES", 8)
    packed = gzip.compress(TABLE) if method is None else zipped({"a.csv": TABLE}, method)
    assert read(packed).reports[0].totals == {2015: {"total": 130, "white": 31}}
