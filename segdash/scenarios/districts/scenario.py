"""A question about one district: which, at what level, and when."""

from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, field_validator

from segdash.arrays import Mask
from segdash.errors import ScenarioError
from segdash.panels import Dataset, Panel
from segdash.panels.labels import school_level
from segdash.scenarios.districts.directory import (
    District,
    districts_of,
    find_district,
    in_view,
)
from segdash.scenarios.links import Linked
from segdash.scenarios.market_split import WHOLE, Market, find_market, is_whole, year_of


class DistrictScenario(Linked):
    """A district, a school level and a year to look at.

    See `Scenario` for the fields that all scenarios share.

    Parameters
    ----------
    district : str, optional
        A name, or "all" for a whole market. By default it is the largest district.
    level : str, default "all"
        "all", "elementary", "middle", "high" or "other".
    year : int, optional
        The year to start from. By default it is the last.
    market : str, optional
        One of a large file's markets, where no district settles it, or "all" for the whole file.
    since, until : int, optional
        A past policy's first year, and the year in which it is judged: by default its third.

    Examples
    --------
    >>> segdash.DistrictScenario.from_url("/districts?level=high").level
    'high'
    """

    compares = "schools"

    district: str | None = None
    level: Literal["all", "elementary", "middle", "high", "other"] = "all"
    year: int | None = None
    market: str | None = None
    since: int | None = Field(default=None, ge=0, le=9999)
    until: int | None = Field(default=None, ge=0, le=9999)

    @field_validator("level", mode="before")
    @classmethod
    def _however_worded(cls, level: Any) -> Any:
        return school_level(level) if isinstance(level, str) else level

    @property
    def view(self) -> tuple[str | None, str | None]:
        """The district and the level in view, each None if all are in view."""
        return (
            None if is_whole(self.district) else self.district,
            None if self.level == WHOLE else self.level,
        )

    def market_in(self, file: Panel) -> Market:
        district, _ = self.view
        school = file.units.ids[find_district(file, district).members[0]] if district else None
        return find_market(file, self.market, school, year_of(file, self.year))

    def resolved(self, dataset: Dataset) -> Self:
        file = dataset.require("schools")
        asked = self.updated(year=year_of(file, self.year), market=self.market or dataset.market)
        if is_whole(asked.district):
            asked = asked.updated(district=WHOLE)
        elif asked.district:
            district = find_district(file, asked.district)
            asked = asked.updated(district=district.name, year=asked._year_open(file, district))
        else:
            asked = asked.updated(district=asked._largest(file))
        market = asked.market_in(file)
        if not is_whole(asked.market):
            # Kept beside a district too, so that the way to all of its market stays open.
            asked = asked.updated(market=market.name or None)
        if not (in_view(market, *asked.view) & asked._open(market.panel)).any():
            raise ScenarioError(
                f"{asked.view[0] or 'This market'} has no {asked.level} schools in {asked.year}, "
                "or the data do not give their level. Choose another level, or all."
            )
        return asked

    def _open(self, panel: Panel) -> Mask:
        return np.asarray(panel.present[panel.period(self.year or 0)])

    def _largest(self, file: Panel) -> str:
        """The largest district with open schools of this level, in the market if one is named."""
        market = self.updated(market=self.market or WHOLE).market_in(file)
        eligible = set(market.members[in_view(market, *self.view) & self._open(market.panel)])
        names = (name for name, each in districts_of(file).items() if eligible & {*each.members})
        return next(names, WHOLE)

    def _year_open(self, file: Panel, district: District) -> int:
        present = file.present[:, district.members]
        years = [year for year, row in zip(file.years, present, strict=True) if row.any()]
        if not years:
            raise ScenarioError(f"{district.name} is empty in every year. Choose another.")
        return min(years, key=lambda year: abs(year - (self.year or 0)))
