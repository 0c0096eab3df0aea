"""Fitting the history model to New York's schools over 20 years, and to ten copies of them."""

from functools import partial

import numpy as np

from benchmarks.repaint import REAL_DATA
from benchmarks.timing import compare
from segdash import load
from segdash.dynamics.recent_past import History
from segdash.models.history import constants_of, fit_gap
from segdash.models.schools import estimate_demand

if __name__ == "__main__":
    panel = load(REAL_DATA / "history" / "nyc_2005_2024.csv.gz").require("schools")
    city = History.through(panel, panel.years[-1])
    tenfold = History(city.years, np.tile(city.counts, 10))
    small, large = (partial(fit_gap, each, constants_of("schools")) for each in (city, tenfold))
    paper = partial(estimate_demand, panel)
    compare("The paper's 2SLS, against this fit", paper, small, "target: this fit under 5 s", 3)
    compare("This fit, against ten times the schools", small, large, "target: at most 12", 3)
