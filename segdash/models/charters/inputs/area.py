"""Cuts the schools and the tracts to the area that they share."""

import numpy as np
from scipy.spatial import KDTree

from segdash.arrays import Counts, Floats, Indices
from segdash.errors import InputError
from segdash.models.charters.inputs.geography import Plane
from segdash.panels import Panel

_FARTHEST_HOME, _FARTHEST_SCHOOL = 5.0, 10.0
# A county with a smaller part of the schools than this is only a neighbor.
_LEAST_PART = 0.01
_GEOID_DIGITS, _COUNTY_DIGITS = 11, 5
# Where schools are listed in full, hardly a tract is nearer to the homes that fill this many
# schools than it is to any school.
_SCHOOLS_AWAY, _MOST_UNSERVED = 8, 0.1


def children_of(tracts: Panel) -> Counts:
    """[census, tract]. Residents stand in where children were not counted."""
    children = np.nan_to_num(tracts.extras.get("children", tracts.totals))
    return np.where(tracts.present, children, 0)


def shared_area(schools: Panel, tracts: Panel, notes: list[str]) -> tuple[Panel, Panel]:
    schools = _placed(schools.select(units=schools.present.sum(axis=0) > 0), notes)
    tracts = _placed(tracts, notes)
    if not children_of(tracts).any():
        raise InputError(
            "No tract has any children. Check the tracts’ column of children, or remove it to "
            "use all residents instead."
        )
    plane = Plane(float(np.median(schools.units.lat)), float(np.median(schools.units.lon)))
    sites, homes = (plane.places(p.units.lat, p.units.lon).T for p in (schools, tracts))
    counties = _counties(tracts)
    parts = np.bincount(counties[_nearest(sites, homes)[1]], minlength=counties.max() + 1)
    inside = (parts[counties] >= _LEAST_PART * len(sites)) & (
        _nearest(homes, sites)[0] <= _FARTHEST_HOME
    )
    inhabited = children_of(tracts).any(axis=0)
    if not (inside & inhabited).any():
        raise InputError(
            f"No tract with children lies within {_FARTHEST_HOME:.0f} miles of a school. Give the "
            "tracts of the schools’ own area, and check that lat and lon are not swapped."
        )
    served = _nearest(sites, homes[inside & inhabited])[0] <= _FARTHEST_SCHOOL
    for count, reason in (
        ((~inside).sum(), "of the tracts, outside the schools’ area"),
        ((inside & ~inhabited).sum(), "of the tracts, without children"),
        ((~served).sum(), f"of the schools, over {_FARTHEST_SCHOOL:.0f} miles from any tract"),
    ):
        if count:
            notes.append(f"Left out of the market: {count:,} {reason}.")
    schools = schools.select(units=served)
    return schools.select(years=schools.present.sum(axis=1) > 0), tracts.select(inside & inhabited)


def coverage_gap(homes: Floats, children: Counts, schools: Floats) -> str:
    """A note, if many children live where no school is listed. Places are [2, place].

    Nearness is counted in tracts and not in miles, so that the countryside is not taken for a gap.
    """
    miles = _nearest(homes.T, schools.T)[0]
    nearer = KDTree(homes.T).query_ball_point(homes.T, miles, return_length=True)
    unserved = nearer > _SCHOOLS_AWAY * max(len(children) / schools.shape[1], 1)
    part = children[unserved].sum() / children.sum()
    note = (
        f"The schools cover only part of the tracts: {part:.0%} of the children live where no "
        "school is listed, so the model sends them on long trips. Load every school of the "
        "county, or only the tracts that these schools serve."
    )
    return note if part > _MOST_UNSERVED else ""


def _placed(panel: Panel, notes: list[str]) -> Panel:
    placed = panel.units.placed
    if not placed.any():
        raise InputError(
            f"No {panel.noun} has a place, and school choice turns on distance. Add the columns "
            f"lat and lon to the {panel.kind}."
        )
    if missing := int((~placed).sum()):
        example = panel.units.names[int(placed.argmin())]
        notes.append(
            f"Left out of the market: {missing:,} of the {panel.kind}, without a place, such as "
            f"{example}."
        )
    return panel.select(units=placed)


def _nearest(places: Floats, others: Floats) -> tuple[Floats, Indices]:
    miles, positions = KDTree(others).query(places)
    return np.asarray(miles), np.asarray(positions)


def _counties(tracts: Panel) -> Indices:
    names = [
        county or (code[:_COUNTY_DIGITS] if len(code) == _GEOID_DIGITS else "")
        for county, code in zip(tracts.units.label("county"), tracts.units.ids, strict=True)
    ]
    return np.unique(names, return_inverse=True)[1]
