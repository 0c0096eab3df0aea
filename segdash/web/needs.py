"""What a page may need of a dataset, each known at a glance: no table is made, and nothing fit."""

from collections.abc import Callable, Mapping

from segdash.panels import Dataset
from segdash.scenarios.charters.market import marks_charters

MOST_SORTED = 6_000
"""Past so many places, a slider of the sorting view could not be followed."""
SORTABLE = f"flows, tracts, or at most {MOST_SORTED:,} schools"


def _has(dataset: Dataset, table: str) -> bool:
    """Reading the attribute itself would make a table that is made on demand."""
    return vars(dataset)[table] is not None


def _can_sort(dataset: Dataset) -> bool:
    few = dataset.schools is not None and dataset.schools.present[-1].sum() <= MOST_SORTED
    return bool(few) or _has(dataset, "tracts") or _has(dataset, "flows")


def _has_charter_market(dataset: Dataset) -> bool:
    schools, tracts = dataset.schools, dataset.tracts
    if _has(dataset, "school_market") or not (schools and tracts):
        return _has(dataset, "school_market")
    return bool(schools.units.placed.any() and tracts.units.placed.any())


NEEDS: Mapping[str, Callable[[Dataset], bool]] = {
    "schools": lambda data: _has(data, "schools"),
    "schools with places": lambda data: bool(data.schools and data.schools.units.placed.any()),
    "homes": lambda data: _has(data, "schools") and _has(data, "homes"),
    "tracts": lambda data: _has(data, "tracts"),
    SORTABLE: _can_sort,
    "flows between neighborhoods": lambda data: _has(data, "flows"),
    "Black and Hispanic students": lambda data: (
        data.schools is not None and {"black", "hispanic"} <= data.schools.extras.keys()
    ),
    "two years of schools": lambda data: data.schools is not None and len(data.schools.years) > 1,
    "two censuses of tracts": lambda data: data.tracts is not None and len(data.tracts.years) > 1,
    "schools and tracts with coordinates": _has_charter_market,
    "schools marked as charters": lambda data: _has_charter_market(data) or marks_charters(data),
    "individual families’ moves": lambda data: _has(data, "moves") and _has(data, "zones"),
}
"""Each key finishes the phrase "Needs …"."""
