"""The actions. Each names its schools by id, and the years in which it holds."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

Scope: TypeAlias = Literal["school", "district-level", "district", "city"]
"""How far an action reaches around its school."""
Piece: TypeAlias = tuple[int, str]
"""An area's position among the homes, and the school whose part of it is meant, or "" for all."""


class Years(NamedTuple):
    """The first and last year of an action. By default it starts next year and never ends."""

    first: int | None = None
    last: int | None = None

    def hold(self, year: int | None) -> bool:
        """Whether the action holds in `year`. With no year, every action does."""
        if year is None:
            return True
        return (self.first or 0) <= year and (self.last is None or year <= self.last)


@dataclass(frozen=True)
class _Timed:
    years: Years = field(default=Years(), kw_only=True)


@dataclass(frozen=True)
class Close(_Timed):
    """The school closes. Its students go to the `receivers`, or with none, to schools nearby."""

    school: str
    receivers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Merge(_Timed):
    """The school closes, and all of its students move `into` another."""

    school: str
    into: str

    @property
    def receivers(self) -> tuple[str, ...]:
        return (self.into,)


@dataclass(frozen=True)
class Pair(_Timed):
    """Two schools split the grades between them, so they have one mix and keep their sizes."""

    school: str
    partner: str


@dataclass(frozen=True)
class Combine(Pair):
    """A pairing in which both buildings count as the first school."""


@dataclass(frozen=True)
class SeatLimit(_Timed):
    """A lottery holds each school to so many `seats`, or to a multiple of today's students."""

    school: str
    seats: float
    scope: Scope = "school"
    times_today: bool = False


@dataclass(frozen=True)
class Band(_Timed):
    """The second group's share among each school's entrants stays within these `shares`."""

    school: str
    shares: tuple[float, float]
    scope: Scope = "school"


@dataclass(frozen=True)
class Draw(_Timed):
    """An action that makes schools attract `more` of each group, or changes `amenities`."""

    school: str
    more: tuple[float, float]
    scope: Scope = "school"
    amenities: tuple[tuple[str, float], ...] = ()


@dataclass(frozen=True)
class Open(_Timed):
    """A new school, whose name is its id, at another's `site` or at a latitude and longitude.

    It replaces those that merge into it, and with no `seats` given, it has theirs. If it replaces
    none, it takes students from the schools nearby.
    """

    school: str
    site: str | tuple[float, float]
    level: str
    seats: float | None = None


@dataclass(frozen=True)
class Reserve(_Timed):
    """Each school holds this `part` of its new seats for low-income students.

    With no `level`, it does so at each level apart.
    """

    part: float
    level: str | None = None


@dataclass(frozen=True)
class Rezone(_Timed):
    """These `pieces` join the school's attendance zone, and their students change schools."""

    school: str
    pieces: tuple[Piece, ...]


Closure: TypeAlias = Close | Merge
Action: TypeAlias = Close | Merge | Pair | SeatLimit | Band | Draw | Open | Reserve | Rezone
