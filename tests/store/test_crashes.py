"""Real processes are killed, starved of disk and raced, and the store must come out whole."""

import errno
import itertools
import multiprocessing
import os
import signal
import sys

import pytest

from segdash import add_files, store
from segdash.cli import main
from segdash.errors import InputError
from segdash.store import codecs, lookup
from tests.support.made_up_town import assert_same, town

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and SIGKILL")


def start(work):
    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    return process


def exit_code(process):
    process.join(60)
    return process.exitcode


def files(home):
    return sorted(path for path in (home / "datasets").rglob("*"))


def killed_at(step, work):
    """Run `work`, but die just before its `step`th change to the disk."""

    def run():
        steps = itertools.count()

        def watch(event, _):
            if event in ("os.rename", "os.remove", "os.rmdir") and next(steps) == step:
                os.kill(os.getpid(), signal.SIGKILL)

        sys.addaudithook(watch)
        work()

    return exit_code(start(run)) == -signal.SIGKILL


def test_a_kill_at_any_step_leaves_the_old_dataset_or_the_new(home):
    old, new = town(), town(scale=2)
    survivors = []
    for step in itertools.count():
        store.save(old, replace=True)
        store.save(old, replace=True)
        assert len(files(home)) == 10, "the next write clears what the killed one left"
        if not killed_at(step, lambda: store.save(new, replace=True)):
            break
        found = store.read("town")
        survivors.append(new if found.fingerprint == new.fingerprint else old)
        assert_same(found, survivors[-1])
    assert survivors.count(old) >= 5
    assert survivors.count(new) >= 4


def year_file(folder, year):
    path = folder / f"{year}.csv"
    path.write_text(f"id,year,total,white\n007,{year},120,50\n")
    return path


@pytest.mark.parametrize(
    "command", ["add", *(pytest.param(each, marks=pytest.mark.slow) for each in ("delete", "undo"))]
)
def test_a_command_killed_at_any_step_leaves_the_old_state_or_the_new(cli, tmp_path, command):
    add = ["import", str(year_file(tmp_path, 2017)), "--name", "town", "--add"]
    words = add if command == "add" else ["datasets", command, "town"]

    def state():
        """The dataset, and what undoing would put back."""
        now = store.read("town").fingerprint if store.entries() else None
        store.undo("town")
        return now, store.read("town").fingerprint

    def prepare():
        store.save(town(scale=2), replace=True)
        store.save(town(), replace=True)

    prepare()
    assert cli(*add).code == 0
    grown = store.read("town").fingerprint
    old, older = town().fingerprint, town(scale=2).fingerprint
    survivors = []
    for step in itertools.count():
        prepare()
        if not killed_at(step, lambda: main(words)):
            break
        undone = command == "undo" and store.entry("town").earlier is None
        survivors.append((store.read("town").fingerprint, None) if undone else state())
    new = {"add": (grown, old), "delete": (None, old), "undo": (older, None)}[command]
    assert set(survivors) == {(old, older), new}


def test_adds_at_once_lose_nothing(tmp_path):
    store.save(town())
    years = (2017, 2018, 2019)
    gate = multiprocessing.get_context("fork").Barrier(len(years))

    def add(year):
        gate.wait()
        add_files("town", year_file(tmp_path, year))

    adders = [start(lambda year=year: add(year)) for year in years]
    assert [exit_code(adder) for adder in adders] == [0, 0, 0]
    assert store.read("town").schools.years == (2015, 2016, *years)


def test_a_killed_first_import_leaves_the_name_free():
    dataset = town()
    assert killed_at(4, lambda: store.save(dataset))
    assert store.entries() == []
    store.save(dataset)
    assert_same(store.read("town"), dataset)


@pytest.mark.parametrize("room", range(5))
def test_a_disk_that_fills_at_any_file_changes_nothing(home, monkeypatch, room):
    store.save(town())
    before = files(home)
    sync, written = os.fsync, itertools.count()

    def sync_until_full(handle):
        if not os.path.isdir(handle) and next(written) >= room:  # noqa: PTH112
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        sync(handle)

    monkeypatch.setattr(os, "fsync", sync_until_full)
    with pytest.raises(store.StoreError, match=r"No space left.*unchanged"):
        store.save(town(scale=2), replace=True)
    assert files(home) == before
    assert_same(store.read("town"), town())


@pytest.mark.parametrize("room", range(4))
@pytest.mark.parametrize("write", [store.save, store.add])
def test_memory_that_runs_out_at_any_table_changes_nothing(home, monkeypatch, write, room):
    store.save(town())
    before = files(home)
    parquet, packed = codecs._parquet, itertools.count()

    def parquet_until_starved(table):
        if next(packed) >= room:
            raise MemoryError
        return parquet(table)

    monkeypatch.setattr(codecs, "_parquet", parquet_until_starved)
    with pytest.raises(InputError, match=r"ran out of memory.*unchanged"):
        write(town(scale=2), replace=True)
    assert files(home) == before
    assert_same(store.read("town"), town())


def test_a_write_that_the_system_cuts_short_changes_nothing(home):
    import resource

    store.save(town())
    before, larger = files(home), town(scale=2)

    def starved():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))
        try:
            store.save(larger, replace=True)
        except store.StoreError:
            os._exit(2)

    assert exit_code(start(starved)) == 2
    assert files(home) == before
    assert_same(store.read("town"), town())


def test_of_two_imports_under_one_name_one_wins_and_one_is_told():
    rivals = [town(scale=1), town(scale=2)]
    gate = multiprocessing.get_context("fork").Barrier(2)

    def import_(dataset):
        gate.wait()
        try:
            store.save(dataset)
        except InputError:
            os._exit(2)

    processes = [start(lambda rival=rival: import_(rival)) for rival in rivals]
    codes = [exit_code(process) for process in processes]
    assert sorted(codes) == [0, 2]
    assert_same(store.read("town"), rivals[codes.index(0)])


def test_a_reader_sees_whole_datasets_while_two_writers_race(home):
    rivals = {dataset.fingerprint: dataset for dataset in (town(scale=1), town(scale=2))}
    store.save(town())

    def rewrite(dataset):
        for _ in range(15):
            store.save(dataset, replace=True)

    writers = [start(lambda rival=rival: rewrite(rival)) for rival in rivals.values()]
    while any(writer.is_alive() for writer in writers):
        found = store.read("town")
        assert_same(found, rivals[found.fingerprint])
    assert [exit_code(writer) for writer in writers] == [0, 0]
    assert len(files(home)) == 10


def test_a_reader_overtaken_by_a_writer_reads_again(monkeypatch):
    store.save(town())
    read_manifest = lookup.read_manifest

    def overtaken(folder):
        monkeypatch.setattr(lookup, "read_manifest", read_manifest)
        stale = read_manifest(folder)
        # The first write keeps the stale files, so that it can be undone.
        for _ in range(2):
            store.save(town(scale=2), replace=True)
        return stale

    monkeypatch.setattr(lookup, "read_manifest", overtaken)
    assert_same(store.read("town"), town(scale=2))
