"""Made-up metros."""

import numpy as np
import pandas as pd
from scipy.special import expit

from segdash.panels import from_table


def metro_rows(count=120, seed=0, metro="Avon, OH", year=2000, center=-1.0):
    rng = np.random.default_rng(seed)
    total = rng.lognormal(8.2, 0.4, count)
    white = total * expit(rng.normal(-center, 1.5, count))
    ids = [f"{metro[:4]}{number:04d}" for number in range(count)]
    return pd.DataFrame({"id": ids, "year": year, "metro": metro, "total": total, "white": white})


def tract_panel(*tables, **options):
    return from_table(pd.concat(tables, ignore_index=True), "tracts", **options)
