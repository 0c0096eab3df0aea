"""How sure the path of one district's dissimilarity is."""

import numpy as np
from scipy.special import expit

from segdash.arrays import Counts, Floats
from segdash.dynamics.projection import COVERAGE
from segdash.inference.coefficient import critical_value
from segdash.measures import dissimilarity
from segdash.scenarios.bands import EDGES, affordable_futures
from segdash.scenarios.outlook import Band, Trajectory

_SPREAD_PER_MEDIAN = 1.4826


def index_band(
    path: Trajectory, baseline_path: Counts, half_width: Floats, uncertainty: Floats | float = 0.0
) -> Band:
    """The band around the index of `baseline_path` [year, group, school].

    Each school's log odds stray independently within `half_width` [year, school]. That leaves out
    openings, closings and common shocks, so the band is never narrower than the index's past steps
    imply. Any further `uncertainty`, by year, widens the band.
    """
    years, _, schools = baseline_path.shape
    rng, critical = np.random.default_rng(0), critical_value(COVERAGE)
    strays = rng.standard_normal((affordable_futures(schools, years), 1, schools)) / critical
    shares = expit(
        np.log((baseline_path[:, 1] + 0.5) / (baseline_path[:, 0] + 0.5)) + strays * half_width
    )
    sizes = baseline_path.sum(axis=1)
    low, high = np.quantile(dissimilarity(sizes * (1 - shares), sizes * shares), EDGES, axis=0)
    steps = _past_steps(path)
    step = 0.0
    if len(steps):
        # The median caps it: one year's change in who is counted says little of those to come.
        step = min(np.sqrt(np.mean(steps**2)), _SPREAD_PER_MEDIAN * np.median(np.abs(steps)))
    walk = critical * step * np.sqrt(np.arange(years))
    # The index is not what the baseline is fitted to, so its drift may well be nil.
    half = np.maximum(np.maximum((high - low) / 2, walk), np.abs(path.baseline - path.baseline[0]))
    half = np.hypot(half, uncertainty)
    return Band((path.scenario - half).clip(0, 1), (path.scenario + half).clip(0, 1))


def _past_steps(path: Trajectory) -> Floats:
    """The index's past changes, each scaled to a step of one year."""
    years = np.array(path.observed_years)
    known = np.isfinite(path.observed) & (years <= path.years[0])
    return np.asarray(np.diff(path.observed[known]) / np.sqrt(np.diff(years[known])), dtype=float)
