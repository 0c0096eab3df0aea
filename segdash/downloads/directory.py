"""A state's cities and school districts, and the counties that they lie in."""

import difflib
from dataclasses import dataclass
from typing import Literal, TypeAlias

import pandas as pd

from segdash.counties import county_name, state_names
from segdash.downloads import cache
from segdash.downloads.orders import SCHOOL_YEARS
from segdash.downloads.progress import Progress
from segdash.downloads.services import URBAN, DownloadError
from segdash.errors import InputError
from segdash.text import plain

PlaceKind: TypeAlias = Literal["city", "district"]

_YEARS_BACK = 3
_LEAST_SHARE = 0.1
"""A county with fewer of a place's students is left out: one stray school should not add it."""
_SUGGESTED = 8


@dataclass(frozen=True)
class Place:
    """`counties` has the one with most of its students first. `school` is its largest's id."""

    kind: PlaceKind
    name: str
    counties: tuple[str, ...]
    schools: int
    school: str

    @property
    def area(self) -> str:
        return "; ".join(county_name(code) or code for code in self.counties)


def places_in(state: str, progress: Progress, *, refresh: bool = False) -> list[Place]:
    """A state's places by name, from the service's latest directory. `state` is two digits."""
    # Imported here, as in `fetch`, so that no start waits for httpx.
    from segdash.downloads import urban
    from segdash.downloads.client import Client

    cache.prune()
    with Client(URBAN, refresh=refresh, tell=lambda text: progress(0, text)) as client:
        for year in reversed(SCHOOL_YEARS[-_YEARS_BACK:]):
            if places := _places(urban.directory(client, state, year, progress)):
                return places
    raise DownloadError(
        f"The Common Core lists no schools in {state_names()[state]}. Name a county instead."
    )


def find_place(places: list[Place], kind: PlaceKind, text: str) -> Place:
    """The one of that name, or the only one whose name has these words."""
    words = plain(text)
    spelled = {place: plain(place.name) for place in places if place.kind == kind}
    matches = [place for place, name in spelled.items() if name == words]
    matches = matches or [place for place, name in spelled.items() if f" {words} " in f" {name} "]
    if len(matches) == 1:
        return matches[0]
    if matches:
        choices = ", ".join(f"{place.name} ({place.area})" for place in matches[:_SUGGESTED])
        raise InputError(
            f'"{text[:80]}" fits {len(matches)} places. Write one in full, or name its county '
            f"instead: {choices}{', ...' if len(matches) > _SUGGESTED else ''}."
        )
    names = {name: place.name for place, name in spelled.items()}
    near = [names[name] for name in difflib.get_close_matches(words[:80], names, cutoff=0.7)]
    hint = f"Did you mean {' or '.join(near)}?" if near else "segdash fetch directory lists them."
    raise InputError(f'The state’s school directory has no {kind} "{text[:80]}". {hint}')


def _places(listed: pd.DataFrame) -> list[Place]:
    codes = listed["county"].fillna(0).map("{:05.0f}".format)
    # A school that is closed, or gave no count, still says where its place is.
    students = listed["enrollment"].fillna(0).clip(lower=0) + 1e-6
    schools = listed.assign(county=codes, students=students)[codes.map(county_name).notna()]
    schools = schools.sort_values("students", ascending=False, kind="stable")
    cities = [_place("city", each) for _, each in schools.groupby("city")]
    districts = [
        _place("district", each) for _, each in schools.groupby(["district", "district_id"])
    ]
    return sorted(cities + districts, key=lambda place: plain(place.name))


def _place(kind: PlaceKind, schools: pd.DataFrame) -> Place:
    """`schools` has the largest first."""
    ids, counties = schools["id"].tolist(), schools["county"].tolist()
    students: dict[str, float] = dict.fromkeys(counties, 0)
    for county, count in zip(counties, schools["students"].tolist(), strict=True):
        students[county] += count
    main, *others = sorted(students, key=lambda county: -students[county])
    least = _LEAST_SHARE * sum(students.values())
    kept = (main, *(county for county in others if students[county] >= least))
    return Place(kind, schools[kind].iloc[0], kept, len(ids), ids[counties.index(main)])
