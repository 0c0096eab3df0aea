"""What a page may need of a dataset, each known at a glance: no table is made, and nothing fit."""

from collections.abc import Callable, Mapping

from segdash.panels import Dataset
from segdash.scenarios.charters.market import marks_charters

MOST_SORTED = 6_000
"""Past so many places, a slider of the sorting view could not be followed."""
SORTABLE = f"flows, tracts, or at most {MOST_SORTED:,} schools"
_BOTH_PLACED = "schools and tracts with coordinates"


def _has(dataset: Dataset, table: str) -> bool:
    """Reading the attribute itself would make a table that is made on demand."""
    return vars(dataset)[table] is not None


def _can_sort(dataset: Dataset) -> bool:
    few = dataset.schools is not None and dataset.schools.present[-1].sum() <= MOST_SORTED
    return bool(few) or _has(dataset, "tracts") or _has(dataset, "flows")


def _without_coordinates(dataset: Dataset) -> list[str]:
    panels = {"schools": dataset.schools, "tracts": dataset.tracts}
    return [kind for kind, panel in panels.items() if not (panel and panel.units.placed.any())]


def missing_part(need: str, dataset: Dataset) -> str:
    """An unmet need in words, without the part of it that the dataset does have."""
    if need != _BOTH_PLACED:
        return need
    return f"{' and '.join(_without_coordinates(dataset))} with coordinates"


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
    "schools marked as charters": lambda data: NEEDS[_BOTH_PLACED](data) or marks_charters(data),
    "individual families’ moves": lambda data: _has(data, "moves") and _has(data, "zones"),
    _BOTH_PLACED: lambda data: _has(data, "school_market") or not _without_coordinates(data),
}
"""Each key finishes the phrase "Needs …"."""
