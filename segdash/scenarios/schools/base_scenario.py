"""What every view of the schools needs: a year, families' responses, and a school to start on."""

from functools import lru_cache
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, field_validator

from segdash.dynamics import City, Demand, find_crossings, share_curves
from segdash.errors import InputError, ScenarioError
from segdash.models.schools.basis import Basis, choose_basis
from segdash.panels import Dataset, Panel
from segdash.scenarios.links import Linked
from segdash.scenarios.schools.baselines import projection

_YEARS_AHEAD = 15
STRONGEST_RESPONSE = 100
Response = Annotated[float, Field(ge=-STRONGEST_RESPONSE, le=STRONGEST_RESPONSE)]
Draw = Annotated[float, Field(ge=-0.99, le=10)]


class Setting(Linked):
    """`responses` is "estimated", "published" or the white and the minority one, as in "-2,6"."""

    year: int | None = None
    responses: str = "estimated"
    form: Literal["linear", "spline"] = "linear"

    @field_validator("responses")
    @classmethod
    def _named_or_two_numbers(cls, text: str) -> str:
        if text in ("estimated", "published"):
            return text
        try:
            white, minority = map(float, text.split(","))
        except ValueError:
            raise ValueError("it should be estimated, published, or two numbers: -2,6") from None
        if not (abs(white) <= STRONGEST_RESPONSE and abs(minority) <= STRONGEST_RESPONSE):
            raise ValueError(f"each should be within {STRONGEST_RESPONSE} of zero")
        return text

    def basis(self, panel: Panel) -> Basis:
        return choose_basis(panel, self.responses, self.form)

    def resolved(self, dataset: Dataset) -> Self:
        panel = dataset.require("schools")
        years = [year for year, row in zip(panel.years, panel.present, strict=True) if row.any()]
        if self.year is None:
            return self.updated(year=years[-1])
        if self.year not in years:
            known = ", ".join(map(str, years))
            raise ScenarioError(f"The data have no year {self.year}. Choose one of: {known}.")
        return self


@lru_cache(maxsize=64)
def featured(panel: Panel, year: int, basis: Basis) -> int:
    """A school with something to show: sizeable, mixed, and close to a tipping point."""
    city = City.observed(panel, year)
    crossings = find_crossings(share_curves(city, Demand(basis.responses)))
    distance = np.nan_to_num(
        np.abs(crossings.nearest(city.shares, crossings.tipping) - city.shares), nan=1
    )
    sizes = city.counts.sum(axis=0)
    dullness = distance + np.abs(city.shares - 0.55) / 4 + city.is_new - np.log(sizes) / 25
    # A first look should not have to reconcile a curve and a trend that point different ways.
    pull = crossings.destination(city.shares) - city.shares
    odds = projection(panel, year).log_odds(_YEARS_AHEAD)
    return int(city.positions[np.argmin(dullness + (pull * (odds[-1] - odds[0]) < 0) / 5)])


def nearest_year_open(panel: Panel, unit: str, year: int) -> int:
    try:
        years = np.array(panel.years)[panel.present[:, panel.position(unit)]]
    except InputError as error:
        raise ScenarioError(str(error)) from None
    if not len(years):
        raise ScenarioError(f'The school "{unit}" has no students in any year. Choose another.')
    return int(years[np.argmin(np.abs(years - year))])
