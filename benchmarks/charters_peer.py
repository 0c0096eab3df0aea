"""A case of the charter model that pyblp can express too, posed to both.

It has zones, distance, the interactions of a family's traits with a school's sector and mix, and
school and market effects. pyblp has nothing like the composition moments, so both use the share
moments alone, in one step, with the same instruments.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.models.charters.demand.choice import Offer
from segdash.models.charters.demand.fixed_point import Inverter
from segdash.models.charters.demand.gmm import Moments, Objective, minimize
from segdash.models.charters.demand.sample import Sample
from segdash.models.charters.demand.tastes import Tastes
from segdash.models.charters.inputs.market import CHARTER, Market

START = {"distance": -0.6, "black:charter": 0.2, "black:peers_black": 1.0, "peers_black": 0.0}


class Answer(NamedTuple):
    """Estimates and clustered errors in the order of `START`, and delta for each row."""

    values: Floats
    errors: Floats
    mean_utilities: Floats


@dataclass(frozen=True, eq=False)
class CommonCase:
    market: Market

    @cached_property
    def sample(self) -> Sample:
        return Sample(self.market)

    @cached_property
    def black_share(self) -> Floats:
        return np.asarray(self.sample.mix[self.sample.rows.period, 0, self.sample.rows.school])

    @cached_property
    def instruments(self) -> Floats:
        """The usual ones, and a few of a school's competition that bear on these terms."""
        sample, extra = self.sample, []
        for term, value in START.items():
            if term != "peers_black":
                extra.append(self._quality({**START, term: value * 1.5}) - self._quality(START))
        return np.column_stack([sample.share_instruments()[:, :-3], *extra])

    def _quality(self, values: dict[str, float]) -> Floats:
        tastes = Tastes(self.sample.terms, values)
        return self.sample.rows.pick(Inverter(self.sample).solve(tastes).quality)

    def ours(self) -> Answer:
        sample = Sample(self.market)
        none = np.empty((len(sample.school_years[0]), 0))
        objective = Objective(sample, Moments(sample, self.instruments, none), list(START), {})
        best = minimize(objective, np.array(list(START.values())), reweigh=False)
        delta = sample.rows.pick(best.solution.quality) + best.values[-1] * self.black_share
        return Answer(best.values, np.sqrt(np.diag(best.clustered)), delta)

    @cached_property
    def tables(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """pyblp's products and agents. Schools are in the same order in both."""
        market, rows = self.market, self.sample.rows
        sizes = market.children.sum(axis=(2, 3))
        products = pd.DataFrame(
            {
                "market_ids": rows.period * 3 + rows.level,
                "cell_ids": rows.school * 3 + rows.level,
                "clustering_ids": rows.school,
                "shares": rows.pick(market.schools.students) / sizes[rows.period, rows.level],
                "charter": 1.0 * (market.schools.sector[rows.school] == CHARTER),
                # pyblp instruments whatever is called prices.
                "prices": self.black_share,
            }
            | {f"demand_instruments{at}": each for at, each in enumerate(self.instruments.T)}
        )
        agents = [
            self._agents(period, level, offer)
            for period, roster in enumerate(self.sample.rosters)
            for level, offer in enumerate(self.sample.setting(period).offers(roster))
        ]
        return products, pd.concat(agents).fillna(0)

    def _agents(self, period: int, level: int, offer: Offer) -> pd.DataFrame:
        """Only being Black matters to these terms, so pyblp is spared the other types."""
        children, black = self.market.children[period, level], self.market.households.traits[0]
        weights = np.concatenate([black @ children, (1 - black) @ children]) / children.sum()
        columns = {"weights": weights, "black": np.repeat([1.0, 0.0], children.shape[1])}
        for name, values in (("distance", offer.miles), ("availability", offer.proximity)):
            columns |= {f"{name}{at}": np.tile(row, 2) for at, row in enumerate(values)}
        return pd.DataFrame({"market_ids": period * 3 + level, "nodes0": 0.0, **columns})

    def pyblps(self, start: Floats | None = None, **options: Any) -> Answer:
        import pyblp

        pyblp.options.verbose = False
        problem = pyblp.Problem(
            (
                pyblp.Formulation("0 + prices", absorb="C(cell_ids) + C(market_ids)"),
                pyblp.Formulation("1 + charter + prices"),
            ),
            self.tables[0],
            pyblp.Formulation("0 + distance + black"),
            self.tables[1],
        )
        distance, charter, peers, _ = START.values() if start is None else start
        pi = np.array([[distance, 0], [0, charter], [0, peers]])
        result = problem.solve(np.zeros((3, 3)), pi, method="1s", se_type="clustered", **options)
        return Answer(
            np.append(result.pi[pi != 0], result.beta),
            np.append(result.pi_se[pi != 0], result.beta_se),
            result.delta[:, 0],
        )
