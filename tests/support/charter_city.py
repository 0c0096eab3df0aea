"""A city of schools simulated from the equations alone, which hands over a user's two files.

It imports nothing from segdash, and knows nothing of its sites or its scaling. Families choose by
eq. 14, with no zones and no response to peers. Founders appear in tracts in proportion to children,
and charters open and close by eq. 21, 22, 34 and 35. The only census is ten years old.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import expit

DISTANCE, MINORITY_FOR_CHARTERS = -0.8, 0.4
CHARTER_QUALITY, QUALITY_SPREAD, YEARLY_SPREAD = -0.7, 0.4, 0.05
REVENUE, VARIABLE_COST, FIXED_COST, ENTRY_COST, SCALE = 10_811.65, 8500, 4e5, 1.9e6, 5e5

_LEVELS = ("Elementary", "Middle", "High")
_AGES, _SCHOOL_SIZES = np.array([6, 3, 4]) / 13, (450, 700, 1100)
_YEARS, _CHILDREN_A_FOUNDER = range(2010, 2015), 2000


@dataclass(frozen=True)
class Plan:
    """`uneven` is the spread of areas' log growth since the census, and `drift` that in each year.

    `foresight` is the part of the variance of its quality that a founder knows. `outside` is the
    share in no school, by level.
    """

    tracts: int = 225
    miles: float = 12.0
    uneven: float = 0.0
    drift: float = 0.0
    foresight: float = 0.0
    closing_cost: float = 0.0
    outside: tuple[float, ...] = (0.03, 0.03, 0.1)


def write_city(folder, seed, **plan):
    """The paths of schools.csv and tracts.csv."""
    city = _City(np.random.default_rng(seed), Plan(**plan))
    paths = folder / "schools.csv", folder / "tracts.csv"
    pd.concat([city.year(year) for year in _YEARS]).to_csv(paths[0], index=False)
    city.census.to_csv(paths[1], index=False)
    return paths


def _degrees(places):
    return {
        "lat": np.round(40 + places.imag / 69.09, 5),
        "lon": np.round(-45 + places.real / (69.09 * np.cos(np.radians(40))), 5),
    }


class _City:
    """Places are complex numbers, in miles. `children` is [level, race, tract]."""

    def __init__(self, rng, plan):
        self.rng, self.plan = rng, plan
        self.homes = rng.uniform(-0.5, 0.5, (plan.tracts, 2)) @ [1, 1j] * plan.miles
        minority = expit(0.3 + 1.8 * self._field(2.0) + rng.normal(0, 0.3, plan.tracts))
        counted = np.round(330 * np.exp(0.45 * self._field(2.5) + rng.normal(0, 0.2, plan.tracts)))
        self.census = pd.DataFrame(
            {"id": [f"T{each}" for each in range(plan.tracts)], "year": _YEARS[0] - 10}
            | {"total": 5 * counted, "white": np.round(5 * counted * (1 - minority))}
            | {"children": counted, **_degrees(self.homes)}
        )
        grown = counted * np.exp(plan.uneven * self._field(3.0))
        self.children = _AGES[:, None, None] * [0.85 * (1 - minority), 1.2 * minority] * grown
        self.schools = pd.DataFrame()
        self.founded = 0
        for level, size in enumerate(_SCHOOL_SIZES):
            count = round(self.children[level].sum() / size)
            self._found(level, self._somewhere(count), 0, 1990, self._luck(count))
            count = count // 6
            self._found(level, self._somewhere(count), 1, 2000, self._luck(count))
        self.appeal = np.array([self._appeal(level) for level in range(3)])

    def _field(self, miles):
        weights = np.exp(-((abs(self.homes[:, None] - self.homes) / miles) ** 2))
        values = weights @ self.rng.normal(size=len(self.homes)) / np.linalg.norm(weights, axis=1)
        return (values - values.mean()) / values.std()

    def _luck(self, count):
        return self.rng.normal(0, QUALITY_SPREAD, count)

    def _somewhere(self, count):
        children = self.children.sum(axis=(0, 1))
        near = self.rng.normal(0, 0.25, (count, 2)) @ [1, 1j]
        return self.rng.choice(self.homes, count, p=children / children.sum()) + near

    def _found(self, level, places, charter, year, luck):
        new = {"level": level, "place": places, "charter": charter, "opened": year}
        new["quality"] = luck + CHARTER_QUALITY * charter
        numbers = self.founded + np.arange(len(places))
        self.schools = pd.concat([self.schools, pd.DataFrame(new, index=numbers)])
        self.founded += len(places)

    def _odds(self, places, quality, charter):
        """The numerator of eq. 14, [race, school, tract]."""
        utility = np.asarray(quality)[:, None] + DISTANCE * abs(places[:, None] - self.homes)
        taste = MINORITY_FOR_CHARTERS * np.reshape(np.asarray(charter), (-1, 1))
        return np.exp([utility, utility + taste])

    def _standing(self, level, shift):
        own = self.schools[self.schools["level"] == level]
        return own, self._odds(own["place"].to_numpy(), own["quality"] + shift, own["charter"])

    def _students(self, level, odds, options):
        return np.einsum("rst,rt->rs", odds / options, self.children[level])

    def _enrolled(self, level, shift):
        own, odds = self._standing(level, shift)
        return own, self._students(level, odds, 1 + odds.sum(axis=1, keepdims=True))

    def _appeal(self, level):
        """The common quality at which the planned share stays outside."""
        wanted = self.children[level].sum() * (1 - self.plan.outside[level])
        return brentq(lambda shift: self._enrolled(level, shift)[1].sum() - wanted, -15, 25)

    def _close(self, level):
        own, students = self._enrolled(level, self.appeal[level])
        profit = (REVENUE - VARIABLE_COST) * students.sum(axis=0) - FIXED_COST
        closes = self.rng.logistic(0, SCALE, len(own)) + profit < -self.plan.closing_cost
        self.schools = self.schools.drop(own.index[closes & (own["charter"] == 1)])

    def _open(self, level, year):
        count = self.rng.poisson(self.children.sum() / _CHILDREN_A_FOUNDER)
        places, seen = self._somewhere(count), self.plan.foresight
        known, hidden = np.sqrt(seen), np.sqrt(1 - seen)
        signal, quality = known * self._luck(count), self.appeal[level] + CHARTER_QUALITY
        options = 1 + self._standing(level, self.appeal[level])[1].sum(axis=1, keepdims=True)
        guesses = (self._odds(places, quality + signal + hidden * x, 1) for x in self._luck(40))
        students = np.mean([self._students(level, x, options + x) for x in guesses], axis=0)
        profit = (REVENUE - VARIABLE_COST) * students.sum(axis=0) - FIXED_COST - ENTRY_COST
        opens = self.rng.logistic(0, SCALE, count) + profit > 0
        self._found(level, places[opens], 1, year, (signal + hidden * self._luck(count))[opens])

    def year(self, year):
        rows = []
        if self.plan.drift:
            self.children = self.children * np.exp(self.plan.drift * self._field(8.0))
        for level, name in enumerate(_LEVELS):
            if year > _YEARS[0]:
                self._close(level)
            self._open(level, year)
            shocks = self.rng.normal(0, YEARLY_SPREAD, (self.schools["level"] == level).sum())
            own, students = self._enrolled(level, self.appeal[level] + shocks)
            total = np.maximum(students.sum(axis=0).round().astype(int), 1)
            white = self.rng.binomial(total, students[0] / students.sum(axis=0))
            columns = {"id": [f"S{each}" for each in own.index], "year": year, "level": name}
            columns |= {"total": total, "white": white, **own[["charter", "opened"]]}
            rows.append(pd.DataFrame(columns | _degrees(own["place"].to_numpy())))
        return pd.concat(rows)
