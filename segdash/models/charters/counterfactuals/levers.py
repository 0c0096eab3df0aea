"""What a scenario may change (section 5). Every lever is at rest by default."""

from typing import Annotated, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

Level: TypeAlias = Literal["elementary", "middle", "high"]
Latitude: TypeAlias = Annotated[float, Field(ge=-90, le=90)]
Longitude: TypeAlias = Annotated[float, Field(ge=-180, le=180)]

_MOST = 60


class Levers(BaseModel):
    """Changes from today, in dollars a year or as fractions. Schools are named by their ids."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    open_at: tuple[Latitude, Longitude] | None = None
    """Where one more charter school opens, at `level` and with `focus`."""
    level: Level = "elementary"
    focus: str = "core"
    funding: float = Field(default=0, ge=-3000, le=3000)
    """More for each charter student."""
    facilities: float = Field(default=0, ge=-3000, le=3000)
    """More for each charter student's share of the building."""
    sites: tuple[Annotated[int, Field(ge=1, le=100_000)], ...] = Field(default=(), max_length=250)
    """The sites, by number, to which the next two apply. Empty means all."""
    rent_saving: float = Field(default=0, ge=0, le=1_000_000)
    entry_saving: float = Field(default=0, ge=0, le=1_000_000)
    """Once, on opening, as from an incubator."""
    busing: float = Field(default=0, ge=0, le=0.9)
    """The part of the burden of distance that is lifted."""
    authorizer: dict[str, Annotated[float, Field(ge=0, le=5)]] = Field(default={}, max_length=_MOST)
    """By focus, how many times today's odds of opening it has."""
    close: tuple[str, ...] = Field(default=(), max_length=_MOST)
    merge: dict[str, str] = Field(default={}, max_length=_MOST)
    """For a public school that closes, the one that takes it over."""
    refocus: dict[str, str] = Field(default={}, max_length=_MOST)
    """For a public school, the focus that it adopts."""
    regrade: dict[str, tuple[Level, ...]] = Field(default={}, max_length=_MOST)
    """For a public school, the levels that it teaches from now on."""
    open_enrollment: float = Field(default=0, ge=0, le=1)
    """The part of the barrier at a zone's edge that is lifted."""
    voucher: float = Field(default=0, ge=0, le=20_000)
    voucher_for: Literal["low_income", "all"] = "low_income"
    children: float = Field(default=0, ge=-0.5, le=0.5)
    income: float = Field(default=0, ge=-0.5, le=1)
    years: int = Field(default=5, ge=1, le=10)
