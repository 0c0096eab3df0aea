"""A question about one school with three groups."""

from typing import Literal, Self

import numpy as np
from pydantic import Field

from segdash.errors import ScenarioError
from segdash.panels import Dataset
from segdash.scenarios.links import Linked
from segdash.scenarios.market_split import nearest_year_open, year_of
from segdash.scenarios.responses import Draw, Response
from segdash.scenarios.schools.three_groups.city import three_group_city

GROUPS = ("white", "black", "hispanic")
RESPONSE_KEYS = tuple(f"{group}-to-{share}" for group in GROUPS for share in GROUPS[1:])

ResponseKey = Literal[
    "white-to-black",
    "white-to-hispanic",
    "black-to-black",
    "black-to-hispanic",
    "hispanic-to-black",
    "hispanic-to-hispanic",
]


class ThreeGroups(Linked):
    """A scenario for one school with white, Black and Hispanic students, in the paper's model.

    The first group holds everyone who is in neither of the others. See `Scenario` for the fields
    that all scenarios share.

    Parameters
    ----------
    unit : str, optional
        The school's id. By default segdash picks one.
    year : int, optional
        The year to start from. By default it is the last.
    responses : str, default "estimated"
        "estimated" or "published".
    response : dict, optional
        Responses to replace, in log demand per unit of share, as in `{"white-to-black": -2}`.
    draw_white, draw_black, draw_hispanic : float, default 0
        The change in the families that the school attracts: 0.3 is 30% more.
    turnover : float, default 1/6
        The part of a school that is new each year.
    years : int, default 15
        How many years to look ahead.

    Examples
    --------
    >>> segdash.ThreeGroups.from_url("?response-white-to-black=-2").response
    {'white-to-black': -2.0}
    """

    unit: str | None = None
    year: int | None = None
    responses: Literal["estimated", "published"] = "estimated"
    response: dict[ResponseKey, Response] = Field(default_factory=dict)
    draw_white: Draw = 0
    draw_black: Draw = 0
    draw_hispanic: Draw = 0
    turnover: float = Field(default=1 / 6, ge=0, le=1)
    years: int = Field(default=15, ge=0, le=200)

    def unchanged(self) -> "ThreeGroups":
        kept = (*Linked.model_fields, "unit", "year", "responses", "years")
        return ThreeGroups(**{name: getattr(self, name) for name in kept})

    def resolved(self, dataset: Dataset) -> Self:
        panel = dataset.require("schools")
        year = year_of(panel, self.year)
        if self.unit is None:
            city = three_group_city(panel, year)
            mixed = city.counts.min(axis=0) / np.sqrt(city.counts.sum(axis=0))
            return self.updated(year=year, unit=panel.units.ids[city.positions[mixed.argmax()]])
        year = nearest_year_open(panel, self.unit, year)
        if panel.position(self.unit) not in three_group_city(panel, year).positions:
            raise ScenarioError(
                f"This school has no Black and Hispanic counts for {year}. Choose another."
            )
        return self.updated(year=year)
