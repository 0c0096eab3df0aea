"""Made-up panels of schools."""

import numpy as np
import pandas as pd

from segdash.panels import Dataset, from_table


def dataset_of(white, minority, first_year=2000, extras=None, amenities=None, **by_school):
    """From counts [year, school]; a school with no students in a year has no row for it."""
    white, minority = np.asarray(white, dtype=float), np.asarray(minority, dtype=float)
    year, school = np.nonzero(white + minority > 0)
    yearly = {"white": white, "minority": minority, **(extras or {}), **(amenities or {})}
    table = pd.DataFrame(
        {"id": [f"S{number:03d}" for number in school], "year": first_year + year}
        | {key: values[year, school] for key, values in yearly.items()}
        | {key: np.asarray(values)[school] for key, values in by_school.items()}
    )
    panel = from_table(table, extras=list(extras or ()), amenities=list(amenities or ()))
    return Dataset("made-up", "Made up", schools=panel)


def run_equation_2(
    seed, responses=(-1.0, 2.0), schools=200, years=9, teachers=(0.0, 0.0), rho=0.0, trend=0.06
):
    """Eq. 2 run forward exactly. Shocks that persist at `rho` make last year's share endogenous."""
    rng = np.random.default_rng(seed)
    beta, phi = np.array(responses)[:, None], np.array(teachers)[:, None]
    share = rng.uniform(0.05, 0.95, schools)
    own = np.log(rng.uniform(300, 900, schools) * np.array([1 - share, share])) - beta * share
    staff = rng.normal(0.06, 0.02, (years, schools))
    counts, shock = [np.exp(own + beta * share)], np.zeros((2, schools))
    for year in range(1, years):
        shock = rho * shock + rng.normal(0, 0.06, (2, schools))
        seen = counts[-1][1] / counts[-1].sum(axis=0)
        city = year * np.array([[-trend], [trend / 3]])
        counts.append(np.exp(own + city + beta * seen + phi * (staff[year - 1] - 0.06) + shock))
    counts = np.array(counts)
    return dataset_of(counts[:, 0], counts[:, 1], amenities={"teachers": staff})


def drifting_city(seed, schools=300, years=11, own_drift=0.03, noise=0.06):
    """Log odds that walk at random about a city trend and a lasting drift of each school's own."""
    rng = np.random.default_rng(seed)
    steps = 0.04 + rng.normal(0, own_drift, schools) + rng.normal(0, noise, (years, schools))
    shares = 1 / (1 + np.exp(-rng.normal(0, 1.3, schools) - steps.cumsum(axis=0)))
    sizes = rng.integers(300, 1500, schools)
    minority = np.round(sizes * shares)
    black = np.round(minority * rng.uniform(0.1, 0.9, schools))
    return dataset_of(
        sizes - minority,
        minority,
        extras={"black": black, "hispanic": minority - black},
        district=[f"D{number % 4}" for number in range(schools)],
        lat=rng.uniform(40, 40.3, schools),
        lon=rng.uniform(-90.3, -90, schools),
    )
