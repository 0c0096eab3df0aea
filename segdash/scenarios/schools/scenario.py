"""A question about one school: which, when, and what is changed."""

from functools import lru_cache
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, field_validator

from segdash.arrays import Floats
from segdash.dynamics import City, Crossings, Demand, find_crossings, share_curves
from segdash.dynamics.curves import curves_through
from segdash.errors import ScenarioError
from segdash.models.schools.basis import Basis
from segdash.panels import Dataset, Panel
from segdash.scenarios.actions import kinds
from segdash.scenarios.actions.legacy import Disperse
from segdash.scenarios.baselines import projection
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.links import Listed
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import WHOLE, nearest_year_open
from segdash.scenarios.responses import Draw, Dynamics, Response
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.scenarios.schools.base_scenario import Setting

NO_LIMIT = 2.0
"""A limit of twice today's students stands for none."""
WIDE_OPEN = (0.0, 1.0)

_VIEW = (*Setting.model_fields, "dynamics", "years", "index")
_RESPONSES = ("response_white", "response_minority", "meaning", "turnover")
_IN_SCOPE = (
    *("scope", "draw_white", "draw_minority", "amenity", "draw_years"),
    *("seats", "seats_years", "band", "band_years"),
)
_YEARS_AHEAD = 15


def _in_order(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("its first number should not be above its second")
    return pair


_Share = Annotated[float, Field(ge=0, le=1)]
_Year = Annotated[int, Field(ge=0, le=9999)]
ShareRange = Annotated[Listed[tuple[_Share, _Share]], AfterValidator(_in_order)]
Span = Annotated[Listed[tuple[_Year, _Year]], AfterValidator(_in_order)]


def _years(span: tuple[int, int] | None) -> kinds.Years:
    return kinds.Years(*span or ())


class Scenario(Setting):
    """A school, a year, and the changes to try. With no changes it is the baseline.

    Every kind of scenario has `compare`, `dataset`, `data` and `v`. Its `query_string` is its link,
    `from_url(link)` reads one, and `updated(**settings)` returns a changed copy.

    Parameters
    ----------
    unit : str, optional
        The school's id. By default it is a large school with a mix of both groups.
    year : int, optional
        The year to start from. By default it is the last.
    responses : str, default "history"
        The model: "history", or the paper's with "estimated" or "published" responses, or with a
        white and a minority response of your own, as in "-2,6".
    market : str, optional
        One of a large file's markets, or "all" for the whole file. By default it is the unit's.
    form : str, default "linear"
        The shape of the paper's responses: "linear" or "spline".
    scope : str, default "school"
        Where draws, amenities, seats and the band apply: "school", "district", "city", or
        "district-level" for the district's schools of this one's level.
    draw_white, draw_minority : float, default 0
        The change in the families that the school attracts: 0.3 is 30% more.
    amenity : dict, optional
        Changes in amenities: `{"masters": 0.1}` adds ten points to that share.
    seats : float, default 2.0
        A limit on students, as a multiple of today's. 2 means no limit.
    band : (float, float), default (0.0, 1.0)
        The lowest and highest minority share among new entrants.
    partner : str, optional
        The id of a school with which to pair or merge.
    partnership : str, default "pair"
        "pair" or "merge".
    close : bool, default False
        Whether the school closes.
    draw_years, seats_years, band_years, partner_years, close_years : (int, int), optional
        Each change's first and last year; by default, every year ahead. Amenities follow draws.
    response_white, response_minority : float, optional
        Another city-wide response: the change in log demand as the share goes from 0 to 1.
    meaning : str, optional
        Whether that response is another "estimate" of the past, or a "change" from now on. By
        default it is an estimate, unless the baseline is flat.
    dynamics : str, default "projection"
        "projection", "paper" (everyone chooses anew each year), or "curve" (the school follows its
        own curve while the city stands still).
    turnover : float, optional
        The part of a school that is new each year: by default 1/4, or 1/6 in the paper's model.
    years : int, default 15
        How many years to look ahead.
    index : str, default "dissimilarity"
        "dissimilarity", "clotfelter", "exposure", "isolation" or "theil".
    compare : str, optional
        Two other groups to compare, such as "white,black".
    dataset, data : str, optional
        The name and fingerprint of the data on which a link was made.
    v : int, default 2
        The link's version. An older link keeps the meaning that it had.

    Examples
    --------
    >>> scenario = segdash.Scenario.from_url("/schools?unit=S0002&draw-white=0.3")
    >>> scenario.unit, scenario.draw_white
    ('S0002', 0.3)
    """

    written_out: ClassVar[tuple[str, ...]] = ("years",)

    scope: kinds.Scope = "school"
    draw_white: Draw = 0
    draw_minority: Draw = 0
    amenity: dict[str, float] = Field(default_factory=dict, max_length=50)
    draw_years: Span | None = None
    seats: float = Field(default=NO_LIMIT, ge=0.1, le=NO_LIMIT)
    seats_years: Span | None = None
    band: ShareRange = WIDE_OPEN
    band_years: Span | None = None
    partner: str | None = None
    partnership: Literal["pair", "merge"] = "pair"
    partner_years: Span | None = None
    close: bool = False
    close_years: Span | None = None
    response_white: Response | None = None
    response_minority: Response | None = None
    meaning: Literal["estimate", "change"] | None = None
    dynamics: Dynamics = "projection"
    turnover: float | None = Field(default=None, ge=0, le=1)
    years: int = Field(default=15, ge=0, le=200)
    index: Literal["dissimilarity", "clotfelter", "exposure", "isolation", "theil"] = (
        "dissimilarity"
    )

    @field_validator("amenity")
    @classmethod
    def _only_changes(cls, changes: dict[str, float]) -> dict[str, float]:
        return {key: change for key, change in changes.items() if change}

    @property
    def has_policy(self) -> bool:
        return self.seats < NO_LIMIT or self.band != WIDE_OPEN or bool(self.partner) or self.close

    @property
    def paper_setting(self) -> str:
        if self.dynamics == "projection":
            return super().paper_setting
        return f"dynamics={self.dynamics}"

    def actions(self) -> tuple[kinds.Action, ...]:
        """The scenario's levers, as the actions that a plan has too."""
        school, scope, more = self.unit or "", self.scope, (self.draw_white, self.draw_minority)
        actions: list[kinds.Action] = []
        if any(more) or self.amenity:
            amenities, years = tuple(self.amenity.items()), _years(self.draw_years)
            actions.append(kinds.Draw(school, more, scope, amenities, years=years))
        if self.seats < NO_LIMIT:
            years = _years(self.seats_years)
            actions.append(kinds.SeatLimit(school, self.seats, scope, True, years=years))
        if self.band != WIDE_OPEN:
            actions.append(kinds.Band(school, self.band, scope, years=_years(self.band_years)))
        if self.partner:
            joining = kinds.Combine if self.partnership == "merge" else kinds.Pair
            actions.append(joining(school, self.partner, years=_years(self.partner_years)))
        if self.close:
            closing = kinds.Close if self.offers.likely_receivers else Disperse
            actions.append(closing(school, years=_years(self.close_years)))
        return tuple(actions)

    def plain(self) -> "Scenario":
        """The scenario without the keys that a page has added."""
        return self if type(self) is Scenario else Scenario(**self.given(Scenario.model_fields))

    def unchanged(self) -> "Scenario":
        """The same school, year and model, with every change undone."""
        return Scenario(**self.given(_VIEW))

    def market_wide(self) -> "Scenario":
        """The scenario with only the changes that are made at every school."""
        everywhere = _IN_SCOPE if self.scope == "city" else ()
        return Scenario(**self.given((*_VIEW, *_RESPONSES, *everywhere)))

    def resolved(self, dataset: Dataset) -> Self:
        scenario = super().resolved(dataset)
        panel, asked = dataset.require("schools"), scenario.year
        assert asked is not None
        if scenario.unit is None:
            scenario = scenario.updated(unit=scenario._featured(panel, asked))
        elif (year := nearest_year_open(panel, scenario.unit, asked)) != asked:
            scenario = scenario.updated(year=year)
        # The school settles its market from here on.
        if scenario.market not in (None, WHOLE):
            scenario = scenario.updated(market=None)
        # Picking the partner as the school to look at is the end of the partnership.
        if scenario.partner == scenario.unit:
            scenario = scenario.updated(partner=None)
        scenario._check_amenities(panel)
        scenario._check_policies(panel, scenario.market_in(panel).panel)
        return scenario

    def _featured(self, panel: Panel, year: int) -> str:
        if self.responses == HISTORY:
            return featured_by_history(market_model(self.market_in(panel), year))
        return featured_by_the_paper(panel, year, self.basis(panel))

    def _check_amenities(self, panel: Panel) -> None:
        for key, change in self.amenity.items():
            levers = amenity_levers(panel, self.own_amenities)
            if key not in levers:
                raise ScenarioError(
                    f'There is no amenity "{key[:40]}". Choose among: {", ".join(levers)}.'
                )
            if abs(change) > (largest := levers[key].largest_change) * (1 + 1e-9):
                raise ScenarioError(
                    f"A change of {change:g} in {key} is beyond two standard deviations, where "
                    f"its effect is unknown. Keep it within {largest:g} of zero."
                )

    def _check_policies(self, panel: Panel, market: Panel) -> None:
        assert self.year is not None
        if self.partner and nearest_year_open(panel, self.partner, self.year) != self.year:
            name = panel.units.names[panel.position(self.partner)]
            raise ScenarioError(f"{name} had no students in {self.year}. Choose another partner.")
        if self.partner and self.partner not in market.units.positions:
            name = panel.units.names[panel.position(self.partner)]
            raise ScenarioError(
                f"{name} is in another market. Choose a nearer partner, or set market to {WHOLE}."
            )
        if self.close and market.present[market.period(self.year)].sum() < 2:
            raise ScenarioError("The only school cannot be closed. Load a larger area.")


@lru_cache(maxsize=64)
def featured_by_history(model: MarketModel) -> str:
    panel = model.market.panel
    city, gap = City.observed(panel, model.year), model.gap
    shares, entering = model.baseline_path(_YEARS_AHEAD).shares, model.baseline_path(1).entering[0]
    crossings = find_crossings(curves_through(city.shares, entering, gap.gap, gap.turnover))
    return _liveliest(panel, city, crossings, shares[-1] - shares[0])


@lru_cache(maxsize=64)
def featured_by_the_paper(panel: Panel, year: int, basis: Basis) -> str:
    city = City.observed(panel, year)
    crossings = find_crossings(share_curves(city, Demand(basis.responses)))
    odds = projection(panel, year).log_odds(_YEARS_AHEAD)
    return _liveliest(panel, city, crossings, odds[-1] - odds[0])


def _liveliest(panel: Panel, city: City, crossings: Crossings, drift: Floats) -> str:
    nearest = crossings.nearest(city.shares, crossings.tipping)
    distance = np.nan_to_num(np.abs(nearest - city.shares), nan=1)
    sizes = city.counts.sum(axis=0)
    dullness = distance + np.abs(city.shares - 0.55) / 4 + city.is_new - np.log(sizes) / 25
    # A first look should not have to reconcile a curve and a path that end on different sides.
    pull = crossings.destination(city.shares) - city.shares
    return panel.units.ids[int(city.positions[np.argmin(dullness + (pull * drift < 0) / 5)])]
