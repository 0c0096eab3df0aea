"""One group's estimates, and what they say about segregating moves."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.inference import Coefficient
from segdash.models.moves.trend_break import FEWEST_YEARS, Change
from segdash.models.moves.yearly_terms import YearlyTerms
from segdash.models.moves.zone_classes import ATTRIBUTES

# A t with one degree of freedom has samples so far out that every chance would round to 0 or 1.
_FURTHEST = 20


@dataclass(frozen=True, eq=False)
class MoveFit:
    """`beta` and `covariance`, which is clustered by family, follow `terms`. Look up `fit[term]`.

    A move is *segregating* if it takes a white family to a zone that is no less white than its
    own, or any other family to one that is less white. The test of a change, and `samples`,
    take their errors from the `yearly` terms, since a year's families may all share a shock.
    """

    group: str
    is_white: bool
    policy_year: int
    years: tuple[int, ...]
    families: int
    observations: int
    log_likelihood: float
    mean_achievement: float = field(repr=False)
    terms: tuple[str, ...] = field(repr=False)
    beta: Floats = field(repr=False)
    covariance: Floats = field(repr=False)
    naive_covariance: Floats = field(repr=False)
    yearly: YearlyTerms | None = field(default=None, repr=False)

    def __getitem__(self, term: str) -> Coefficient:
        if term not in self.terms:
            raise KeyError(term)
        return self._combined(np.array([term == other for other in self.terms], dtype=float))

    def table(self) -> pd.DataFrame:
        """A row per term. `se_unclustered` takes a family's years as independent of each other."""
        effects = [self[term] for term in self.terms]
        rows = [(effect.beta, effect.se, *effect.interval()) for effect in effects]
        table = pd.DataFrame(rows, columns=["beta", "se", "low95", "high95"])
        table.insert(0, "term", list(self.terms))
        return table.assign(se_unclustered=np.sqrt(np.diag(self.naive_covariance)))

    def log_odds(
        self, year: int, *, higher_scoring: bool = False, post: bool = True
    ) -> Coefficient:
        """The log odds of choosing a given segregating zone over a given other one.

        Both zones score above the family's own, or neither does; the family's achievement is the
        group's mean. Without `post`, the trend before the policy is carried on.
        """
        after = post and year > self.policy_year
        time = {"year": year - self.policy_year, "post": float(after), str(year): 1.0}
        return self._combined(self._weights(time, higher_scoring))

    def by_family(self) -> "MoveFit":
        """The fit with errors by family throughout, which are right only if no year has a shock."""
        return replace(self, yearly=None)

    def change(self, *, higher_scoring: bool = False) -> Change | None:
        """The before-and-after test. A fit with a term per year has no trend to depart from."""
        if "less_white:post" not in self.terms:
            return None

        def scenario_run(year: float) -> Floats:
            before, after = (
                self._weights({"year": year, "post": post}, higher_scoring) for post in (0, 1)
            )
            return after - before

        both = np.array([scenario_run(0), scenario_run(1) - scenario_run(0)])
        breaks, covariance = both @ self.beta, both @ self.covariance @ both.T
        later = np.mean([year for year in self.years if year > self.policy_year]) - self.policy_year
        if self.yearly is None:
            return Change.of(breaks, covariance, float(later), math.inf)
        contrast = self._contrast(self.yearly, higher_scoring)
        if (trend := self.yearly.trend(self.policy_year, contrast)) is None:
            return Change.of(breaks, covariance, float(later), 0)
        both = np.kron(contrast, np.eye(4)[2:])
        # The logit weighs a year by its families, which is noisier if the years differ in size.
        apart = breaks - both @ trend.beta.ravel()
        covariance = both @ trend.covariance @ both.T + np.outer(apart, apart)
        return Change.of(breaks, covariance, float(later), trend.degrees)

    def samples(self, count: int, rng: np.random.Generator) -> Floats:
        """[sample, term] about a trend without achievement; none if the years are too few."""
        if self.yearly is None:
            return rng.multivariate_normal(self.beta, self.covariance, count, check_valid="ignore")
        trend = self.yearly.trend(self.policy_year, self._contrast(self.yearly, False))
        if trend is None:
            return np.empty((0, len(self.beta)))
        errors = rng.multivariate_normal(
            0 * self.beta, trend.covariance, count, check_valid="ignore"
        )
        tails = np.sqrt(trend.degrees / rng.chisquare(trend.degrees, (count, 1)))
        return np.asarray(self.beta + errors * np.minimum(tails, _FURTHEST))

    def finding(self, *, higher_scoring: bool = False) -> str:
        """The before-and-after test in a sentence, or nothing if the fit has no trend."""
        change = self.change(higher_scoring=higher_scoring)
        if change is None:
            return ""
        name = self.group.title() if self.group in ("black", "hispanic", "asian") else self.group
        odds = f"{name} families’ odds of picking a {self.segregating} zone"
        chance = "p < 0.001" if change.p_value < 0.001 else f"p = {change.p_value:.2g}"
        low, high = change.interval()
        after = f"After {self.policy_year},"
        if not change.tested:
            return (
                f"{after} {odds} were {change.odds_ratio:.2f} times what the earlier trend "
                f"implied. There are too few years to test that: it takes {FEWEST_YEARS} with "
                "more than a handful of moves, two or more of them on each side."
            )
        if not change.found:
            return f"{after} {odds} did not clearly depart from their earlier trend ({chance})."
        if not change.direction:
            return f"{after} {odds} changed course ({chance}), with no clear rise or fall overall."
        return (
            f"{after} {odds} were {change.odds_ratio:.2f} times what the earlier trend implied "
            f"(95% interval {low:.2f} to {high:.2f}). A test of no change gives {chance}."
        )

    @property
    def segregating(self) -> str:
        """The kind of zone to which a segregating move leads."""
        return "whiter" if self.is_white else "less white"

    def _contrast(self, yearly: YearlyTerms, higher_scoring: bool) -> Floats:
        """Each attribute's value in a segregating zone, less its value in the other."""
        values = {"less_white": 1.0, "less_white:hi_ach": float(higher_scoring)}
        contrast = np.array([values.get(name, 0) for name in ATTRIBUTES[: yearly.beta.shape[1]]])
        return -contrast if self.is_white else contrast

    def _weights(self, time: dict[str, float], higher_scoring: bool) -> Floats:
        """Each term's value in a segregating zone, less its value in the other."""
        factors = time | {
            "less_white": -1.0 if self.is_white else 1.0,
            "hi_ach": float(higher_scoring),
            "achievement": self.mean_achievement,
        }
        parts = [term.split(":") for term in self.terms]
        products = [math.prod(factors.get(name, 0.0) for name in names) for names in parts]
        return np.where([names[0] == "less_white" for names in parts], products, 0.0)

    def _combined(self, weights: Floats) -> Coefficient:
        variance = max(float(weights @ self.covariance @ weights), 0)
        return Coefficient(float(weights @ self.beta), math.sqrt(variance))
