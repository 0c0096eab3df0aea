"""A city's market for schools over the years, as arrays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask, Shares, frozen
from segdash.models.charters.inputs.geography import Plane, miles_between, nearest
from segdash.models.charters.inputs.households import Households
from segdash.spellings import alias

SECTORS = ("public", "charter", "private")
PUBLIC, CHARTER, PRIVATE = range(3)
CORE = "core"
NO_SCHOOL = -1


@dataclass(frozen=True, eq=False)
class Schools:
    """Every school that ever appears, on the last axis.

    `focus` indexes `focuses`, whose first is the core curriculum; `network` is -1 for a school
    that stands alone. `opened` and `closed` are the first school year with and without it, or NaN.
    By year there are `places` [year, 2, school], `students` [year, level, school], `mix`
    [year, trait, school], `tuition` and `scores`; the last three are NaN where unknown.
    """

    ids: tuple[str, ...]
    names: tuple[str, ...]
    sector: Indices
    focus: Indices
    focuses: tuple[str, ...]
    network: Indices
    opened: Floats
    closed: Floats
    places: Floats
    students: Counts
    mix: Shares
    tuition: Floats
    scores: Floats

    pupils, enrolment = alias("students"), alias("enrollment")

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def enrollment(self) -> Counts:
        """[year, school]"""
        return frozen(np.asarray(self.students.sum(axis=1)))

    @cached_property
    def level(self) -> Indices:
        """The level at which each school has had most students."""
        return frozen(np.asarray(self.students.sum(axis=0).argmax(axis=0)))

    @cached_property
    def charter_focuses(self) -> tuple[str, ...]:
        """The focuses that an entrant may take. They come first among `focuses`."""
        return self.focuses[: self.focus[self.sector == CHARTER].max(initial=0) + 1]

    @property
    def kind_names(self) -> tuple[str, ...]:
        return ("any", *SECTORS[1:], *self.focuses[1:])

    def kinds(self, sector: Indices, focus: Indices) -> Floats:
        """The paper's y, [kind, school]: a one, then sector and focus, against a core public."""
        sectors = sector == np.arange(1, len(SECTORS))[:, None]
        focuses = focus == np.arange(1, len(self.focuses))[:, None]
        return np.vstack([np.ones(len(sector)), sectors, focuses])


@dataclass(frozen=True, eq=False)
class Market:
    """Schools, and the households that choose among them.

    `children` is [year, level, type, home], those who attend none of the schools included.
    `zones` [level, home] holds the position of each home's public school, or `NO_SCHOOL`; a public
    school that no home is zoned for is open to all. `sites` are where a charter may open.
    `home_sizes` [year, home] is the best guess at the children there, for sites alone.
    """

    years: tuple[int, ...]
    plane: Plane
    households: Households
    homes: Floats
    children: Counts
    zones: Indices
    schools: Schools
    sites: Floats
    home_sizes: Counts
    # Whether the children were counted in each year, and not scaled to enrollment (Appendix III).
    counted: bool = True
    # Whether the tracts were counted more than once, so that their changes say something.
    tracts_change: bool = True
    notes: tuple[str, ...] = ()
    # The one among the notes, if any, which says that the schools cover only part of the tracts.
    coverage_gap: str = ""

    @cached_property
    def site_of_home(self) -> Indices:
        return frozen(nearest(self.homes, self.sites))

    @cached_property
    def site_miles(self) -> Floats:
        """[site, home]"""
        return frozen(miles_between(self.sites, self.homes))

    @cached_property
    def site_children(self) -> Counts:
        """The children who live in each site's neighborhood, [year, level, type, site]."""
        return frozen(self.children @ np.eye(self.sites.shape[1])[self.site_of_home])

    @cached_property
    def site_sizes(self) -> Counts:
        """[year, site]"""
        return frozen(self.home_sizes @ np.eye(self.sites.shape[1])[self.site_of_home])

    @cached_property
    def site_affluence(self) -> Floats:
        """Each site's log income less the city's. It stands in for the price of a building."""
        children = self.site_children.sum(axis=(0, 1))
        incomes = np.log(self.households.income) @ children / children.sum(axis=0)
        return frozen(np.asarray(incomes - incomes.mean()))

    @cached_property
    def zoned(self) -> Mask:
        """Whether a school has an attendance zone, [level, school]."""
        positions = np.arange(len(self.schools))
        return frozen(np.array([np.isin(positions, zones) for zones in self.zones]))
