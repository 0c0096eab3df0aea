"""A question about the market for schools, as a link."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator

from segdash.models.charters import Assumptions, Levers
from segdash.scenarios.links import Linked

Measure = Literal["segregation", "sectors", "turnover", "miles", "scores", "welfare"]


class CharterScenario(Linked, Levers):
    """Changes to a market with charter schools. With no changes it is the baseline.

    See `Scenario` for the fields that all scenarios share.

    Parameters
    ----------
    open_at : tuple, optional
        The latitude and longitude of one more charter school.
    level, focus : str, optional
        That school's level and focus: by default "elementary" and "core".
    funding, facilities : float, default 0
        The change in charters' funding, in dollars a student each year. The two act alike.
    rent_saving, entry_saving : float, default 0
        Dollars off a charter's yearly fixed cost, and off its cost of opening.
    sites : tuple, optional
        The numbers of the sites that get those savings. By default all do.
    busing : float, default 0
        The part of the burden of distance that is lifted, up to 0.9.
    authorizer : dict, optional
        By focus, a multiple of today's odds that such a charter opens.
    close : tuple, optional
        The ids of the schools to close.
    merge, refocus : dict, optional
        By a public school's id, the school that it merges into, or its new focus.
    regrade : dict, optional
        By a public school's id, its new levels.
    open_enrollment : float, default 0
        The part of the barrier at a zone's edge that is lifted, from 0 to 1.
    voucher : float, default 0
        Dollars a year toward tuition.
    voucher_for : str, default "low_income"
        Who gets the voucher: "low_income" or "all".
    children, income : float, default 0
        The change in the number of children, and in incomes: -0.2 is a fifth less.
    years : int, default 5
        How many years to look ahead, up to 10.
    assume : dict, optional
        As in `estimate_charters`.
    measure : str, default "segregation"
        What the page shows: "segregation", "sectors", "turnover", "miles", "scores" or "welfare".
    school : str, optional
        The id of the school that the page shows.

    Examples
    --------
    >>> segdash.CharterScenario(funding=500).unchanged().funding
    0
    """

    assume: dict[str, float] = Field(default={}, max_length=40)
    measure: Measure = "segregation"
    school: str | None = None

    @field_validator("open_at", "sites", "close", "regrade", mode="before")
    @classmethod
    def _spelled_with_commas(cls, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: cls._spelled_with_commas(each) for key, each in value.items()}
        return tuple(filter(None, value.split(","))) if isinstance(value, str) else value

    @field_validator("authorizer")
    @classmethod
    def _only_changes(cls, odds: dict[str, float]) -> dict[str, float]:
        return {focus: times for focus, times in odds.items() if times != 1}

    @property
    def open_enrolment(self) -> float:
        """`open_enrollment`, as release 0.1 spelled it."""
        return self.open_enrollment

    @property
    def assumptions(self) -> Assumptions:
        return Assumptions.of(self.assume, released=not self.offers.revised_charters)

    def unchanged(self) -> Self:
        """The same data, assumptions and view, with every lever at rest."""
        kept = {*Linked.model_fields, "assume", "measure", "school", "level", "focus", "years"}
        return type(self)(**{name: getattr(self, name) for name in kept})

    @property
    def moved(self) -> list[str]:
        """The levers that are not at rest."""
        rest = self.unchanged()
        names = [name for name in Levers.model_fields if name not in ("sites", "voucher_for")]
        return [name for name in names if getattr(self, name) != getattr(rest, name)]

    def effective(self) -> Self:
        """A copy with only the keys that affect the result, so equal questions share it."""
        kept = {*self.moved, "sites", "voucher_for", "years"}
        kept |= {"level", "focus"} if self.open_at else set()
        return type(self)(**{name: getattr(self, name) for name in kept})
