"""What every view of the schools needs: a year, and families' responses."""

from typing import Literal, Self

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
        """The responses that the scenario gets in a file of these schools."""
        if self.responses != HISTORY:
            return choose_basis(panel, self.responses, self.form)
        return history_basis(market_model(self.market_in(panel), year_of(panel, self.year)))

    def resolved(self, dataset: Dataset) -> Self:
        scenario, year = self.with_model(dataset), year_of(dataset.require("schools"), self.year)
        return scenario if year == self.year else scenario.updated(year=year)
