"""How well the model ranks the places where charters opened, fitted without that year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Mask
from segdash.errors import EstimationError
from segdash.models.charters.counterfactuals.levers import Levers
from segdash.models.charters.counterfactuals.projection import project
from segdash.models.charters.fit import fit_market
from segdash.models.charters.inputs.assembly import build_market
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.inputs.market import CHARTER
from segdash.models.charters.parameters import Progress, silent
from segdash.panels import Panel


@dataclass(frozen=True)
class Ranking:
    """`auc` is the chance that a site with an opening is ranked above one without."""

    auc: float
    se: float
    in_top_fifth: int


@dataclass(frozen=True)
class Holdout:
    year: int
    openings: int
    sites: int
    sites_with_openings: int
    rankings: dict[str, Ranking]


def hold_out(
    schools: Panel, tracts: Panel, assumptions: Assumptions, progress: Progress = silent
) -> Holdout:
    """The model beside two simple rules: the number of children, and of charters already there."""
    whole = build_market(schools, tracts, assumptions)
    year, everyone = whole.years[-1], whole.schools
    new = (everyone.sector == CHARTER) & (everyone.opened == year)
    if len(whole.years) < 2 or not new.any():
        raise EstimationError(
            f"There is nothing to test against: it takes charters that opened in {year}, and an "
            "earlier year to fit. Add years, or a column of opening dates."
        )
    market = build_market(schools.select(years=np.array(schools.years) < year), tracts, assumptions)
    fit, sites = fit_market(market, assumptions, progress), market.sites.shape[1]
    places = market.plane.places(*whole.plane.degrees(everyone.places[-1][:, new]))
    opened = np.bincount(nearest(places, market.sites), minlength=sites) > 0
    charters = fit.today.places[:, fit.today.sector == CHARTER]
    rules = {
        "model": project(fit, Levers(years=1)).chances.sum(axis=(0, 1)),
        "children": market.site_sizes[-1],
        "charters": np.bincount(nearest(charters, market.sites), minlength=sites).astype(float),
    }
    rankings = {name: ranking(values, opened) for name, values in rules.items()}
    return Holdout(year, int(new.sum()), sites, int(opened.sum()), rankings)


def ranking(values: Floats, opened: Mask) -> Ranking:
    """The error is that of a mean over the sites with an opening, which are few."""
    ranks = _ranks(values)
    beaten = (ranks[opened] - _ranks(values[opened])) / max((~opened).sum(), 1)
    error = beaten.std(ddof=1) / np.sqrt(len(beaten)) if len(beaten) > 1 else np.nan
    return Ranking(
        float(beaten.mean()), float(error), int((ranks[opened] > 0.8 * len(ranks)).sum())
    )


def _ranks(values: Floats) -> Floats:
    """Ties share their mean rank. SciPy's would add 50 MB to every process of a dashboard."""
    return np.asarray(pd.Series(values).rank(), dtype=float)
