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
