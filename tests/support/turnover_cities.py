"""Cities whose students leave and enter one by one, or class by class, at a known gap."""

import numpy as np
from scipy.special import expit, logit

from tests.support.panels import dataset_of


def city_with_gap(gap, seed, schools=400, years=14, grades=0, **by_school):
    """With `grades`, a whole class enters and graduates each year; otherwise one in four."""
    rng = np.random.default_rng(seed)
    sizes = np.round(rng.lognormal(6.3, 0.4, schools)).astype(int)
    first = expit(rng.normal(0, 1.3, schools))
    draws = logit(first) - gap * first
    if grades:
        sizes -= sizes % grades
        classes = [rng.binomial(sizes // grades, first) for _ in range(grades)]
    minority = [sum(classes) if grades else rng.binomial(sizes, first)]
    for _ in range(years - 1):
        draws += rng.normal(0.03, 0.08, schools)
        now = minority[-1]
        entering = expit(draws + gap * now / sizes)
        if grades:
            classes = [*classes[1:], rng.binomial(sizes // grades, entering)]
            minority.append(sum(classes))
        else:
            left = rng.binomial(now, 0.25)
            seats = left + rng.binomial(sizes - now, 0.25)
            minority.append(now - left + rng.binomial(seats, entering))
    return dataset_of(sizes - np.array(minority), minority, **by_school)
