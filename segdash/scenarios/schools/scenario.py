"""A question about one school: which, when, and what is changed."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, field_validator

from segdash.datasets import Dataset, Panel
from segdash.dynamics import City, Demand, find_crossings, share_curves
from segdash.errors import InputError, ScenarioError
from segdash.scenarios.links import Linked
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.scenarios.schools.basis import Basis, choose_basis

STRONGEST_RESPONSE = 100
Response = Annotated[float, Field(ge=-STRONGEST_RESPONSE, le=STRONGEST_RESPONSE)]
Draw = Annotated[float, Field(ge=-0.99, le=10)]


class Setting(Linked):
    """What every view of the schools needs: a year, and families' responses.

    `responses` is "estimated", "published" or the white and the minority one, as in "-2,6".
    """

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


class Scenario(Setting):
    """A school, a year, and the changes to try. Left alone, it is the baseline.

    `draw_white=0.3` has the school attract 30% more white families, and `amenity={"masters": 0.1}`
    adds ten points to that share; both apply to the `scope`. `response_white` replaces that group's
    response, city-wide: as another `meaning="estimate"` of the past, or a `"change"` from now on.
    """

    unit: str | None = None
    scope: Literal["school", "district", "city"] = "school"
    draw_white: Draw = 0
    draw_minority: Draw = 0
    amenity: dict[str, float] = Field(default_factory=dict, max_length=50)
    response_white: Response | None = None
    response_minority: Response | None = None
    meaning: Literal["estimate", "change"] | None = None
    dynamics: Literal["projection", "paper"] = "projection"
    turnover: float | None = Field(default=None, ge=0, le=1)
    years: int = Field(default=15, ge=0, le=200)
    index: Literal["dissimilarity", "clotfelter", "exposure", "isolation", "theil"] = (
        "dissimilarity"
    )

    @field_validator("amenity")
    @classmethod
    def _only_changes(cls, changes: dict[str, float]) -> dict[str, float]:
        return {key: change for key, change in changes.items() if change}

    def unchanged(self) -> Self:
        """The same school, year and model, with every change undone."""
        kept = {*Setting.model_fields, "unit", "dynamics", "years", "index"}
        return type(self)(**{name: getattr(self, name) for name in kept})

    def resolved(self, dataset: Dataset) -> Self:
        scenario = super().resolved(dataset)
        assert scenario.year is not None
        panel = dataset.require("schools")
        scenario._check_amenities(panel)
        if scenario.unit is None:
            featured = _featured(panel, scenario.year, scenario.basis(panel))
            return scenario.updated(unit=panel.units.ids[featured])
        year = _nearest_year_open(panel, scenario.unit, scenario.year)
        return scenario if year == scenario.year else scenario.updated(year=year)

    def _check_amenities(self, panel: Panel) -> None:
        for key, change in self.amenity.items():
            levers = amenity_levers(panel, self.responses == "estimated")
            if key not in levers:
                raise ScenarioError(
                    f'There is no amenity "{key[:40]}". Choose among: {", ".join(levers)}.'
                )
            if abs(change) > levers[key].reach * (1 + 1e-9):
                raise ScenarioError(
                    f"A change of {change:g} in {key} is beyond two standard deviations, where "
                    f"its effect is unknown. Keep it within {levers[key].reach:g} of zero."
                )


def _featured(panel: Panel, year: int, basis: Basis) -> int:
    """A school with something to show: sizeable, mixed, and close to a tipping point."""
    city = City.observed(panel, year)
    crossings = find_crossings(share_curves(city, Demand(basis.responses)))
    distance = np.nan_to_num(
        np.abs(crossings.nearest(city.shares, crossings.tipping) - city.shares), nan=1
    )
    sizes = city.counts.sum(axis=0)
    dullness = distance + np.abs(city.shares - 0.55) / 4 + city.is_new - np.log(sizes) / 25
    return int(city.positions[np.argmin(dullness)])


def _nearest_year_open(panel: Panel, unit: str, year: int) -> int:
    try:
        years = np.array(panel.years)[panel.present[:, panel.position(unit)]]
    except InputError as error:
        raise ScenarioError(str(error)) from None
    if not len(years):
        raise ScenarioError(f'The school "{unit}" has no pupils in any year. Choose another.')
    return int(years[np.argmin(np.abs(years - year))])
