"""Puts schools, residents and zones together, and checks that they can make a market."""

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.errors import InputError
from segdash.models.charters.inputs.area import coverage_gap, shared_area
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.geography import Plane, neighborhood_clusters
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import Market, Schools
from segdash.models.charters.inputs.residents import brought_up_to_date, household_types, residents
from segdash.models.charters.inputs.schools import read_schools
from segdash.models.charters.inputs.zones import check_zones, read_zones
from segdash.panels import Panel

MOST_SCHOOLS, MOST_PAIRS = 3000, 80_000_000
"""At one level in one year; and of a tract with a school, level and year. Both bound memory."""

_CHILDREN_A_SITE, _HOMES_A_SITE, _MOST_SITES = 2000, 5, 250
# Sites follow today's students, which would bias demand but says where founders look. They follow
# no assumption, so a site's number always means the same place.
_FOR_SITES = Assumptions(catchment=3)


def build_market(school_panel: Panel, tracts: Panel, assumptions: Assumptions) -> Market:
    notes: list[str] = []
    school_panel, tracts = shared_area(school_panel, tracts, notes)
    households, years = household_types(school_panel, tracts), school_panel.years
    plane = Plane(float(tracts.units.lat.mean()), float(tracts.units.lon.mean()))
    schools = read_schools(school_panel, households, plane, notes)
    _check_size(schools, len(tracts.units))

    homes = plane.places(tracts.units.lat, tracts.units.lon)
    children = residents(tracts, households, years)
    # A level with no school in the data is no part of the market.
    children *= schools.students.sum(axis=-1)[..., None, None] > 0
    counted = _holds_enrollment(children, schools, tracts, years, notes)
    for_sites = children
    if not counted:
        local = assumptions if assumptions.released else _FOR_SITES
        for_sites, children = (
            brought_up_to_date(children, homes, schools, households, each)
            for each in (local, assumptions)
        )
    open_places = schools.places[-1][:, schools.enrollment[-1] > 0]
    gap = coverage_gap(homes, children[-1].sum(axis=(0, 1)), open_places)
    notes += [gap] if gap else []
    market = Market(
        years=years,
        plane=plane,
        households=households,
        homes=homes,
        children=children,
        zones=read_zones(tracts, schools, notes),
        schools=schools,
        sites=_sites(homes, for_sites[0].sum(axis=(0, 1))),
        home_sizes=for_sites.sum(axis=(1, 2)),
        counted=counted,
        tracts_change=tracts.years[0] < min(years[-1], tracts.years[-1])
        and years[0] < tracts.years[-1],
        notes=tuple(notes),
        coverage_gap=gap,
    )
    if not assumptions.out_of_zone and market.zoned.any():
        check_zones(market)
    return market


def schools_alone(panel: Panel) -> Market:
    """A market with no homes, whose schools can be described but not fitted."""
    notes: list[str] = []
    panel, units = panel.select(years=panel.present.sum(axis=1) > 0), panel.units
    center = [np.mean(each[units.placed].tolist() or 0) for each in (units.lat, units.lon)]
    years, plane, types = panel.years, Plane(*map(float, center)), household_types(panel, panel)
    schools, none = read_schools(panel, types, plane, notes), np.empty((2, 0))
    children, zones = np.empty((len(years), len(LEVELS), len(types), 0)), none.astype(int)
    return Market(years, plane, types, none, children, zones, schools, none, none, notes=(*notes,))


def _check_size(schools: Schools, tracts: int) -> None:
    if len(schools) < 2:
        raise InputError("A market needs at least two schools with a place. Add the others.")
    open_ = (schools.students > 0).sum(axis=-1)
    if open_.max() > MOST_SCHOOLS or open_.sum() * tracts > MOST_PAIRS:
        raise InputError(
            f"{len(schools):,} schools and {tracts:,} tracts over {len(open_)} years are too many "
            "for one market. Load fewer years, or only one county or district. In a command, "
            "use --county or --district."
        )


def _holds_enrollment(
    children: Counts, schools: Schools, tracts: Panel, years: tuple[int, ...], notes: list[str]
) -> bool:
    """Whether the tracts' own counts of children can serve as the market's size."""
    scaled = "we scale each race to its enrollment, plus an assumed share in no listed school"
    if "children" not in tracts.extras:
        notes.append(f"The tracts count no children, so residents stand in, and {scaled}.")
        return False
    if not set(years) <= set(tracts.years):
        notes.append(f"The tracts’ children were not counted in every school year, so {scaled}.")
        return False
    size, enrolled = children.sum(axis=(2, 3)), schools.students.sum(axis=-1)
    short = (size <= enrolled) & (enrolled > 0)
    for period, level in np.argwhere(short)[:1]:
        notes.append(
            f"The market is smaller than its enrollment: in {years[period]} the tracts have "
            f"{size[period, level]:,.0f} children of {LEVELS[level]} school age, and the schools "
            f"{enrolled[period, level]:,.0f} students. So {scaled}. "
            "Check that no tracts are missing."
        )
    return not short.any()


def _sites(homes: Floats, children: Counts) -> Floats:
    count = min(children.sum() // _CHILDREN_A_SITE, len(children) // _HOMES_A_SITE, _MOST_SITES)
    # The floor keeps a tract that is empty in the first year from leaving a cluster weightless.
    return neighborhood_clusters(homes, children + 1e-6, max(int(count), 1))
