"""A row for each metro and census: what sections 5.2 to 5.4 compare."""

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Mask, Shares
from segdash.measures import dissimilarity
from segdash.models.tracts.estimation import TractEstimates
from segdash.models.tracts.fixed_point import fixed_point
from segdash.models.tracts.regions import region_of
from segdash.models.tracts.sample import LARGE_METRO
from segdash.models.tracts.tipping_points import MetroFit, Variant, in_range

MARGINAL = 0.05
"""A tract this close to its tipping point is marginal."""


def metro_table(estimates: TractEstimates, variant: Variant) -> pd.DataFrame:
    """Tracts that fail the cuts on growth count in no mean, median or fixed point."""
    units, members = estimates.panel.units, estimates.sample.members
    regions = {name: region_of(name, units, positions) for name, positions in members.items()}
    rows = []
    for fit in estimates.fits():
        metro = fit.metro
        kept = ~estimates.sample.outliers[metro.positions]
        points = variant.points(fit)
        white_hhi, minority_hhi = (metro.market_shares**2).sum(axis=-1)
        rows.append(
            {
                "metro": metro.name,
                "year": metro.year,
                "region": regions[metro.name],
                "tracts": int(kept.sum()),
                "large": kept.sum() >= LARGE_METRO,
                "share": metro.counts[1].sum() / metro.counts.sum(),
                "dissimilarity": float(dissimilarity(*metro.counts)),
                "preference": fit.preference,
                "minority_hhi": minority_hhi,
                "white_hhi": white_hhi,
                **_averages(metro.shares[kept], points[kept]),
                "fixed_point": _fixed_point(estimates, fit),
            }
        )
    return pd.DataFrame(rows)


def _averages(shares: Shares, points: Shares) -> dict[str, float]:
    room = points - shares
    marginal = np.abs(room) <= MARGINAL

    def mean(values: Floats | Mask) -> float:
        return float(values.mean()) if len(values) and np.isfinite(points).all() else np.nan

    def median(values: Floats) -> float:
        return float(np.median(values)) if len(values) else np.nan

    return {
        "mean": mean(points),
        "median": median(points),
        "in_range": mean(in_range(points)),
        "marginal_below": mean(marginal & (room >= 0)),
        "marginal_above": mean(marginal & (room < 0)),
        "marginal_mean": mean(points[marginal]),
        "marginal_median": median(points[marginal]),
    }


def _fixed_point(estimates: TractEstimates, fit: MetroFit) -> float:
    """The fixed point from this census to the next, over the tracts inhabited at both."""
    panel, sample = estimates.panel, estimates.sample
    period = panel.period(fit.metro.year)
    if period + 1 == len(panel.years):
        return np.nan
    members = sample.members[fit.metro.name]
    matched = panel.present[period : period + 2, members].all(axis=0) & ~sample.outliers[members]
    return fixed_point(*panel.counts[period : period + 2, :, members[matched]])
