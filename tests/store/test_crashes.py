"""Real processes are killed, starved of disk and raced, and the store must come out whole."""

import errno
import itertools
import multiprocessing
import os
import signal
import sys

import pytest

from segdash import store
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
        assert len(files(home)) == 6, "the next write clears what the killed one left"
        if not killed_at(step, lambda: store.save(new, replace=True)):
            break
        found = store.read("town")
        survivors.append(new if found.fingerprint == new.fingerprint else old)
        assert_same(found, survivors[-1])
    assert survivors.count(old) >= 5
    assert survivors.count(new) >= 4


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
    assert len(files(home)) == 6


def test_a_reader_overtaken_by_a_writer_reads_again(monkeypatch):
    store.save(town())
    read_manifest = lookup.read_manifest

    def overtaken(folder):
        monkeypatch.setattr(lookup, "read_manifest", read_manifest)
        stale = read_manifest(folder)
        store.save(town(scale=2), replace=True)
        return stale

    monkeypatch.setattr(lookup, "read_manifest", overtaken)
    assert_same(store.read("town"), town(scale=2))
