"""What differs between the words for a school and those for a tract."""

from typing import Any, NamedTuple

from segdash.scenarios.look_ahead import LookAhead, SchoolAhead
from segdash.wording.names import schools_of_level
from segdash.wording.numbers import spelled
from segdash.wording.places import market_noun

_FEW_SCHOOLS = 5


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


def peers_words(view: SchoolAhead) -> str:
    """Such as "the district’s two high schools". An index of a few schools swings, so they are
    counted.
    """
    assert view.peers
    count, level = int(view.peers.among.sum()), view.peers.level
    if not level:
        # A file may lack whole levels, so this count need not be the district's.
        return "the district’s schools"
    few = f"{spelled(count)} " if count < _FEW_SCHOOLS else ""
    return f"the district’s {few}{schools_of_level(level)}"


def is_today(view: LookAhead[Any]) -> bool:
    """Real data may be decades old, so their year is always named."""
    return view.panel.provenance.simulated and view.path.years[0] == view.panel.years[-1]


def today(view: LookAhead[Any]) -> str:
    return "today" if is_today(view) else f"in {view.path.years[0]}"
