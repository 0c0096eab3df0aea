"""Importing a million-row CSV file, against `pandas.read_csv` on the same file."""

import os
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

from segdash import store
from segdash.readers import read_dataset

SCHOOLS, YEARS, TURNS = 100_000, 10, 5
LAYOUTS = {
    "Twelve columns": (12, False),
    "Twelve columns, rows shuffled": (12, True),
    "Four columns": (4, False),
}


def write_schools(path: Path, columns: int, shuffled: bool) -> None:
    """A made-up national file, a year after a year."""
    chance = np.random.default_rng(0)
    school = np.tile(np.arange(SCHOOLS), YEARS)
    total = chance.integers(50, 3_000, len(school))
    races = chance.multinomial(total, chance.dirichlet(np.ones(5), SCHOOLS)[school])
    table = pd.DataFrame(
        {
            "id": np.array([f"{60_000_000_000 + 37 * n:012d}" for n in range(SCHOOLS)])[school],
            "year": np.repeat(np.arange(2010, 2010 + YEARS), SCHOOLS),
            "total": total,
            **dict(zip(("white", "black", "hispanic", "asian"), races.T, strict=False)),
            "lunch": chance.binomial(total, 0.5),
            "name": np.array([f"Elementary School {n}" for n in range(SCHOOLS)])[school],
            "district": np.array([f"District {n // 8}" for n in range(SCHOOLS)])[school],
            "lat": chance.uniform(25, 49, SCHOOLS).round(5)[school],
            "lon": chance.uniform(-124, -67, SCHOOLS).round(5)[school],
        }
    )
    rows = chance.permutation(len(table)) if shuffled else np.arange(len(table))
    table.iloc[rows, :columns].to_csv(path, index=False)


def parse(path: Path) -> None:
    pd.read_csv(path)


def read(path: Path) -> None:
    read_dataset([path])


def read_and_store(path: Path) -> None:
    store.add(read_dataset([path]), replace=True)


def measure(work: Callable[[Path], None], path: Path) -> tuple[float, float, float]:
    """Seconds on the clock, CPU seconds over all threads, and the process's peak megabytes."""
    clock, cpu = time.perf_counter(), time.process_time()
    work(path)
    clock, cpu = time.perf_counter() - clock, time.process_time() - cpu
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return clock, cpu, peak / (2**20 if sys.platform == "darwin" else 2**10)


def main() -> None:
    fresh = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as folder, fresh:
        os.environ["SEGDASH_HOME"] = folder
        path = Path(folder) / "schools.csv"
        for layout, shape in LAYOUTS.items():
            fresh.submit(write_schools, path, *shape).result()
            works = (parse, read, read_and_store)
            turns = [[fresh.submit(measure, w, path).result() for w in works] for _ in range(TURNS)]
            peer, *ours = np.median(turns, axis=0)
            print(f"{layout}, {path.stat().st_size / 1e6:.0f} MB")
            print(f"  pandas.read_csv: {peer[0]:.2f} s, {peer[1]:.2f} s of CPU")
            for what, own in zip(("read", "read and stored"), ours, strict=True):
                clock, cpu, _ = own / peer
                print(f"  {what}: {clock:.1f} x as long, {cpu:.1f} x the CPU time, {own[2]:.0f} MB")
    print("Targets: at most 3 x as long, in under 1,000 MB")


if __name__ == "__main__":
    main()
