"""A question about the market for schools, as a link."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator

from segdash.models.charters import Assumptions, Levers
from segdash.scenarios.links import Linked

Measure = Literal["segregation", "sectors", "turnover", "miles", "scores", "welfare"]


class CharterScenario(Linked, Levers):
    """The changes to try, and what to `assume` where the data are silent. Alone, the baseline.

    `open_at=(lat, lon)` opens a charter school, `funding=500` adds $500 a student, and so on: see
    `Levers`. `measure` and `school` only say what the page shows.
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
