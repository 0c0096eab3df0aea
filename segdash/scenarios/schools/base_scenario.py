"""What every view of the schools needs: a year, and families' responses."""

from typing import Literal, Self

import numpy as np

from segdash.errors import InputError, ScenarioError
from segdash.models.schools.basis import Basis, choose_basis
from segdash.panels import Dataset, Panel
from segdash.scenarios.history_basis import HISTORY, history_basis
from segdash.scenarios.market_model import market_model
from segdash.scenarios.market_split import WHOLE, Market, find_market, year_of
from segdash.scenarios.responses import Modeled


class Setting(Modeled):
    compares = "schools"

    year: int | None = None
    form: Literal["linear", "spline"] = "linear"
    unit: str | None = None

    @property
    def paper_setting(self) -> str:
        return "The spline" if self.form == "spline" else ""

    @property
    def own_amenities(self) -> bool:
        """Whether an amenity's effect is that estimated here, where there is one."""
        return self.responses in (HISTORY, "estimated")

    def market_in(self, panel: Panel) -> Market:
        asked = self.market if self.responses == HISTORY else WHOLE
        return find_market(panel, asked, self.unit, year_of(panel, self.year))

    def basis(self, panel: Panel) -> Basis:
        """The responses that it gets in a file of these schools."""
        if self.responses != HISTORY:
            return choose_basis(panel, self.responses, self.form)
        return history_basis(market_model(self.market_in(panel), year_of(panel, self.year)))

    def resolved(self, dataset: Dataset) -> Self:
        scenario, year = self.with_model(dataset), year_of(dataset.require("schools"), self.year)
        return scenario if year == self.year else scenario.updated(year=year)


def nearest_year_open(panel: Panel, unit: str, year: int) -> int:
    try:
        years = np.array(panel.years)[panel.present[:, panel.position(unit)]]
    except InputError as error:
        raise ScenarioError(str(error)) from None
    if not len(years) and (panel.everyone[:, panel.position(unit)] > 0).any():
        name = panel.units.names[panel.position(unit)]
        raise ScenarioError(
            f"The data count no one of these two groups at {name}. Compare two other groups, or "
            f"choose another {panel.noun}."
        )
    if not len(years):
        raise ScenarioError(f'The {panel.noun} "{unit}" is empty in every year. Choose another.')
    return int(years[np.argmin(np.abs(years - year))])
