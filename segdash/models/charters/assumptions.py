"""What is taken as given wherever the data cannot identify it."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from segdash.errors import InputError


def _given(default: float, low: float, high: float, title: str, unit: str) -> Any:
    return Field(default, ge=low, le=high, title=title, description=unit)


class Assumptions(BaseModel):
    """Each value is used only if the data cannot supply it, and is then listed as assumed.

    Funding is Washington's in 2007, and the outside shares are those of Appendix III. The rest
    are round numbers, there to be changed.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    outside_share: float = _given(0.03, 0.005, 0.6, "Children in no listed school, K to 8", "share")
    outside_share_high: float = _given(0.1, 0.005, 0.6, "The same, grades 9 to 12", "share")
    catchment: float = _given(3.0, 1, 1000, "Area over which children follow enrolment", "miles")
    out_of_zone: float = _given(0.0, 0, 1, "Access to other zones’ schools", "share")
    distance: float = _given(-1.0, -5, -0.01, "Response to distance", "per mile")
    same_race: float = _given(0.0, 0, 5, "Response to one’s own race’s share", "log odds")
    budget: float = _given(3.0, 0, 20, "Response to tuition", "per log of income left")
    quality_spread: float = _given(0.5, 0, 3, "Spread of new charters’ quality", "log odds")
    funding: float = _given(8002.06, 0, 50_000, "Funding", "dollars a pupil")
    facilities: float = _given(2809.59, 0, 20_000, "Facilities allowance", "dollars a pupil")
    profit_scale: float = _given(500_000, 20_000, 3e6, "Scale of unseen profits", "dollars")
    variable_cost: float = _given(8500, 0, 50_000, "Variable cost", "dollars a pupil")
    fixed_cost: float = _given(0.0, -5e6, 5e6, "Fixed cost", "dollars a year")
    entry_cost: float = _given(3e6, 0, 2e7, "Cost of opening", "dollars")
    moving_cost: float = _given(1e7, 0, 2e7, "Cost of moving", "dollars")

    @classmethod
    def of(cls, values: Mapping[str, float | str]) -> Self:
        """The defaults, but for `values`."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            name = str(error.errors()[0]["loc"][0])
        if name not in cls.model_fields:
            known = ", ".join(cls.model_fields)
            raise InputError(f'There is no assumption "{name[:40]}". Choose among: {known}.')
        low, high = cls.limits(name)
        raise InputError(
            f"Cannot assume that {name}. Give a number from {low:,.10g} to {high:,.10g}."
        )

    @classmethod
    def limits(cls, name: str) -> tuple[float, float]:
        low, high = cls.model_fields[name].metadata
        return low.ge, high.le
