"""What a page finds, as data. The page, its brief, a comparison and a slide all show this."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from segdash.figures.theme import Figure


class Change(NamedTuple):
    """One thing that the user changed, such as "30% more white families", and its link's keys."""

    words: str
    keys: tuple[str, ...] = ()


class Tile(NamedTuple):
    """A headline figure, over a `note` such as its range. `yours` marks the scenario's own."""

    label: str
    value: str
    note: str = ""
    yours: bool = False


@dataclass(frozen=True)
class Chart:
    """`name` is its element's id, and `legend` a small figure that stands beside it."""

    name: str
    title: str
    figure: Figure
    caption: str = ""
    legend: Figure | None = None

    @property
    def is_map(self) -> bool:
        return "map" in self.figure["layout"]


@dataclass(frozen=True)
class Table:
    """Labels in the first column and numbers in the rest."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""


@dataclass(frozen=True)
class Summary:
    """`charts` and `tables` come in the order of their claim to room: a slide takes the first.

    `detail` follows the headline, and `caution` stands beside it. `about` tells a place from its
    namesakes, and `origins` are short labels of where the numbers come from. `doubts` say how sure
    the finding is, and `assumptions` what it rests on.
    """

    headline: str
    detail: str = ""
    caution: str = ""
    about: str = ""
    changes: Sequence[Change] = ()
    tiles: Sequence[Tile] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    origins: Sequence[str] = ()
    doubts: Sequence[str] = ()
    assumptions: Sequence[str] = ()
