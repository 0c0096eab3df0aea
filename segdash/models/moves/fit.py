"""One group's estimates, and what they say about segregating moves."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.inference import Coefficient


@dataclass(frozen=True)
class Change:
    """How far the years after the policy departed from the trend of the years before.

    `log_odds` is the departure in the log odds of a segregating move, averaged over those years.
    `p_value` is the Wald test that neither the level nor the slope changed.
    """

    log_odds: Coefficient
    statistic: float
    p_value: float

    @property
    def odds_ratio(self) -> float:
        return math.exp(self.log_odds.beta)

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        low, high = self.log_odds.interval(level)
        return math.exp(min(low, 700)), math.exp(min(high, 700))


@dataclass(frozen=True, eq=False)
class MoveFit:
    """`beta` and `covariance`, which is clustered by family, follow `terms`. Look up `fit[term]`.

    A move is *segregating* if it takes a white family to a zone that is no less white than its
    own, or any other family to one that is less white.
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

    def change(self, *, higher_scoring: bool = False) -> Change | None:
        """The before-and-after test. A fit with a term per year has no trend to depart from."""
        if "less_white:post" not in self.terms:
            return None

        def departure(year: float) -> Floats:
            before, after = (
                self._weights({"year": year, "post": post}, higher_scoring) for post in (0, 1)
            )
            return after - before

        both = np.array([departure(0), departure(1)])
        gaps = both @ self.beta
        statistic = float(gaps @ np.linalg.pinv(both @ self.covariance @ both.T) @ gaps)
        later = [year - self.policy_year for year in self.years if year > self.policy_year]
        average = self._combined(departure(sum(later) / len(later)))
        # The chi-squared tail with two degrees of freedom.
        return Change(average, statistic, math.exp(-statistic / 2))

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
        if change.p_value >= 0.05:
            return f"{after} {odds} did not clearly depart from their earlier trend ({chance})."
        if low < 1 < high:
            return f"{after} {odds} changed course ({chance}), with no clear rise or fall overall."
        return (
            f"{after} {odds} were {change.odds_ratio:.2f} times what the earlier trend implied "
            f"(95% interval {low:.2f} to {high:.2f}). A test of no change gives {chance}."
        )

    @property
    def segregating(self) -> str:
        """The kind of zone to which a segregating move leads."""
        return "whiter" if self.is_white else "less white"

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
