"""The paper's Tables 1 to 9, from our estimates, with its own figures beside them."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, product
from typing import Any, TypeAlias, get_args

import numpy as np
import pandas as pd

from segdash.arrays import Shares
from segdash.errors import EstimationError, InputError
from segdash.models.tracts.bootstrap import mean_error, median_error
from segdash.models.tracts.estimation import TractEstimates
from segdash.models.tracts.exits import Weights
from segdash.models.tracts.metro_regressions import explain_difference, split_tipping_points
from segdash.models.tracts.metro_table import metro_table
from segdash.models.tracts.published_values import published, published_points
from segdash.models.tracts.regions import REGIONS
from segdash.models.tracts.sample import LARGE_METRO
from segdash.models.tracts.tipping_points import FEWEST_MIXES, Method, Variant, in_range
from segdash.panels.panel import RACE_GROUPS

Row: TypeAlias = dict[Hashable, Any]

_FEWEST_PAIRS = 3
# Eq. 18 is a quintic, and runs away when it is read beyond the tracts that it was fitted to.
_WILD = 1.5
_REGRESSIONS: dict[str, tuple[str, Callable[[pd.DataFrame], pd.DataFrame]]] = {
    "split": ("split into preferences and outside options", split_tipping_points),
    "difference": (
        "regression to explain why fixed points and Blair’s points differ",
        explain_difference,
    ),
}


@dataclass(frozen=True, eq=False)
class MetroComparison:
    """Tidy tables. Columns that start with `paper` are published, and empty where it has none."""

    metros: pd.DataFrame
    summaries: pd.DataFrame
    correlations: pd.DataFrame
    regressions: pd.DataFrame
    notes: tuple[str, ...]
    estimates: TractEstimates = field(repr=False)
    variant: Variant

    @property
    def compared(self) -> pd.DataFrame:
        """The rows of `metros` that the summaries cover."""
        return _compared(self.metros)

    def points(self, year: int, variant: Variant | None = None) -> Shares:
        """The tipping points of all the tracts in the summaries of a census."""
        names = self.compared.loc[self.compared["year"] == year, "metro"]
        each = (self.estimates.kept_points(name, year, variant or self.variant) for name in names)
        return np.concatenate([np.empty(0), *each])

    @cached_property
    def weights(self) -> pd.DataFrame:
        """Tables 2 and 3 under each weighting of eq. 13: a row per census, method and weighting."""
        rows = []
        censuses = sorted(set(self.compared["year"]))
        for year, method, weights in product(censuses, get_args(Method), get_args(Weights)):
            points = self.points(year, Variant(method, self.variant.adjusted, weights))
            if len(points):
                values = points.mean(), np.median(points), in_range(points).mean(), len(points)
                rows.append((year, method, weights, *values))
        columns = ["year", "method", "weights", "mean", "median", "in_range", "count"]
        paper = published_points(self.estimates.panel.groups)
        return pd.DataFrame(rows, columns=columns).merge(paper, how="left")


def compare_metros(
    estimates: TractEstimates,
    method: Method = "inverse",
    *,
    adjusted: bool = False,
    weights: Weights = "residents",
) -> MetroComparison:
    """Every metro, and summaries over the large ones. The defaults are the paper's."""
    if method not in FEWEST_MIXES:
        raise InputError(f'There is no method "{method}". Choose linear or inverse.')
    variant = Variant(method, adjusted, weights)
    metros = metro_table(estimates, variant)
    notes, groups = [], estimates.panel.groups
    if groups != RACE_GROUPS:
        notes.append("The paper did not study these two groups, so its figures are left out.")
    large = _compared(metros)
    if not metros["large"].any():
        notes.append(f"No metro has the paper’s {LARGE_METRO} tracts, so smaller ones are used.")
    tracts = estimates.table(weights=weights).merge(large[["metro", "year"]]).query("not outlier")
    if adjusted:
        tracts = tracts.assign(**{key: tracts[f"{key}_adjusted"] for key in FEWEST_MIXES})
    if wild := int((np.abs(tracts[method] - 0.5) > _WILD).sum()):
        notes.append(
            f"Tipping points below -100% or above 200%: {wild:,}. They are kept, and pull on means "
            "and correlations. Medians and size-adjusted points are steadier."
        )
    correlations = [
        *_correlations("tracts", tracts.pivot(index="id", columns="year", values=method)),
        *_correlations("metros", large.pivot(index="metro", columns="year", values="mean")),
    ]
    regressions, failures = _regressions(large, estimates.panel.years)
    return MetroComparison(
        metros=metros,
        summaries=_beside(published("summaries", groups), list(_summaries(large, tracts)), keys=4),
        correlations=_beside(published("correlations", groups), correlations, keys=3),
        regressions=_beside(published("regressions", groups), regressions, keys=3),
        notes=(*notes, *failures),
        estimates=estimates,
        variant=variant,
    )


def _compared(metros: pd.DataFrame) -> pd.DataFrame:
    return metros[metros["large"]] if metros["large"].any() else metros


def _beside(paper: pd.DataFrame, rows: list[Row], keys: int) -> pd.DataFrame:
    """Our rows, joined to the paper's on the first `keys` columns."""
    ours = pd.DataFrame(rows, columns=None if rows else paper.columns)
    figures = {column: f"paper_{column}" for column in paper.columns[keys:]}
    return ours.merge(paper.rename(columns=figures), how="left", on=list(paper.columns[:keys]))


def _summaries(metros: pd.DataFrame, tracts: pd.DataFrame) -> Iterator[Row]:
    """Tables 1 to 3, 5 and 6."""
    yield from _describe("preference", "all", metros, "preference")
    for method in FEWEST_MIXES:
        inside = tracts[tracts[method].between(0, 1)]
        at_last = inside.loc[inside["year"] == tracts["year"].max(), "id"]
        yield from _describe(method, "all", tracts, method)
        yield from _describe(method, "in_range", inside, method)
        if tracts["year"].nunique() > 1:
            yield from _describe(
                method, "in_range_last", tracts[tracts["id"].isin(at_last)], method
            )
    for average in ("mean", "median"):
        yield from _describe(f"metro_{average}", "all", metros, average)
        for region in REGIONS:
            within = metros[metros["region"] == region]
            yield from _describe(f"metro_{average}", region, within, average)
    yield from _describe("fixed_point", "all", metros, "fixed_point")
    for column in ("mean", "median", "marginal_mean", "marginal_median"):
        gaps = metros.assign(gap=metros["fixed_point"] - metros[column])
        yield from _describe(f"fixed_point_less_{column}", "all", gaps, "gap")


def _describe(quantity: str, sample: str, table: pd.DataFrame, column: str) -> Iterator[Row]:
    for year, series in table.dropna(subset=column).groupby("year")[column]:
        values = series.to_numpy(dtype=float)
        low, middle, high = np.percentile(values, [25, 50, 75])
        statistics = {
            "mean": (values.mean(), mean_error(values)),
            "p25": (low, np.nan),
            "median": (middle, median_error(values)),
            "p75": (high, np.nan),
        }
        for statistic, (value, error) in statistics.items():
            names: Row = {
                "quantity": quantity,
                "sample": sample,
                "year": year,
                "statistic": statistic,
            }
            yield names | {"value": value, "se": error, "count": len(values)}


def _correlations(level: str, points: pd.DataFrame) -> Iterator[Row]:
    """Tables 4 and 7, from tipping points with a column for each census."""
    for earlier, later in combinations(points.columns, 2):
        both = points[[earlier, later]].dropna()
        if len(both) >= _FEWEST_PAIRS and (both.nunique() > 1).all():
            value = both[earlier].corr(both[later])
            names: Row = {"level": level, "earlier": earlier, "later": later}
            yield names | {"value": value, "count": len(both)}


def _regressions(metros: pd.DataFrame, years: tuple[int, ...]) -> tuple[list[Row], list[str]]:
    """Tables 8 and 9, and the reason for each that cannot be estimated."""
    rows: list[Row] = []
    failures = [] if len(years) > 1 else ["Fixed points and correlations need two censuses."]
    for name, (words, regress) in _REGRESSIONS.items():
        # A fixed point needs the next census.
        for year in years if name == "split" else years[:-1]:
            try:
                fitted = regress(metros[metros["year"] == year])
            except EstimationError as error:
                failures.append(f"There is no {words}. {error}")
                continue
            rows += [{"regression": name, "year": year, **row} for row in fitted.to_dict("records")]
    return rows, list(dict.fromkeys(failures))
