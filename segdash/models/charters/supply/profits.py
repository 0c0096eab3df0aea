"""A charter's profits (eq. 21 and 22), and the chances that follow (eq. 34 and 35)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, softmax

from segdash.arrays import Counts, Floats, Indices, Shares
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import Market
from segdash.models.charters.supply.forecasts import Incumbents

FUNDING, FACILITIES, PROFIT_SCALE = "funding", "facilities", "profit_scale"
VARIABLE_COST, FIXED_COST = "variable_cost", "fixed_cost"
ENTRY_COST, MOVING_COST, CLOSING_COST = "entry_cost", "moving_cost", "closing_cost"
RENT, TREND = "fixed_cost:income", "fixed_cost:year"
EXIT, STAY, FIRST_MOVE = range(3)


@dataclass(frozen=True, eq=False)
class Profits:
    """Dollars: `revenue` a student, `variable` [level], `fixed` [site] and `entry` [focus, site].

    `scale` is that of the part of profits that is not observed.
    """

    revenue: float
    variable: Floats
    fixed: Floats
    entry: Floats
    moving: float
    closing: float
    scale: float

    @classmethod
    def of(cls, market: Market, values: Mapping[str, float], period: int = -1) -> "Profits":
        """Linear in `values`, the scale apart. A term that is not named is zero."""

        def value(term: str) -> float:
            return values.get(term, 0.0)

        fixed = value(FIXED_COST) + value(RENT) * market.site_affluence
        by_focus = np.array(
            [[value(f"{ENTRY_COST}:{each}")] for each in market.schools.charter_focuses]
        )
        return cls(
            revenue=value(FUNDING) + value(FACILITIES),
            variable=np.array([value(f"{VARIABLE_COST}:{level}") for level in LEVELS]),
            fixed=fixed + value(TREND) * (market.years[period] - market.years[-1]),
            entry=value(ENTRY_COST) + by_focus + np.zeros_like(fixed),
            moving=value(MOVING_COST),
            closing=value(CLOSING_COST),
            scale=value(PROFIT_SCALE),
        )

    def of_running(self, students: Counts) -> Floats:
        """A year's profit at each entry point; both are [..., level, focus, site]."""
        return (self.revenue - self.variable)[:, None, None] * students - self.fixed

    def of_entering(self, students: Counts) -> Floats:
        return self.of_running(students) - self.entry

    def of_incumbents(self, expected: Incumbents, site: Indices) -> Floats:
        """[school, action]: to exit, to stay, and then to move to each site."""
        margin = self.revenue - self.variable
        staying = margin @ expected.staying - self.fixed[site]
        sites = expected.moving.shape[-1]
        moving = np.tensordot(margin, expected.moving, 1) - self.fixed[:sites] - self.moving
        return np.column_stack([np.full(len(site), -self.closing), staying, moving])

    def entry_chances(self, students: Counts, log_entrants: Floats | float = 0.0) -> Shares:
        chances: Shares = expit(self.of_entering(students) / self.scale + log_entrants)
        return chances

    def staying_chances(self, students: Counts) -> Shares:
        """For a charter at each entry point that cannot move."""
        chances: Shares = expit((self.of_running(students) + self.closing) / self.scale)
        return chances

    def action_chances(self, expected: Incumbents, site: Indices) -> Shares:
        odds = self.of_incumbents(expected, site) / self.scale + barred(expected, site)
        return np.asarray(softmax(odds, axis=1), dtype=float)


def barred(expected: Incumbents, site: Indices) -> Floats:
    """Minus infinity for a move to the site at which a school already is, and otherwise zero."""
    actions = np.arange(FIRST_MOVE + expected.moving.shape[-1])
    return np.where(actions == FIRST_MOVE + site[:, None], -np.inf, 0.0)
