"""What is taken as given wherever the data cannot identify it."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field

from segdash.errors import ScenarioError

_COSTS = ("variable_cost", "fixed_cost", "entry_cost", "moving_cost", "closing_cost")
SUPPLY_SIDE: tuple[str, ...] = (*_COSTS, "funding", "facilities", "profit_scale")
SUPPLY_SIDE += ("entrant_quality", "quality_spread", "yearly_spread")
SUPPLY_SIDE += ("entrants_by_children", "entrants_by_charters")

_RELEASED_DEFAULTS = {"catchment": 3.0, "fixed_cost": 0.0}
_SINCE_RELEASE = {"closing_cost", "entrants_by_children", "entrants_by_charters", "released"}


def _given(default: float, low: float, high: float, title: str, unit: str) -> Any:
    return Field(default, ge=low, le=high, title=title, description=unit)


class Assumptions(BaseModel):
    """Each value is used only if the data cannot supply it, and is then listed as assumed.

    Funding is Washington's in 2007, and the outside shares are those of Appendix III. The rest
    are round numbers, there to be changed.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    outside_share: float = _given(0.03, 0.005, 0.6, "Children in no listed school, K to 8", "share")
    outside_share_high: float = _given(0.1, 0.005, 0.6, "Teens in no listed high school", "share")
    catchment: float = _given(200.0, 1, 200, "Area over which children follow enrollment", "miles")
    out_of_zone: float = _given(0.0, 0, 1, "Access to other zones’ schools", "share")
    distance: float = _given(-1.0, -5, -0.01, "Response to distance", "per mile")
    same_race: float = _given(0.0, 0, 5, "Response to one’s own race’s share", "log odds")
    budget: float = _given(3.0, 0, 20, "Response to tuition", "per log of income left")
    entrant_quality: float = _given(0.0, -3, 3, "New charters’ mean quality", "log odds")
    yearly_spread: float = _given(0.0, 0, 1, "Yearly change in quality", "log odds")
    quality_spread: float = _given(0.5, 0, 3, "Spread of new charters’ quality", "log odds")
    funding: float = _given(8002.06, 0, 50_000, "Funding", "dollars a student")
    facilities: float = _given(2809.59, 0, 20_000, "Facilities allowance", "dollars a student")
    profit_scale: float = _given(500_000, 20_000, 3e6, "Chance variation in profits", "dollars")
    variable_cost: float = _given(8500, 0, 50_000, "Variable cost", "dollars a student")
    fixed_cost: float = _given(250_000.0, -5e6, 5e6, "Fixed cost", "dollars a year")
    entry_cost: float = _given(3e6, 0, 2e7, "Cost of opening", "dollars")
    moving_cost: float = _given(1e7, 0, 2e7, "Cost of moving", "dollars")
    closing_cost: float = _given(1.5e6, 0, 2e7, "Cost of closing", "dollars")
    entrants_by_children: float = _given(1.0, 0, 3, "Pull of children on founders", "exponent")
    entrants_by_charters: float = _given(0.0, 0, 3, "Pull of charters on founders", "exponent")

    terms: dict[str, float] = {}
    """Values for terms with a colon in their name, such as `black:any`. The default is zero."""
    released: bool = False
    """Whether to estimate as release 0.1 did, for its links and its stored fits."""

    @classmethod
    def of(cls, values: Mapping[str, float], *, released: bool = False) -> Self:
        """The defaults, but for `values`."""
        for name, value in values.items():
            low, high = cls.limits(name)
            if not low <= value <= high:
                raise ScenarioError(
                    f"Cannot assume that {name[:40]} is {value:g}. Give a number from "
                    f"{low:,.10g} to {high:,.10g}."
                )
        plain = {name: value for name, value in values.items() if ":" not in name}
        terms = {name: values[name] for name in sorted(values) if ":" in name}
        defaults = _RELEASED_DEFAULTS if released else {}
        return cls.model_validate({**defaults, **plain, "terms": terms, "released": released})

    @classmethod
    def limits(cls, name: str) -> tuple[float, float]:
        family, colon, _ = name.partition(":")
        if colon and family != "variable_cost":
            limit = 5e6 if family in _COSTS else 100 if family == "score" else 5
            return -limit, limit
        known = [field for field in cls.model_fields if field not in ("terms", "released")]
        if family not in known:
            raise ScenarioError(
                f'There is no assumption "{name[:40]}". Choose among: {", ".join(known)}.'
            )
        low, high = cls.model_fields[family].metadata
        return low.ge, high.le

    def value(self, name: str) -> float:
        if ":" not in name:
            return float(getattr(self, name))
        return self.terms.get(name, self.variable_cost if name.startswith("variable_cost") else 0.0)

    def of_demand(self) -> Self:
        """Without those that only the supply side uses, which is much quicker to estimate."""
        usual = self.usual()
        named = {**self.terms, **self.model_dump(exclude={"terms", "released"})}
        kept = {
            name: value
            for name, value in named.items()
            if name.partition(":")[0] not in SUPPLY_SIDE
            and (":" in name or value != usual.value(name))
        }
        return self.of(kept, released=self.released)

    def usual(self) -> Self:
        """The defaults of the same version."""
        return self.of({}, released=self.released)

    def spelled(self) -> str:
        """As part of a stored fit's key, which for the release must be as the release wrote it."""
        return self.model_dump_json(exclude=_SINCE_RELEASE if self.released else None)
