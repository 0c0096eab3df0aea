"""Who lives where: household types and market sizes (Appendices III and IV)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from segdash.arrays import Counts, Floats, Indices, Shares, frozen, ratio

LEVELS = ("elementary", "middle", "high")
"""Grades K to 5, 6 to 8 and 9 to 12. Each is a market, as each grade is in the paper."""
GRADES = ((0, 5), (6, 8), (9, 12))
PARTS_OF_CHILDHOOD = frozen(np.array([6, 3, 4]) / 13)

LOW_INCOME = "low_income"
CLASS_INCOMES = (25_000.0, 60_000.0, 140_000.0)
_CLASS_LIMITS = np.array([40_000.0, 90_000.0])
# The standard deviation of log income within a tract.
_INCOME_SPREAD = 0.75


@dataclass(frozen=True)
class Households:
    """A type for each race and income class, race by race. The first race is the reference."""

    races: tuple[str, ...]
    incomes: tuple[float, ...]

    def __len__(self) -> int:
        return len(self.races) * len(self.incomes)

    @cached_property
    def race(self) -> Indices:
        return frozen(np.arange(len(self)) // len(self.incomes))

    @cached_property
    def income(self) -> Floats:
        return frozen(np.tile(self.incomes, len(self.races)))

    @cached_property
    def low_income(self) -> Floats:
        """One for the lowest class, if there is more than one."""
        return frozen(np.asarray(self.income < _CLASS_LIMITS[0], dtype=float))

    @property
    def trait_names(self) -> tuple[str, ...]:
        return (*self.races[1:], *([LOW_INCOME] if len(self.incomes) > 1 else []))

    @cached_property
    def traits(self) -> Floats:
        """The paper's D, [trait, type]."""
        rows = [self.race == race for race in range(1, len(self.races))]
        return frozen(np.array([*rows, self.low_income], dtype=float)[: len(self.trait_names)])

    @property
    def group_names(self) -> tuple[str, ...]:
        return (self.races[0], *self.trait_names)

    @cached_property
    def groups(self) -> Floats:
        """Who belongs to each group that results are given for, [group, type]."""
        return frozen(np.vstack([self.race == 0, self.traits]))

    def mix(self, students: Counts) -> Shares:
        """Eq. 17, from [..., type, school] to [..., trait, school]."""
        mix: Shares = (
            self.traits @ students / np.maximum(students.sum(axis=-2, keepdims=True), 1e-300)
        )
        return mix

    def minority_share(self, mix: Shares) -> Shares:
        share: Shares = mix[..., : len(self.races) - 1, :].sum(axis=-2)
        return share


def income_classes(median: Floats, low_share: Shares) -> Shares:
    """Each class's part of a tract, [..., class, tract], from whichever of the two is known.

    Incomes are taken to be lognormal about the tract's median.
    """
    lowest = np.where(
        np.isfinite(low_share),
        ndtri(np.clip(low_share, 0.005, 0.995)),
        np.log(_CLASS_LIMITS[0] / median) / _INCOME_SPREAD,
    )
    steps = np.log(_CLASS_LIMITS / _CLASS_LIMITS[0])[:, None] / _INCOME_SPREAD
    return _between(ndtr(lowest[..., None, :] + steps))


def with_incomes_scaled(children: Counts, households: Households, factor: float) -> Counts:
    """`children` [level, type, home], had every family's income been `factor` times as much."""
    if factor == 1 or len(households.incomes) == 1:
        return children
    classes = children.reshape(len(children), len(households.races), len(households.incomes), -1)
    totals = classes.sum(axis=-2, keepdims=True)
    below = np.nan_to_num(ratio(classes.cumsum(axis=-2), totals))[..., :-1, :]
    shifted = ndtr(ndtri(np.clip(below, 0, 1)) - np.log(factor) / _INCOME_SPREAD)
    scaled: Counts = (totals * _between(shifted)).reshape(children.shape)
    return scaled


def _between(below: Shares) -> Shares:
    return np.diff(below, axis=-2, prepend=0.0, append=1.0)
