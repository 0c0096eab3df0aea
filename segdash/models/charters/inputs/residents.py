"""The children of each type in each tract and year (Appendices III and IV)."""

import numpy as np

from segdash.arrays import Counts, Floats, ratio
from segdash.errors import InputError
from segdash.models.charters.inputs.area import children_of
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.geography import miles_between
from segdash.models.charters.inputs.households import (
    CLASS_INCOMES,
    LOW_INCOME,
    PARTS_OF_CHILDHOOD,
    Households,
    income_classes,
)
from segdash.models.charters.inputs.market import Schools
from segdash.models.charters.inputs.schools import OTHER_RACE, share_of
from segdash.panels import Panel

# No tract has quite none of a race, so that a race that only the schools show has homes too.
_TRACE = 1e-4
_SCALING_ROUNDS = 3


def household_types(schools: Panel, tracts: Panel) -> Households:
    """The races that both panels count, and income classes if the tracts show incomes."""
    if schools.groups != tracts.groups or LOW_INCOME in schools.groups:
        raise InputError(
            "The charter model needs schools and tracts divided by race, in the same way. Read "
            "them without --groups."
        )
    named = [
        race
        for race in ("black", "hispanic")
        if all(np.nansum(panel.extras.get(race, 0)) > 0 for panel in (schools, tracts))
    ]
    reference, rest = schools.groups
    races = (reference, *named, OTHER_RACE) if named and rest == "minority" else schools.groups
    median, low = _incomes(tracts)
    known = np.isfinite(median).any() or np.isfinite(low).any()
    return Households(races, CLASS_INCOMES if known else CLASS_INCOMES[1:2])


def _incomes(tracts: Panel) -> tuple[Floats, Floats]:
    unknown = np.full(tracts.totals.shape, np.nan)
    median = tracts.amenities.get("income", unknown)
    low = ratio(tracts.extras.get(LOW_INCOME, unknown), tracts.totals)
    return np.where(median > 0, median, np.nan), low


def residents(tracts: Panel, households: Households, years: tuple[int, ...]) -> Counts:
    """[year, level, type, tract], on a straight line between censuses.

    A tract's children have its residents' mix, and within it race says nothing of income.
    """
    shares = np.stack([share_of(tracts, race, households) for race in households.races], axis=1)
    shares = np.nan_to_num(shares) + _TRACE
    by_race = children_of(tracts)[:, None] * shares / shares.sum(axis=1, keepdims=True)
    classes = np.ones((len(tracts.years), 1, len(tracts.units)))
    if len(households.incomes) > 1:
        classes = income_classes(*_incomes(tracts))
        classes = np.where(np.isnan(classes), np.nanmean(classes, axis=(0, 2))[:, None], classes)
    types = (by_race[:, :, None] * classes[:, None]).reshape(len(by_race), len(households), -1)
    weights = [np.interp(years, tracts.years, census) for census in np.eye(len(tracts.years))]
    yearly = np.tensordot(np.transpose(weights), types, 1)
    children: Counts = yearly[:, None] * PARTS_OF_CHILDHOOD[:, None, None]
    return children


def brought_up_to_date(
    children: Counts,
    homes: Floats,
    schools: Schools,
    households: Households,
    assumptions: Assumptions,
) -> Counts:
    """Scales an old census to enrollment, by race and by area in turn: each upsets the other."""
    children = _by_race(children, schools, households, assumptions)
    for _ in range(_SCALING_ROUNDS):
        children = _by_area(children, homes, schools, assumptions.catchment)
        children = _by_race(children, schools, households, assumptions)
    return children


def _by_area(children: Counts, homes: Floats, schools: Schools, miles: float) -> Counts:
    """Spreads each school's students over the children near it.

    Otherwise a suburb that has grown could fill its schools only from across the county. The
    weights are a normal curve `miles` wide, and take no account of race.
    """
    moved = children.copy()
    for period, places in enumerate(schools.places):
        # The floor leaves some children to a tract that is far from every school of a level.
        near = np.exp(-np.minimum((miles_between(places, homes) / miles) ** 2 / 2, 12))
        around = np.maximum(children[period].sum(axis=1) @ near.T, _TRACE)
        moved[period] *= (schools.students[period] / around @ near)[:, None] + _TRACE
    return moved


def _by_race(
    children: Counts, schools: Schools, households: Households, assumptions: Assumptions
) -> Counts:
    """Each race at each level scaled to its own enrollment, plus the assumed outside share."""
    races = len(households.races)
    mix = schools.mix[:, : races - 1]
    reported = schools.students * np.isfinite(mix.sum(axis=1, keepdims=True))
    others = np.nan_to_num(mix).swapaxes(1, 2)
    counted = reported @ np.concatenate([1 - others.sum(axis=-1, keepdims=True), others], -1)
    living = children.reshape(*children.shape[:2], races, -1).sum(axis=-1)
    # A level at which no school gives its races takes the tracts' mix.
    counted = np.where(reported.any(axis=-1, keepdims=True), counted, living) + _TRACE
    inside = 1 - np.array([*[assumptions.outside_share] * 2, assumptions.outside_share_high])
    size = schools.students.sum(axis=-1) / inside
    factor = (
        size[..., None] * counted / counted.sum(axis=-1, keepdims=True) / np.maximum(living, 1e-300)
    )
    scaled: Counts = children * factor[..., households.race, None]
    return scaled
