"""What differs between the words for a school and those for a tract."""

from typing import Any, NamedTuple

from segdash.scenarios.look_ahead import LookAhead, SchoolAhead
from segdash.wording.places import market_noun


class Terms(NamedTuple):
    """`unit` has `people`, who are there by the choice of `choosers`, in a `city`."""

    unit: str
    people: str
    choosers: str
    city: str
    paper: str


def terms(view: LookAhead[Any]) -> Terms:
    if isinstance(view, SchoolAhead):
        return Terms(
            "school", "students", "families", market_noun(view.outcome.market), "2012 paper"
        )
    return Terms("tract", "residents", "residents", "metro", "2016 paper")


def is_today(view: LookAhead[Any]) -> bool:
    """Whether the page sets out from the latest year of the data."""
    return view.path.years[0] == view.panel.years[-1]


def today(view: LookAhead[Any]) -> str:
    return "today" if is_today(view) else f"in {view.path.years[0]}"
