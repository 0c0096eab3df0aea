"""A made-up district, beside another, with places and two levels."""

import numpy as np

from tests.support.panels import dataset_of


def two_districts(seed, schools=9, years=3, capacity=None, placed=True):
    """Elm has the first `schools`, of which the last two are high schools; Oak has four more."""
    rng, count = np.random.default_rng(seed), schools + 4
    sizes = rng.integers(150, 600, count)
    minority = rng.binomial(sizes, rng.uniform(0.1, 0.9, count), (years, count))
    places = {"lat": rng.uniform(40, 40.05, count), "lon": rng.uniform(-90.06, -90, count)}
    return dataset_of(
        sizes - minority,
        minority,
        extras={"capacity": np.tile(sizes + capacity, (years, 1)) * 1.0} if capacity else None,
        district=["Elm"] * schools + ["Oak"] * 4,
        level=["elementary"] * (schools - 2) + ["high"] * 2 + ["elementary"] * 4,
        **places if placed else {},
    )


def policy_counts(shift=0.0, shifted=1, trend=0.0):
    """[group, year, school] from 2000, for 21 districts of four schools, whose index starts at 0.4.

    The first districts' index moves by `shift` from 2007, and by `trend` in every year.
    """
    index, years = np.full((12, 84), 0.4), np.arange(12)[:, None]
    index[:, : 4 * shifted] += shift * (years >= 2007 - 2000) + trend * years
    shares = 0.5 + index / 2 * np.tile([-1, 1], 42)
    # One draw for each student, so that a shift leaves the earlier years as they were.
    minority = (np.random.default_rng(0).random((2000, 12, 84)) < shares).sum(axis=0)
    return np.array([2000 - minority, minority])


def with_a_policy(counts):
    return dataset_of(*counts, district=[f"D{school // 4}" for school in range(84)])


def town_with_columns(seed):
    """Eight schools with places, races, incomes, upkeep, and English learners at all but one."""
    rng = np.random.default_rng(seed)
    sizes = rng.integers(150, 600, (1, 8))
    minority = rng.binomial(sizes, rng.uniform(0.1, 0.9, 8))
    black = rng.binomial(minority, rng.uniform(0.1, 0.9, 8))
    learners = rng.binomial(sizes, rng.uniform(0.05, 0.4, 8))
    extras = {
        "black": black,
        "hispanic": minority - black,
        "low_income": rng.binomial(sizes, 0.2 + 0.7 * minority / sizes),
        "English learners": np.where(np.arange(8) == 3, np.nan, learners),
        "upkeep": rng.integers(100, 900, (1, 8)) * 1000,
    }
    places = {"lat": rng.uniform(40, 40.05, 8), "lon": rng.uniform(-90.06, -90, 8)}
    return dataset_of(sizes - minority, minority, extras=extras, **places)
