"""Households' choice among schools (eq. 14 to 17).

The odds of a choice split into an `appeal` [type, school] and a `proximity` [school, home]. So
enrollment takes two matrix products, and nothing of size type x home x school is ever formed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask, Shares
from segdash.models.charters.demand.tastes import Tastes
from segdash.models.charters.inputs.geography import miles_between, nearest
from segdash.models.charters.inputs.market import NO_SCHOOL, Market
from segdash.models.charters.inputs.zones import zone_access

# Beyond this, products of odds would be denormal numbers, which are a hundred times slower.
_LEAST_LOG_PROXIMITY = -150.0
_ROUNDS, _LONGEST_LEAP = 200, 8


@dataclass(frozen=True, eq=False)
class Roster:
    """The schools on offer in one year, on the last axis.

    `school` is the position in the market, or `NO_SCHOOL` for one that is only supposed. `quality`
    [level, school] is the paper's xi with the common value of the focus, and minus infinity at a
    level that is not taught. `misfit` is the model's mix less the actual one (eq. 26).
    """

    school: Indices
    sector: Indices
    focus: Indices
    places: Floats
    quality: Floats
    tuition: Floats
    mix: Shares
    misfit: Shares

    def __len__(self) -> int:
        return len(self.school)

    @property
    def teaches(self) -> Mask:
        return self.quality > -np.inf

    def take(self, chosen: Indices | Mask) -> "Roster":
        return Roster(*(getattr(self, field.name)[..., chosen] for field in fields(self)))

    def joined(self, other: "Roster") -> "Roster":
        pairs = ([getattr(each, field.name) for each in (self, other)] for field in fields(self))
        return Roster(*(np.concatenate(pair, axis=-1) for pair in pairs))

    @classmethod
    def supposed(
        cls, sector: int, focus: Indices, places: Floats, quality: Floats, mix: Shares
    ) -> "Roster":
        """Schools that charge nothing, and are in no file."""
        same = np.ones(len(focus), dtype=np.intp)
        free = np.zeros(len(focus))
        return cls(NO_SCHOOL * same, sector * same, focus, places, quality, free, mix, 0 * mix)


@dataclass(frozen=True, eq=False)
class Setting:
    """All that shapes a year's choices, apart from the schools.

    `children` is [level, type, home]. A zoned school keeps the part `out_of_zone` of its odds with
    a family from elsewhere. `vouchers` are dollars by type.
    """

    market: Market
    tastes: Tastes
    children: Counts
    zones: Indices
    out_of_zone: float = 0.0
    vouchers: Floats | float = 0.0

    def access(self, roster: Roster, level: int) -> Floats:
        """How open each school is to each home, [school, home], or [school, 1] with no zones."""
        return zone_access(
            self.market, level, self.zones, roster.school, roster.places, self.out_of_zone
        )

    def proximity(self, miles: Floats) -> Floats:
        return np.exp(np.maximum(self.tastes.distance * miles, _LEAST_LOG_PROXIMITY))

    def apart_from_peers(self, roster: Roster) -> Floats:
        """The utility of each school's kind and tuition, [type, school]."""
        paid = np.maximum(roster.tuition - np.reshape(self.vouchers, (-1, 1)), 0)
        kinds = self.market.schools.kinds(roster.sector, roster.focus)
        return self.tastes.apart_from_peers(kinds, paid)

    def offers(self, roster: Roster) -> list["Offer"]:
        offers = []
        for level, taught in enumerate(roster.teaches):
            own = roster.take(taught)
            miles = miles_between(own.places, self.market.homes)
            proximity = self.proximity(miles) * self.access(own, level)
            offers.append(Offer(np.flatnonzero(taught), miles, proximity))
        return offers


class Offer(NamedTuple):
    """One level's schools: their `columns` in the roster, and `miles` and `proximity` to homes."""

    columns: Indices
    miles: Floats
    proximity: Floats


@dataclass(frozen=True, eq=False)
class Choices:
    """How the `children` [type, home] of one level divide among its schools."""

    children: Counts
    appeal: Floats
    proximity: Floats

    @cached_property
    def options(self) -> Floats:
        """The denominator of eq. 14, [type, home]. Its log is the expected utility."""
        return 1 + self.appeal @ self.proximity

    @cached_property
    def seekers(self) -> Floats:
        return self.children / self.options

    @cached_property
    def students(self) -> Counts:
        """Eq. 15 by type, [type, school]."""
        return self.appeal * (self.seekers @ self.proximity.T)


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """Choices that bring about the mix on which they were made."""

    setting: Setting
    roster: Roster
    offers: Sequence[Offer]
    choices: Sequence[Choices]
    converged: bool

    @cached_property
    def students(self) -> Counts:
        """[level, type, school]"""
        students = np.zeros((*self.setting.children.shape[:2], len(self.roster)))
        for level, (offer, choices) in enumerate(zip(self.offers, self.choices, strict=True)):
            students[level][:, offer.columns] = choices.students
        return students

    @cached_property
    def enrollment(self) -> Counts:
        total: Counts = self.students.sum(axis=(0, 1))
        return total


def equilibrium(
    setting: Setting,
    roster: Roster,
    offers: Sequence[Offer] | None = None,
    tolerance: float = 1e-5,
) -> Equilibrium:
    """The fixed point of eq. 17 that families reach from the roster's mix.

    There may be others. Steps are lengthened as in SQUAREM, which, unlike Newton's method, is
    still repelled by an unstable one.
    """
    offers = setting.offers(roster) if offers is None else offers
    households, for_peers = setting.market.households, setting.tastes.for_peers
    fixed, trail = setting.apart_from_peers(roster), [roster.mix]
    for _ in range(_ROUNDS):
        trail = [_leap(*trail)] if len(trail) == 3 else trail
        utility = fixed + for_peers @ trail[-1]
        students = np.zeros_like(fixed)
        choices = []
        for children, quality, (own, _, proximity) in zip(
            setting.children, roster.quality, offers, strict=True
        ):
            choices.append(Choices(children, np.exp(utility[:, own] + quality[own]), proximity))
            students[:, own] += choices[-1].students
        trail.append(np.clip(households.mix(students) - roster.misfit, 0, 1))
        converged = bool(np.abs(for_peers @ (trail[-1] - trail[-2])).max(initial=0) < tolerance)
        if converged:
            break
    return Equilibrium(setting, replace(roster, mix=trail[-1]), offers, choices, converged)


def _leap(first: Shares, second: Shares, third: Shares) -> Shares:
    """Where three successive mixes are heading."""
    step, bend = second - first, third - 2 * second + first
    length = np.clip(np.linalg.norm(step) / (np.linalg.norm(bend) + 1e-300), 1, _LONGEST_LEAP)
    return np.asarray(np.clip(first + 2 * length * step + length**2 * bend, 0, 1))


def observed_roster(market: Market, period: int, quality: Floats | None = None) -> Roster:
    """The schools of one year, given `quality` [level, school] for all the market's, or zero."""
    schools = market.schools
    school = np.flatnonzero(schools.enrollment[period] > 0)
    taught = schools.students[period] > 0
    mix = known_mix(market, period)[:, school]
    return Roster(
        school=school,
        sector=schools.sector[school],
        focus=schools.focus[school],
        places=schools.places[period][:, school],
        quality=np.where(taught, 0.0 if quality is None else quality, -np.inf)[:, school],
        tuition=np.nan_to_num(schools.tuition[period, school]),
        mix=mix,
        misfit=np.zeros_like(mix),
    )


def known_mix(market: Market, period: int) -> Shares:
    """Each school's mix. A gap takes its mean over other years, or else its neighborhood's."""
    mixes = market.schools.mix
    years_known = np.isfinite(mixes).sum(axis=0)
    site = nearest(market.schools.places[period], market.sites)
    local = market.households.mix(market.site_children[period].sum(axis=0))[:, site]
    usual = np.where(years_known, np.nansum(mixes, axis=0) / np.maximum(years_known, 1), local)
    return np.where(np.isfinite(mixes[period]), mixes[period], usual)
