"""Made-up cities, and the paper's equations written out slowly to test against."""

import math

import numpy as np

from segdash.dynamics import City


def city_of(white, minority, earlier=None):
    counts = np.array([white, minority], dtype=float)
    today = counts[1] / counts.sum(axis=0)
    return City(
        positions=np.arange(len(white)),
        counts=counts,
        earlier_shares=today if earlier is None else np.array(earlier, dtype=float),
        is_new=np.full(len(white), earlier is None),
    )


def random_city(seed, schools=30):
    rng = np.random.default_rng(seed)
    white, minority = rng.integers(1, 1500, size=(2, schools))
    earlier = np.clip(minority / (white + minority) + rng.normal(0, 0.03, schools), 0, 1)
    return city_of(white, minority, earlier)


def small_school_in_a_vast_city(share):
    return city_of([100 * (1 - share), 1e12], [100 * share, 1e12], [share, 0.5])


def slow_curve(city, school, appeals, share, shifts=None):
    """Eq. 4 to 6. `appeals` holds each group's response as a function of the share."""
    shifts = np.zeros_like(city.counts) if shifts is None else shifts
    drawn = []
    for counts, appeal, shift in zip(city.counts, appeals, shifts, strict=True):
        change = appeal(share) - appeal(city.earlier_shares[school]) + shift[school]
        own = (counts[school] or 0.5) * math.exp(change)
        rest = sum(counts[k] * math.exp(shift[k]) for k in range(len(counts)) if k != school)
        drawn.append(own / (own + rest) * sum(counts))
    return drawn[1] / sum(drawn)


def straight(white, minority):
    return (lambda share: white * share, lambda share: minority * share)
