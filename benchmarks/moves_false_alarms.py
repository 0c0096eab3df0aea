"""How often the before-and-after test finds a change, in districts where the truth is known.

The districts are simulated from the appendix's equation, zone by zone, with none of the
estimator's code. It gets only the two tables that a user would have.
"""

import sys
from dataclasses import dataclass

import numpy as np
import pandas as pd

import segdash
from segdash.arrays import Floats

POLICY_YEAR, ZONES = 2002, 20


@dataclass(frozen=True)
class District:
    """White families, followed from year to year. `jump` is the true fall in `less_white`.

    Each year all families share a shock, of deviation `shock`, to each of their tastes, and one of
    `zone_shock` to each zone's appeal. The part `lasting` of a shock to tastes carries over. With
    `uneven`, the data hold from a tenth to all of the families, by the year. With `scored`, they
    hold each child's achievement, which the fit then uses and which in truth sways no one.
    """

    before: int = 5
    after: int = 5
    families: int = 4000
    jump: float = 0
    shock: float = 0
    zone_shock: float = 0
    lasting: float = 0
    uneven: bool = False
    scored: bool = False

    def tables(self, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Its moves and its zones."""
        rng = np.random.default_rng([seed, 7])
        years = np.arange(1 - self.before, 1 + self.after) + POLICY_YEAR
        white = rng.integers(100, 900, ZONES) + rng.integers(-30, 30, (len(years), ZONES))
        scores = white / 500 + rng.normal(0, 0.7, ZONES) + rng.normal(0, 0.1, white.shape)
        home, shocks = rng.integers(ZONES, size=self.families), rng.normal(0, self.shock, 3)
        moves = []
        for year, whites, score in zip(years, white, scores, strict=True):
            fresh = rng.normal(0, self.shock * np.sqrt(1 - self.lasting**2), 3)
            shocks = self.lasting * shocks + fresh
            since = year - POLICY_YEAR
            utility = (
                (-0.4 - 0.02 * since - self.jump * (since > 0) + shocks[0])
                * (whites < whites[:, None])
                + (0.3 + shocks[1]) * (score > score[:, None])
                + (4 + shocks[2]) * np.eye(ZONES)
                + rng.normal(0, self.zone_shock, ZONES)
            )
            cumulative = np.exp(utility).cumsum(axis=1)[home]
            chosen = (cumulative < rng.random((self.families, 1)) * cumulative[:, -1:]).sum(axis=1)
            rows = {"family": range(self.families), "origin": home, "destination": chosen}
            seen = int(self.families * (10 ** -rng.random() if self.uneven else 1))
            moves.append(pd.DataFrame(rows).assign(year=year, group="white")[:seen])
            home = chosen
        zones = {
            "id": np.tile(np.arange(ZONES), len(years)),
            "year": years.repeat(ZONES),
            "total": 1000,
            "white": white.ravel(),
            "achievement": scores.ravel(),
        }
        table = pd.concat(moves, ignore_index=True)
        if self.scored:
            table["achievement"] = rng.normal(size=self.families)[table["family"]]
        return table, pd.DataFrame(zones)

    def dataset(self, seed: int) -> segdash.Dataset:
        moves, zones = self.tables(seed)
        return segdash.Dataset(
            "simulated",
            "Simulated",
            moves=segdash.moves_from_table(moves),
            zones=segdash.zones_from_table(zones),
        )


def record(district: District, runs: int) -> Floats:
    """How often p is under 0.05 and the interval holds the truth: [by family, by years][each]."""
    results = []
    for seed in range(runs):
        fit = segdash.estimate_moves(district.dataset(seed), POLICY_YEAR)["white"]
        for change in (fit.by_family().change(), fit.change()):
            assert change is not None
            low, high = change.interval()
            results.append((change.p_value < 0.05, low <= np.exp(district.jump) <= high))
    return np.asarray(np.reshape(results, (runs, 2, 2)).mean(axis=0))


CASES = {
    "No change, no shocks": District(),
    "No change, shocks of 0.1": District(shock=0.1),
    "No change, shocks of 0.3": District(shock=0.3),
    "No change, shocks of 0.3 to each zone": District(zone_shock=0.3),
    "No change, shocks of 0.3, years of uneven size": District(shock=0.3, uneven=True),
    "No change, shocks of 0.3, five years": District(shock=0.3, before=3, after=2),
    "No change, shocks of 0.3, 300 families": District(shock=0.3, families=300),
    "No change, shocks of 0.3, children's scores": District(shock=0.3, families=1500, scored=True),
    "No change, shocks of 0.3, half of which last": District(shock=0.3, lasting=0.5),
    "Odds times 1.35, no shocks": District(jump=0.3),
    "Odds times 1.82, no shocks": District(jump=0.6),
    "Odds times 1.82, shocks of 0.1": District(jump=0.6, shock=0.1),
    "Odds times 1.82, shocks of 0.3": District(jump=0.6, shock=0.3),
    "Odds times 1.82, no shocks, six years": District(jump=0.6, before=3, after=3),
}


def main(runs: int = 1000) -> None:
    print(f"Of {runs:,} districts: p under 0.05, and the truth in the 95% interval")
    for name, district in CASES.items():
        by_family, by_years = ("{:6.1%} {:6.1%}".format(*row) for row in record(district, runs))
        print(f"{name:48} by family {by_family}   by years {by_years}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
