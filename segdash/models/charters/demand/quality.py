"""Splits quality into its effects (eq. 11), and finds what a new charter can expect."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Floats, Indices, Mask, Shares
from segdash.inference import Coefficient
from segdash.inference.fixed_effects import cluster_sums, residuals, run_starts, within_units
from segdash.models.charters.demand.sample import Rows
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.geography import miles_between
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import CHARTER, PUBLIC, Market
from segdash.models.charters.parameters import Estimates, carried, labeled

ENTRANT_QUALITY, NEARBY_QUALITY = "entrant_quality", "entrant_quality:nearby"
QUALITY_SPREAD, YEARLY_SPREAD = "quality_spread", "yearly_spread"

_ENOUGH_CHARTERS = 8
_MOST_LEVERAGE = 0.75
# The paper's entrants owe nothing to their neighbors, so that is kept short of strong evidence.
CLEAR_T = 3.0


def regress(outcome: Floats, terms: Floats, weights: Floats, school: Indices) -> tuple[Floats, ...]:
    """Weighted least squares on rows sorted by school: the map from outcomes, betas and errors.

    The errors are the larger of the clustered ones and those for rows that are alike.
    """
    root = np.sqrt(weights)
    solver = np.linalg.pinv(terms * root[:, None]) * root
    betas = solver @ outcome
    left = outcome - terms @ betas
    starts = run_starts(school)
    # A focus may rest on a handful of schools, whose residuals understate their errors.
    leverage = np.minimum(cluster_sums((terms * solver.T).sum(axis=1), starts), _MOST_LEVERAGE)
    influence = cluster_sums(solver.T * left[:, None], starts) / (1 - leverage[:, None])
    clustered = (influence**2).sum(axis=0)
    plain = (solver**2).sum(axis=1) * (left @ left) / max(len(left) - len(betas), 1)
    return solver, betas, np.sqrt(np.maximum(clustered, plain))


@dataclass(frozen=True, eq=False)
class Qualities:
    """The parts of `quality` [year, level, school]. Year effects are zero in the last year.

    The part that is owed to a school's `surroundings` is set aside first.
    """

    market: Market
    quality: Floats
    misfit: Shares
    surroundings: Floats

    @cached_property
    def _rows(self) -> Rows:
        return Rows.of(self.market)

    @cached_property
    def _years_open(self) -> Floats:
        return np.asarray((self.market.schools.students > 0).sum(axis=0), dtype=float)

    def _split(self, quality: Floats) -> tuple[Floats, Floats]:
        """[year, level, column, school] split into year effects and school effects."""
        rows, (years, levels, columns, _) = self._rows, quality.shape
        cells = rows.school * levels + rows.level
        dummies = np.eye(years * levels)[rows.period * levels + rows.level][:, :-levels]
        slopes = np.linalg.lstsq(within_units(dummies, cells), rows.pick(quality))[0]
        yearly = np.vstack([slopes, np.zeros((levels, columns))]).reshape(years, levels, columns)
        left = (quality - yearly[..., None]) * (self.market.schools.students > 0)[:, :, None]
        return yearly, left.sum(axis=0) / np.maximum(self._years_open, 1)[:, None]

    @cached_property
    def _effects(self) -> tuple[Floats, Floats]:
        yearly, lasting = self._split((self.quality - self.surroundings)[:, :, None])
        return yearly[..., 0], lasting[:, 0]

    def expected(self, period: int) -> Floats:
        """Quality without the year's own shock, [level, school]."""
        shared: Floats = self.year_effects(period)[:, None] + self.surroundings[period]
        return self._effects[1] + shared

    def year_effects(self, period: int) -> Floats:
        return np.asarray(self._effects[0][period])

    @cached_property
    def yearly_spread(self) -> Coefficient:
        rows, (yearly, lasting) = self._rows, self._effects
        shocks = rows.pick(self.quality - self.surroundings - yearly[..., None] - lasting)
        # Noise in a reported mix would pass for a change in quality. The misfit measures it.
        shocks = residuals(shocks, rows.within(self.misfit[rows.period, :, rows.school]))
        freedom = len(shocks) - int(np.count_nonzero(self._years_open) + np.count_nonzero(yearly))
        spread = float(np.sqrt(shocks @ shocks / freedom)) if freedom > 0 else 0.0
        return Coefficient(spread, spread / np.sqrt(2 * max(freedom, 1)))

    @cached_property
    def _cells(self) -> tuple[Indices, Indices]:
        school, level = np.nonzero(self._years_open.T)
        return school, level

    @cached_property
    def _design(self) -> Floats:
        schools, (school, level) = self.market.schools, self._cells
        kinds = schools.kinds(schools.sector, schools.focus)[1:, school]
        return np.hstack([np.eye(len(LEVELS))[level], kinds.T])

    @cached_property
    def _minimum_distance(self) -> tuple[Floats, ...]:
        """Nevo's step: school effects on level, sector and focus, by their precision."""
        school, level = self._cells
        effects = self._effects[1][level, school]
        return regress(effects, self._design, self._years_open[level, school], school)

    @property
    def level_values(self) -> Floats:
        return self._minimum_distance[1][: len(LEVELS)]

    @property
    def kind_values(self) -> Floats:
        """What everyone sees in each kind but the first."""
        return self._minimum_distance[1][len(LEVELS) :]

    def common_tastes(self, slopes: Floats, covariance: Floats) -> Estimates:
        """The paper's beta. Its errors carry those of the tastes, given quality's `slopes`."""
        school, level = self._cells
        solver, betas, errors = self._minimum_distance
        moved = solver @ self._split(slopes)[1][level, :, school]
        errors = carried(errors, moved, covariance)
        terms = labeled([*LEVELS, *self.market.schools.kind_names[1:]], betas, errors)
        seen = dict(zip(terms, self._design.sum(axis=0) > 0, strict=True))
        return Estimates({term: each for term, each in terms.items() if seen[term]})

    @cached_property
    def _own(self) -> Floats:
        """The paper's xi_j, for each school and level."""
        school, level = self._cells
        return self._effects[1][level, school] - self._design @ self._minimum_distance[1]

    def nearby(self, places: Floats) -> Floats:
        """The mean of xi_j over the public schools around each place, [level, place]."""
        schools, (school, level) = self.market.schools, self._cells
        means = np.zeros((len(LEVELS), places.shape[1]))
        for each in np.unique(level[schools.sector[school] == PUBLIC]):
            own = (level == each) & (schools.sector[school] == PUBLIC)
            miles = miles_between(places, schools.places[-1][:, school[own]])
            weights = np.exp(-2 * (miles - miles.min(axis=1, keepdims=True)))
            means[each] = weights @ self._own[own] / weights.sum(axis=1)
        return means

    def _entrant_cells(self) -> Mask:
        """Charters that opened in the data's years: survival has not selected them."""
        schools, (school, level) = self.market.schools, self._cells
        charters = (schools.sector[school] == CHARTER) & (level == schools.level[school])
        recent = charters & (schools.opened[school] >= self.market.years[0])
        return np.asarray(recent if recent.sum() >= _ENOUGH_CHARTERS else charters)

    def entrants(self, assumptions: Assumptions) -> Estimates:
        """The normal distribution of a new charter's quality, by maximum likelihood."""
        yearly = self.yearly_spread
        shocks = (
            Estimates({YEARLY_SPREAD: yearly})
            if yearly.beta
            else Estimates(assumed={YEARLY_SPREAD: assumptions.yearly_spread})
        )
        chosen = self._entrant_cells()
        school, level = (axis[chosen] for axis in self._cells)
        if len(school) < _ENOUGH_CHARTERS:
            assumed = {term: assumptions.value(term) for term in (ENTRANT_QUALITY, QUALITY_SPREAD)}
            return shocks | Estimates(assumed=assumed)
        own, same = self._own[chosen], np.ones(len(school))
        nearby = self.nearby(self.market.schools.places[-1])[level, school]
        terms = np.column_stack([same, nearby])
        _, betas, errors = regress(own, terms, same, school)
        if betas[1] <= CLEAR_T * errors[1]:
            terms = terms[:, :1]
            _, betas, errors = regress(own, terms, same, school)
        variance = np.var(own - terms @ betas, ddof=len(betas))
        noise = yearly.beta**2 * np.mean(1 / self._years_open[level, school])
        spread = np.sqrt(max(variance - noise, variance / len(school)))
        error = variance / max(spread, 1e-12) / np.sqrt(2 * len(school))
        names = [*[ENTRANT_QUALITY, NEARBY_QUALITY][: len(betas)], QUALITY_SPREAD]
        return (
            Estimates(labeled(names, np.append(betas, spread), np.append(errors, error))) | shocks
        )
