"""A place's panels, side by side under one name."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from segdash.errors import InputError
from segdash.panels.flows import Flows
from segdash.panels.homes import Attendance, Homes
from segdash.panels.moves import Moves
from segdash.panels.panel import Kind, Panel
from segdash.panels.zones import Zones
from segdash.text import undirected

_Value = TypeVar("_Value")


class Deferred(Generic[_Value]):
    """A field that takes a value, `None` (its default), or a cached function that makes one."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, holder: object, owner: type | None = None) -> _Value | None:
        given = None if holder is None else vars(holder)[self._name]
        value: _Value | None = given() if callable(given) else given
        return value

    def __set__(self, holder: object, value: _Value | Callable[[], _Value] | None) -> None:
        vars(holder)[self._name] = value


@dataclass(frozen=True, eq=False)
class Dataset:
    """The tables of one place. `load` returns one, and nearly every function takes one.

    Parameters
    ----------
    name, title : str
        What links and commands call the dataset, and what people read.
    schools, tracts : Panel, optional
        The counts by year, from `from_table`.
    flows, moves, zones : Flows, Moves, Zones, optional
        The results of `flows_from_table`, `moves_from_table` and `zones_from_table`.
    homes, attendance : Homes, Attendance, optional
        Small areas with counts by race, and attendance zones, as `load` reads them.
    market : str, optional
        The market that a scenario gets if it names none.
    school_market : Dataset, optional
        Separate data for the charter model, as the demo city has.
    stored, compare : Dataset and tuple, optional
        `regroup` sets these to the original dataset, whose links stay good, and the two groups.

    Attributes
    ----------
    simulated : bool
        Whether the data are simulated.
    fingerprint : str
        A digest of the data, by which a link notices that they have changed.

    Examples
    --------
    >>> segdash.Dataset("mine", "My schools", schools=segdash.load("demo").schools).title
    'My schools'
    """

    name: str
    title: str
    schools: Panel | None = None
    tracts: Panel | None = None
    flows: Deferred[Flows] = Deferred()
    moves: Deferred[Moves] = Deferred()
    zones: Deferred[Zones] = Deferred()
    # The demo city's own schools do not follow the charter model, so that has a market apart.
    school_market: Deferred["Dataset"] = Deferred()
    market: str | None = None
    stored: "Dataset | None" = None
    compare: tuple[str, str] | None = None
    homes: Deferred[Homes] = Deferred()
    attendance: Deferred[Attendance] = Deferred()

    def __post_init__(self) -> None:
        object.__setattr__(self, "title", undirected(self.title))

    @property
    def panels(self) -> tuple[Panel, ...]:
        return tuple(panel for panel in (self.schools, self.tracts) if panel is not None)

    @property
    def tables(self) -> tuple[Panel | Flows | Moves | Zones | Homes | Attendance, ...]:
        """The panels and every other table, but for those that are made on demand."""
        given = (vars(self)[kind] for kind in ("flows", "moves", "zones", "homes", "attendance"))
        return (*self.panels, *(table for table in given if table and not callable(table)))

    @property
    def simulated(self) -> bool:
        return any(table.provenance.simulated for table in self.tables)

    @property
    def fingerprint(self) -> str:
        joined = "".join(table.fingerprint for table in (self.stored or self).tables)
        return hashlib.sha256(joined.encode()).hexdigest()[:8]

    def chosen(self, kind: Kind | None) -> Panel:
        """The panel of that kind; with none named, the schools unless there are only tracts."""
        return self.require(kind or ("tracts" if self.tracts and not self.schools else "schools"))

    def require(self, kind: Kind) -> Panel:
        """The schools or the tracts, or an error that says what to load."""
        panel = self.schools if kind == "schools" else self.tracts
        if panel is None:
            raise InputError(
                f"{self.title} has no {kind}. Load a file of {kind} with the columns "
                "id, year, total and white, or use the demo city."
            )
        return panel
