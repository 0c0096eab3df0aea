"""The title of a download, from which its name is made. No two sets of counties share one."""

import hashlib
from collections.abc import Sequence

from segdash import store
from segdash.counties import RECODED, county_title
from segdash.errors import SegdashError

_MOST_NAMED = 6


def title_for(counties: Sequence[str]) -> str:
    """The title of a stored download of these counties, in any order, or else a new title."""
    if len(counties) == 1:
        return county_title(counties[0])
    titles = [_title(first, sorted(set(counties) - {first})) for first in counties]
    # Earlier releases gave one title to all the sets of a size that began with the same county.
    former = [f"{county_title(first)} and {len(counties) - 1} more" for first in counties]
    stored = [title for title in titles if _counties_in(title)]
    stored += [title for title in former if _counties_in(title) == set(counties)]
    return (stored or titles)[0]


def _title(first: str, others: list[str]) -> str:
    """A title such as "Cook County, IL with DuPage and Lake, IN"."""
    lead = county_title(first)
    if len(others) >= _MOST_NAMED:
        digest = hashlib.sha256("".join(others).encode()).hexdigest()[:6]
        return f"{lead} with {len(others)} more ({digest})"
    *rest, last = (
        county_title(code).replace(" County,", ",").removesuffix(lead[-4:]) for code in others
    )
    return f"{lead} with {', '.join(rest)} and {last}" if rest else f"{lead} with {last}"


def _counties_in(title: str) -> set[str]:
    try:
        panels = store.read(store.name_for(title)).panels
    except SegdashError:
        return set()
    return {RECODED.get(code, code) for panel in panels for code in panel.units.label("county")}
