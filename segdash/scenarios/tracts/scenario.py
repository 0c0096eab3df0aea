"""A question about one tract: which, when, and what is changed."""

from typing import Literal, Self

import numpy as np
from pydantic import Field

from segdash.arrays import Indices, Shares
from segdash.dynamics import Curves, Demand, Responses, find_crossings, share_curves
from segdash.dynamics.curves import curves_through
from segdash.errors import EstimationError, InputError, ScenarioError
from segdash.models.history import constants_of
from segdash.models.tracts import Method, Reason, Variant, Weights
from segdash.panels import Dataset, Panel
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.market_model import market_model
from segdash.scenarios.market_split import WHOLE, Market, find_market
from segdash.scenarios.responses import Draw, Dynamics, Modeled, Response
from segdash.scenarios.tracts.places import (
    Place,
    estimates_of,
    named_units,
    open_metros,
    papers_responses,
    place_of,
    schools_metro,
)
from segdash.text import as_subject

USUAL_TURNOVER = constants_of("tracts").turnover
USUAL_YEARS = 30

_VIEW = (
    *("metro", "unit", "year", "method", "size", "weights"),
    *("dynamics", "years", "index", "color"),
)
_REMEDIES = {
    Reason.NO_METRO: " To compare it with the rest of its county, load the file with --county.",
    Reason.TINY_METRO: " Load more of the tracts around it.",
}


class TractScenario(Modeled):
    """A tract, a census, and the changes to try. With no changes it is the baseline.

    See `Scenario` for `responses`, `market` and the fields that all scenarios share. Here both
    "estimated" and "published" responses are those of the paper's eq. 17.

    Parameters
    ----------
    metro, unit : str, optional
        The metro's name and the tract's id. By default the metro is the tract's, or the largest.
    year : int, optional
        The census to start from. By default it is the last.
    method : str, default "inverse"
        Which of the paper's tipping points to use: "inverse" or "linear".
    size : str, default "actual"
        Whether that point is for the tract's "actual" size, or is "adjusted" for size.
    weights : str, default "residents"
        How eq. 13 weights the other tracts: by their white "residents", or all "equal".
    draw_white, draw_minority : float, default 0
        The change in the residents that the tract attracts: 0.3 is 30% more.
    integration : float, default 0
        How far every other tract's mix moves toward the metro's, from 0 to 1.
    households : int, default 0
        The minority households that are placed in the tract.
    response_white, response_minority : float, optional
        Another metro-wide response: the change in log demand as the share goes from 0 to 1.
    meaning, dynamics, index : str, optional
        These are as in `Scenario`, with the same defaults.
    turnover : float, default 0.1
        The part of residents who choose anew each year.
    years : int, default 30
        How many years to look ahead.
    color : str, default "tipping"
        What the map shows: "share", "tipping" or "distance".

    Examples
    --------
    >>> segdash.TractScenario(integration=0.5).unchanged().integration
    0
    """

    compares = "tracts"
    written_out = ("years", "color")

    metro: str | None = None
    unit: str | None = None
    year: int | None = None
    method: Method = "inverse"
    size: Literal["actual", "adjusted"] = "actual"
    weights: Weights = "residents"
    draw_white: Draw = 0
    draw_minority: Draw = 0
    integration: float = Field(default=0, ge=0, le=1)
    households: int = Field(default=0, ge=0, le=100_000)
    response_white: Response | None = None
    response_minority: Response | None = None
    meaning: Literal["estimate", "change"] | None = None
    dynamics: Dynamics = "projection"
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

    @property
    def paper_setting(self) -> str:
        return "" if self.dynamics == "projection" else f"dynamics={self.dynamics}"

    @property
    def variant(self) -> Variant:
        return Variant(self.method, self.size == "adjusted", self.weights)

    @property
    def is_local(self) -> bool:
        """Whether the scenario changes anything that needs a tract to be chosen."""
        return bool(self.draw_white or self.draw_minority or self.households or self.integration)

    def unchanged(self) -> Self:
        """The same tract, census and measure, with every change undone."""
        return type(self)(**self.given((*Modeled.model_fields, *_VIEW)))

    def market_wide(self) -> Self:
        """The scenario with only the changes that are made at every tract."""
        dynamics = "paper" if self.dynamics == "curve" else self.dynamics
        local = dict.fromkeys(("draw_white", "draw_minority", "households", "integration"), 0)
        return self.updated(**local, dynamics=dynamics)

    def opened(self, dataset: Dataset) -> Self:
        if self.metro or self.unit or self.market or dataset.market:
            return self
        metro = schools_metro(dataset)
        is_open = metro and metro in open_metros(dataset.require("tracts"))
        return self.updated(metro=metro) if is_open else self

    def resolved(self, dataset: Dataset) -> Self:
        """A tract settles its metro. Without one, the metro is that named, or else the largest."""
        panel, scenario = dataset.require("tracts"), self.with_model(dataset)
        asked = _census(panel, self.year)
        if self.unit is None:
            metro, year, unit = scenario._start(panel, asked)
        else:
            metro, year, unit = *_locate(panel, self.unit, asked), self.unit
        market = WHOLE if scenario.market == WHOLE else None
        if (metro, year, unit, market) == (self.metro, self.year, self.unit, scenario.market):
            return scenario
        return scenario.updated(metro=metro, year=year, unit=unit, market=market)

    def _start(self, panel: Panel, asked: int) -> tuple[str, int, str]:
        """The metro, census and tract to open on."""
        wanted = None
        if self.metro is None and self.market is not None:
            wanted = find_market(panel, self.market, None, asked)
        named = wanted.name if wanted and wanted.name in open_metros(panel) else self.metro
        metro = find_metro(panel, named)
        year = _nearest(open_metros(panel)[metro], asked)
        ids = by_blairs_point(panel, metro, year)
        if wanted:
            ids = [unit for unit in ids if unit in wanted.panel.units.positions] or ids
        dividing = []
        if self.responses == HISTORY:
            dividing = dividing_by_history(find_market(panel, self.market, ids[0], year), year)
        elif self.offers.dividing_tract:
            dividing = dividing_by_the_paper(place_of(panel, metro, year), self.responses)
        return metro, year, next(filter(set(ids).__contains__, dividing), ids[0])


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


def find_metro(panel: Panel, name: str | None) -> str:
    """The largest whose name holds `name`."""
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


def _locate(panel: Panel, unit: str, year: int) -> tuple[str, int]:
    """A tract's metro, and the nearest census at which that metro can be explored."""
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
            f"{as_subject(named_units(panel).names[position])} {reason.words(panel.groups)}, so "
            f"it has no tipping point. Choose another tract.{_REMEDIES.get(reason, '')}"
        )
    return metro, _nearest(years, year)


def by_blairs_point(panel: Panel, metro: str, year: int) -> list[str]:
    """First those of usual size, mixed, and a little short of tipping."""
    fit = place_of(panel, metro, year).fit
    shares, sizes = fit.metro.shares, np.log(fit.metro.counts.sum(axis=0))
    room = fit.points.linear - shares
    dullness = np.abs(room - 0.05) + np.abs(shares - 0.3) / 4 + np.abs(sizes - sizes.mean()) / 25
    return [panel.units.ids[at] for at in fit.metro.positions[np.argsort(dullness, kind="stable")]]


def dividing_by_history(market: Market, year: int) -> list[str]:
    model = market_model(market, year)
    shares, entering, gap = (
        model.baseline_path(1).shares[0],
        model.baseline_path(1).entering[0],
        model.gap,
    )
    order = _dividing(curves_through(shares, entering, gap.gap, gap.turnover), shares)
    return [market.panel.units.ids[at] for at in model.positions[order]]


def dividing_by_the_paper(place: Place, responses: str) -> list[str]:
    demand = Demand(Responses.linear(*papers_responses(responses, place.fit)))
    order = _dividing(share_curves(place.city, demand), place.city.shares)
    return [place.units.ids[at] for at in order]


def _dividing(curves: Curves, shares: Shares) -> Indices:
    """The tracts that have a dividing point, starting with evenly mixed ones close to theirs."""
    found = find_crossings(curves)
    dullness = np.abs(found.nearest(shares, found.tipping) - shares) + np.abs(shares - 0.45) / 4
    return np.argsort(dullness)[: np.isfinite(dullness).sum()]
