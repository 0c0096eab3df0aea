"""Tipping points for every tract of a panel, metro by metro and census by census."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Shares
from segdash.errors import EstimationError
from segdash.models.tracts.bootstrap import standard_errors
from segdash.models.tracts.exits import Weights
from segdash.models.tracts.metro import Metro
from segdash.models.tracts.sample import LARGE_METRO, WHOLE_FILE, Reason, choose_sample
from segdash.models.tracts.tipping_points import FEWEST_MIXES, MetroFit, Variant, in_range
from segdash.panels import Panel


class TractEstimates:
    """A panel's metros, each fitted when it is first asked for.

    The paper's cuts on growth always apply to the tables that compare metros. With
    `drop_outliers` they come first, as in the paper, and those tracts get no tipping point.
    """

    def __init__(self, panel: Panel, *, drop_outliers: bool = False) -> None:
        self.panel = panel
        self.sample = choose_sample(panel, drop_outliers=drop_outliers)
        self._fits: dict[tuple[str, int], MetroFit | None] = {}

    def fit(self, metro: str, year: int) -> MetroFit | None:
        """A metro at a census, unless none of its tracts can be used."""
        if (metro, year) not in self._fits:
            usable = self.sample.usable(metro, self.panel.period(year))
            self._fits[metro, year] = (
                MetroFit(Metro.observed(self.panel, metro, year, usable)) if len(usable) else None
            )
        return self._fits[metro, year]

    def fits(self) -> Iterator[MetroFit]:
        """Every metro at every census. There is at least one."""
        if self.sample.reasons.all():
            raise EstimationError(self.refusal())
        for metro in self.sample.members:
            yield from filter(None, (self.fit(metro, year) for year in self.panel.years))

    def kept_points(self, metro: str, year: int, variant: Variant) -> Shares:
        """The tipping points that count in a metro's averages: all but its outliers'."""
        fit = self.fit(metro, year)
        assert fit is not None
        points = variant.points(fit)
        return points.compress(~self.sample.outliers[fit.metro.positions] & np.isfinite(points))

    def refusal(self) -> str:
        """Why there is nothing to estimate, where every tract is left out."""
        return (
            f"No tract has a tipping point. {' '.join(self._left_out())} Give at least "
            f"{FEWEST_MIXES['linear']} tracts of one metro in which both groups live."
        )

    def metro_of(self, position: int) -> str | None:
        name = self.panel.units.label("metro")[position] or WHOLE_FILE
        members = self.sample.members.get(name, ())
        return name if position in members else None

    def reason(self, position: int, year: int) -> Reason:
        return Reason(self.sample.reasons[self.panel.period(year), position])

    def table(
        self, *, errors: bool = False, left_out: bool = False, weights: Weights = "residents"
    ) -> pd.DataFrame:
        """A row for each tract and census that has a tipping point.

        `errors` adds bootstrap standard errors, and `left_out` the other tracts, with a `reason`.
        """
        panel = self.panel
        grids: dict[str, Floats] = defaultdict(lambda: np.full(panel.totals.shape, np.nan))
        for fit in self.fits():
            for column, values in _columns(fit.weighted(weights), errors=errors).items():
                grids[column][panel.period(fit.metro.year), fit.metro.positions] = values
        metros = np.full(len(panel.units), "", dtype=object)
        for name, members in self.sample.members.items():
            metros[members] = name
        tract, period = np.nonzero((self.sample.reasons == Reason.NONE).T | left_out)
        table = pd.DataFrame(
            {
                "id": np.array(panel.units.ids, dtype=object)[tract],
                "metro": metros[tract],
                "year": np.array(panel.years)[period],
                "share": panel.shares[period, tract],
            }
            | {column: grid[period, tract] for column, grid in grids.items()}
        )
        for method in FEWEST_MIXES:
            table[f"{method}_in_range"] = in_range(table[method].to_numpy())
        table["outlier"] = self.sample.outliers[tract]
        words = np.array([reason.words(panel.groups) for reason in Reason], dtype=object)
        table["reason"] = words[self.sample.reasons[period, tract]]
        no_inverse = table["inverse"].isna() & table["linear"].notna()
        table.loc[no_inverse, "reason"] = "is in a metro too small for the inverse method"
        return table

    def notes(self, weights: Weights = "residents") -> list[str]:
        """What was left out, and what a reader of the table should know."""
        fits = [fit.weighted(weights) for fit in self.fits()]
        notes = self._left_out()
        if WHOLE_FILE in self.sample.members:
            notes.append("The data name no metros, so all of the tracts are taken as one market.")
        if small := {fit.metro.name for fit in fits if len(fit.metro) < LARGE_METRO}:
            notes.append(
                f"Metros with under {LARGE_METRO} usable tracts: {len(small):,}. Their figures are "
                "rough, and the paper leaves such metros out."
            )
        notes += self._matching()
        if outliers := int(self.sample.outliers.sum()):
            notes.append(f"Tracts that fail the paper’s cuts on growth: {outliers:,}.")
        for method in FEWEST_MIXES:
            points = np.concatenate([getattr(fit.points, method) for fit in fits])
            if outside := int((np.isfinite(points) & ~in_range(points)).sum()):
                notes.append(
                    f"{method.capitalize()} tipping points outside 0 to 1: {outside:,} of "
                    f"{len(points):,}. They are marked, not clipped."
                )
        return notes

    def _matching(self) -> list[str]:
        """Tracts are redrawn at each census, so a code may not name the same place twice."""
        counted = np.isfinite(self.panel.totals)
        if (matched := int(counted.all(axis=0).sum())) == counted.any(axis=0).sum():
            return []
        return [
            f"Censuses are matched by tract code, and {matched:,} of {counted.shape[1]:,} codes "
            "appear in all of them. Put the counts on one set of boundaries to compare them."
        ]

    def _left_out(self) -> list[str]:
        counts = np.bincount(self.sample.reasons.ravel(), minlength=len(Reason))
        counted = "tracts" if len(self.panel.years) == 1 else "tracts, counted at each census"
        return [
            f"Left out {counts[reason]:,} of {counts.sum():,} {counted}: each "
            f"{reason.words(self.panel.groups)}."
            for reason in Reason
            if reason and counts[reason]
        ]


def _columns(fit: MetroFit, *, errors: bool) -> dict[str, Floats | float]:
    columns: dict[str, Floats | float] = {"preference": fit.preference, **fit.points._asdict()}
    columns |= {f"{key}_adjusted": values for key, values in fit.same_size.points._asdict().items()}
    if errors:
        columns |= {f"{key}_se": values for key, values in standard_errors(fit)._asdict().items()}
    return columns
