"""A question about one tract: which, when, and what is changed."""

from typing import Literal, Self

import numpy as np
from pydantic import Field

from segdash.errors import EstimationError, InputError, ScenarioError
from segdash.models.tracts import Method, Reason
from segdash.panels import Dataset, Panel
from segdash.scenarios.links import Linked
from segdash.scenarios.schools.base_scenario import Draw, Response
from segdash.scenarios.tracts.places import estimates_of, open_metros, place_of, tract_name

USUAL_TURNOVER = 0.1
USUAL_YEARS = 30

_VIEW = ("metro", "unit", "year", "method", "size", "years", "index", "color")
_REMEDIES = {
    Reason.NO_METRO: " To compare it with the rest of its county, load the file with --county.",
    Reason.TINY_METRO: " Load more of the tracts around it.",
}


class TractScenario(Linked):
    """A tract, a census, and the changes to try. Left alone, it is the baseline.

    `method` and `size` choose among the paper's two tipping points and their size-adjusted twins.
    `draw_white=0.3` gives the tract amenities that attract 30% more white residents.
    `integration=0.5` moves every other tract's mix halfway to the metro's, and `households=50`
    places that many minority households here. `response_white` replaces that group's response,
    metro-wide: as another `meaning="estimate"` of the past, or as a `"change"` from now on.
    """

    metro: str | None = None
    unit: str | None = None
    year: int | None = None
    method: Method = "inverse"
    size: Literal["actual", "adjusted"] = "actual"
    draw_white: Draw = 0
    draw_minority: Draw = 0
    integration: float = Field(default=0, ge=0, le=1)
    households: int = Field(default=0, ge=0, le=100_000)
    response_white: Response | None = None
    response_minority: Response | None = None
    meaning: Literal["estimate", "change"] | None = None
    turnover: float = Field(default=USUAL_TURNOVER, ge=0, le=1)
    years: int = Field(default=USUAL_YEARS, ge=0, le=200)
    index: Literal["dissimilarity", "clotfelter", "exposure", "isolation", "theil"] = (
        "dissimilarity"
    )
    color: Literal["share", "tipping", "distance"] = "tipping"

    @property
    def colour(self) -> str:
        """`color`, as release 0.1 spelled it."""
        return self.color

    def unchanged(self) -> Self:
        """The same tract, census and measure, with every change undone."""
        kept = {*Linked.model_fields, *_VIEW}
        return type(self)(**{name: getattr(self, name) for name in kept})

    def resolved(self, dataset: Dataset) -> Self:
        """A tract settles its metro. Without one, the metro is that named, or else the largest."""
        panel = dataset.require("tracts")
        asked = _census(panel, self.year)
        if self.unit is None:
            metro = _metro(panel, self.metro)
            year = _nearest(open_metros(panel)[metro], asked)
            return self.updated(metro=metro, year=year, unit=_featured(panel, metro, year))
        metro, year = _locate(panel, self.unit, asked)
        return (
            self
            if (metro, year) == (self.metro, self.year)
            else self.updated(metro=metro, year=year)
        )


def _census(panel: Panel, year: int | None) -> int:
    years = sorted({year for years in open_metros(panel).values() for year in years})
    if not years:
        raise EstimationError(estimates_of(panel).refusal())
    if year is not None and year not in years:
        known = ", ".join(map(str, years))
        raise ScenarioError(f"The data have no census of {year}. Choose one of: {known}.")
    return year or years[-1]


def _nearest(years: list[int], year: int) -> int:
    return min(years, key=lambda other: abs(other - year))


def _metro(panel: Panel, name: str | None) -> str:
    metros, members = open_metros(panel), estimates_of(panel).sample.members
    if name in metros:
        return name
    matches = [metro for metro in metros if (name or "").casefold() in metro.casefold()]
    if not matches:
        raise ScenarioError(
            f'The data have no metro "{str(name)[:60]}" with tracts enough to compare. Choose '
            f"another, such as {next(iter(metros))}."
        )
    return max(matches, key=lambda metro: len(members[metro]))


def _featured(panel: Panel, metro: str, year: int) -> str:
    """A tract with something to show: of ordinary size, mixed, and a little short of tipping."""
    fit = place_of(panel, metro, year).fit
    shares, sizes = fit.metro.shares, np.log(fit.metro.counts.sum(axis=0))
    room = fit.points.linear - shares
    dullness = np.abs(room - 0.05) + np.abs(shares - 0.3) / 4 + np.abs(sizes - sizes.mean()) / 25
    return panel.units.ids[int(fit.metro.positions[np.argmin(dullness)])]


def _locate(panel: Panel, unit: str, year: int) -> tuple[str, int]:
    """A tract's metro, and the nearest census at which it can be explored."""
    try:
        position = panel.position(unit)
    except InputError as error:
        raise ScenarioError(str(error)) from None
    estimates = estimates_of(panel)
    metro = estimates.metro_of(position) or ""
    years = [
        each
        for each in open_metros(panel).get(metro, ())
        if panel.present[panel.period(each), position]
    ]
    if not years:
        reason = estimates.reason(position, year)
        if reason in (Reason.NO_WHITE, Reason.NO_MINORITY):
            reason = Reason.TINY_METRO
        raise ScenarioError(
            f"{tract_name(unit, panel.units.names[position])} {reason.words(panel.groups)}, so it "
            f"has no tipping point. Choose another tract.{_REMEDIES.get(reason, '')}"
        )
    return metro, _nearest(years, year)
