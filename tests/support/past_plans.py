"""Real closures, mergers and reserved seats, each put to segdash as a plan of the year before.

A plan's data are built from the rows up to that year, so not even a later label reaches it.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np
import pandas as pd

import segdash

STATES = ("california", "indiana", "new_jersey")


@cache
def rows_of(path):
    table = pd.read_csv(path, dtype={"id": str, "district": str}).query("total > 0")
    return table.drop(columns=["lunch", "black", "hispanic", "asian"], errors="ignore")


def dataset_through(rows, year):
    extras = rows.columns.intersection(["low_income"]).tolist()
    return segdash.Dataset(
        "past", "Past", segdash.from_table(rows[rows.year <= year], extras=extras)
    )


def index_of(rows):
    """Dissimilarity, worked out apart from the package."""
    minority = rows.total - rows.white
    return (rows.white / rows.white.sum() - minority / minority.sum()).abs().sum(skipna=False) / 2


@dataclass(frozen=True, eq=False)
class Case:
    """The `events` of one district and level, whose first `year` is the same."""

    path: Path
    year: int
    district: str
    level: str
    events: pd.DataFrame

    @property
    def ids(self):
        return ";".join(self.events.ids).split(";")

    @cached_property
    def rows(self):
        """Those of the district's schools of the time, under any of its names, and later ones."""
        rows = rows_of(self.path)
        named = rows.district == self.district
        # Outside Indiana, districts of different counties can share a name.
        if "indiana" not in self.path.name:
            named &= rows.county.isin(rows.county[rows.id.isin(self.ids)])
        then = rows.id[named & rows.year.isin([self.year - 1, self.year])]
        return rows[rows.id.isin(then) | (named & (rows.year > self.year))].assign(
            district=self.district
        )

    @cached_property
    def before(self):
        rows = self.rows
        return rows[(rows.year == self.year - 1) & (rows.level == self.level)].set_index("id")

    def after(self, years=1):
        """The same schools, and any that have joined their level."""
        rows = self.rows[self.rows.year == self.year - 1 + years].set_index("id")
        return rows[rows.index.isin(self.before.index) | (rows.level == self.level)]

    @property
    def is_clean(self):
        """Nothing else changed among its schools, and two or more stayed, to have an index."""
        stayed = set(self.before.index) - set(self.ids)
        same = set(self.after().index) == stayed and set(self.ids) <= set(self.before.index)
        return same and len(stayed) >= 2 and np.isfinite(self.fall())

    def fall(self, years=1):
        return index_of(self.before) - index_of(self.after(years))

    def outcome(self, rows=None, **actions):
        """The first day needs only the district's rows, and the years ahead the whole file's."""
        data = dataset_through(self.rows if rows is None else rows, self.year - 1)
        return segdash.evaluate_plan(data, segdash.Plan(level=self.level, **actions))


def cases(folder, kind, panels=""):
    events = pd.read_csv(folder / "events.csv", dtype=str).astype({"year": int})
    events = events[(events.kind == kind) & events.panel.str.startswith(panels)]
    return [
        Case(folder / f"{panel}.csv.gz", *key, own)
        for (panel, *key), own in events.groupby(["panel", "year", "district", "level"])
    ]


def mergers_later(folder, years=5):
    """A row for each merger whose receiver is in the data so many years on.

    It has the errors in the receiver's white share and in the district's index, in points.
    """
    found = []
    for case in cases(folder, "merger"):
        later = case.after(years)
        for school, into in case.events[["ids", "receiver_ids"]].to_numpy():
            if into in later.index:
                outcome = case.outcome(rows_of(case.path), merge=[(into, school)])
                white, minority = outcome.counts[years, :, outcome.roster.units.ids.index(into)]
                share = white / (white + minority) - later.white[into] / later.total[into]
                index = outcome.segregation.scenario[years] - index_of(later)
                found.append({"share": share, "index": index if len(later) > 1 else np.nan})
    return 100 * pd.DataFrame(found)
