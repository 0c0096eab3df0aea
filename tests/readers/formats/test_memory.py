"""Running out of memory gives a message, and never an abort or a word of a damaged file."""

import subprocess
import sys

import pytest

from segdash.errors import InputError
from segdash.readers import pipeline
from segdash.readers.formats import detection, memory
from tests.support.packing import ods, ods_cell, ods_row

TABLE = "id,year,total,white\n" + "".join(f"{n},2015,130,31\n" for n in range(40_000))
_STARVED = """
import pathlib, re, resource, sys
import segdash.cli.commands.import_
from segdash.cli import main
size = re.search(r"VmSize:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]
resource.setrlimit(resource.RLIMIT_AS, (1024 * int(size) + 2**26,) * 2)
main(["import", sys.argv[1]])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
def test_a_process_that_is_short_of_memory_says_so(write, tmp_path, monkeypatch):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))
    book = write(ods({"a": [ods_row(ods_cell(1, 20), repeats=1_000_000)]}), "a.ods")
    command = [sys.executable, "-c", _STARVED, book]
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert run.returncode == 2
    assert run.stderr.startswith("segdash ran out of memory while reading a.ods.")


@pytest.mark.parametrize(("kilobytes", "container"), [(1_000, "max"), (10**9, "1000000")])
def test_a_file_too_large_for_the_machine_or_its_container_is_not_begun(
    read, write, monkeypatch, kilobytes, container
):
    monkeypatch.setattr(memory, "_MEMINFO", write("MemAvailable: 9999999 kB\nSwapFree: 0 kB", "a"))
    monkeypatch.setattr(memory, "_CONTAINER_LIMIT", write("max", "b"))
    assert read(TABLE).reports[0].units == 40_000
    write(f"MemAvailable: {kilobytes} kB\nSwapFree: 0 kB", "a")
    write(container, "b")
    with pytest.raises(InputError, match="ran out of memory"):
        read(TABLE)


@pytest.mark.parametrize("error", [MemoryError(), RuntimeError("can't start new thread")])
def test_a_parser_that_runs_out_of_memory_does_not_blame_the_file(read, monkeypatch, error):
    def starved(*_):
        raise error

    monkeypatch.setattr(detection, "read_parquet", starved)
    with pytest.raises(MemoryError, match="ran out of memory while reading") as raised:
        read(b"PAR1", "a.parquet")
    assert isinstance(raised.value, InputError)


@pytest.mark.parametrize("stage", ["read_headings", "read_cells", "read_rows", "assemble"])
def test_memory_that_runs_out_after_parsing_gives_the_message_too(cli, write, monkeypatch, stage):
    def starved(*_):
        raise MemoryError

    monkeypatch.setattr(pipeline, stage, starved)
    run = cli("inspect", write(TABLE))
    assert run.code == 2
    assert run.err.startswith("segdash ran out of memory while reading")
