"""Applies a scenario's levers to today's market."""

from dataclasses import dataclass, replace

import numpy as np

from segdash.arrays import Floats, Indices
from segdash.errors import ScenarioError
from segdash.models.charters.counterfactuals.levers import Levers
from segdash.models.charters.demand.choice import Roster, Setting
from segdash.models.charters.demand.tastes import DISTANCE, Tastes
from segdash.models.charters.fit import Fit
from segdash.models.charters.inputs.households import LEVELS, with_incomes_scaled
from segdash.models.charters.inputs.market import PRIVATE, PUBLIC
from segdash.models.charters.supply.potential_entrants import BY_CHILDREN, log_entrants
from segdash.models.charters.supply.profits import Profits

# An authorizer who bars a focus leaves it these odds, since zero has no log.
_BARRED = 1e-30


@dataclass(frozen=True, eq=False)
class Policy:
    """The market on the day that the levers move, before anyone has answered."""

    setting: Setting
    roster: Roster
    profits: Profits
    # The log of the potential entrants whom the authorizer would let open, [focus, site].
    log_entrants: Floats

    @classmethod
    def of(cls, fit: Fit, levers: Levers) -> "Policy":
        roster, zones = _public_schools(fit, levers)
        setting = replace(_setting(fit, levers), zones=zones)
        return cls(setting, roster, _profits(fit, levers), _log_entrants(fit, levers))


def idle_levers(fit: Fit) -> dict[str, str]:
    """The levers that can do nothing in this market, and why."""
    market, idle = fit.market, {}
    if not market.zoned.any():
        idle["open_enrollment"] = (
            "The tracts name no zoned schools, so every school is open already."
        )
    if len(market.households.incomes) == 1:
        idle["income"] = "The tracts have no incomes."
    if not fit.today.tuition[fit.today.sector == PRIVATE].any():
        idle["voucher"] = "The data have no private school that charges tuition."
    return idle


def focus_position(focuses: tuple[str, ...], focus: str) -> int:
    if focus not in focuses:
        raise ScenarioError(
            f'There is no focus "{focus[:40]}". Choose one of: {", ".join(focuses)}.'
        )
    return focuses.index(focus)


def _setting(fit: Fit, levers: Levers) -> Setting:
    today, households = fit.setting(), fit.market.households
    distance = {DISTANCE: fit.tastes.distance * (1 - levers.busing)}
    children = with_incomes_scaled(today.children, households, 1 + levers.income)
    everyone = levers.voucher_for == "all" or len(households.incomes) == 1
    return replace(
        today,
        tastes=Tastes(fit.tastes.terms, {**fit.tastes.values, **distance}),
        children=children * (1 + levers.children),
        out_of_zone=today.out_of_zone + levers.open_enrollment * (1 - today.out_of_zone),
        vouchers=levers.voucher * (1.0 if everyone else households.low_income),
    )


def _profits(fit: Fit, levers: Levers) -> Profits:
    today = Profits.of(fit.market, fit.supply.values)
    numbers = np.arange(len(today.fixed)) + 1
    if max(levers.sites, default=0) > len(numbers):
        raise ScenarioError(f"There is no site {max(levers.sites)}. Choose 1 to {len(numbers)}.")
    chosen = np.isin(numbers, levers.sites or numbers)
    return replace(
        today,
        revenue=today.revenue + levers.funding + levers.facilities,
        fixed=today.fixed - levers.rent_saving * chosen,
        entry=today.entry - levers.entry_saving * chosen,
    )


def _log_entrants(fit: Fit, levers: Levers) -> Floats:
    focuses = fit.market.schools.charter_focuses
    odds = np.ones((len(focuses), 1))
    for focus, times in levers.authorizer.items():
        odds[focus_position(focuses, focus)] = max(times, _BARRED)
    values = fit.supply.values
    today = log_entrants(fit.market, values, fit.market.years[-1] + 1)
    return np.asarray(np.log(odds) + today + values.get(BY_CHILDREN, 0) * np.log1p(levers.children))


def _public_schools(fit: Fit, levers: Levers) -> tuple[Roster, Indices]:
    """Today's roster and zones after closings, mergers and changes of focus or level."""
    roster, market = fit.today, fit.market
    public = np.flatnonzero(roster.sector == PUBLIC)
    columns = {market.schools.ids[roster.school[column]]: column for column in public}

    def find(school: str) -> int:
        if school not in columns:
            raise ScenarioError(
                f'No public school "{school[:40]}" was open in {market.years[-1]}. Check the id.'
            )
        return int(columns[school])

    quality, focus, zones = roster.quality.copy(), roster.focus.copy(), market.zones.copy()
    for school, name in levers.refocus.items():
        focus[find(school)] = focus_position(market.schools.focuses, name)
    kinds = market.schools.kinds(roster.sector, focus) - market.schools.kinds(
        roster.sector, roster.focus
    )
    quality += fit.qualities.kind_values @ kinds[1:]
    typical = fit.qualities.level_values[:, None] + fit.qualities.surroundings[-1][:, roster.school]
    standing = (quality - typical).max(axis=0)
    for school, levels in levers.regrade.items():
        own = quality[:, find(school)]
        usual = standing[find(school)] + typical[:, find(school)]
        own[:] = np.where(np.isin(LEVELS, levels), np.where(own > -np.inf, own, usual), -np.inf)

    closed = {*levers.close, *levers.merge}
    for school, heir in levers.merge.items():
        if heir in closed:
            raise ScenarioError(f'School "{heir}" is closing. Merge "{school}" into another.')
        _merge(
            quality, zones, *((find(each), roster.school[find(each)]) for each in (school, heir))
        )
    quality[:, [find(school) for school in closed]] = -np.inf
    changed = replace(roster, quality=quality, focus=focus)
    return changed.take(np.flatnonzero(changed.teaches.any(axis=0))), zones


def _merge(quality: Floats, zones: Indices, old: tuple[int, int], heir: tuple[int, int]) -> None:
    """The heir takes over a zone and any new level; where there is no zone, the other's draw.

    Each school is given by its column in the roster and its position in the market.
    """
    for level, homes in zip(quality, zones, strict=True):
        has_zone = (homes == old[1]).any()
        if not has_zone or level[heir[0]] == -np.inf:
            level[heir[0]] = np.logaddexp(level[heir[0]], level[old[0]])
        homes[homes == old[1]] = heir[1]
