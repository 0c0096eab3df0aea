"""What a page finds, as data. The page, its brief, a comparison and a slide all show this."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from segdash.figures.theme import Figure
from segdash.scenarios.links import Linked


class Change(NamedTuple):
    """One thing that the user changed, such as "30% more white families", and its link's keys."""

    words: str
    keys: tuple[str, ...] = ()


def listed(changes: Sequence[Change]) -> str:
    return "; ".join(change.words for change in changes)


def chosen(scenario: Linked, words: Mapping[str, str]) -> list[Change]:
    """A change for each field that is not at its default, in the `words` for that field."""
    fields = type(scenario).model_fields
    return [
        Change(said, (name.replace("_", "-"),))
        for name, said in words.items()
        if getattr(scenario, name) != fields[name].get_default(call_default_factory=True)
    ]


class Tile(NamedTuple):
    """A headline figure, over a `note` such as its range. `yours` marks the scenario's own."""

    label: str
    value: str
    note: str = ""
    yours: bool = False


class Finding(NamedTuple):
    """A further finding, in a heading and a paragraph."""

    heading: str
    text: str


@dataclass(frozen=True)
class Chart:
    """`name` is its element's id, and `legend` a small figure that stands beside it.

    A `hint` says what a click does, so only the page shows it. `shape` is that of `content.chart`.
    A `crowded` chart, such as one with a row for each school, cannot be read in a small space.
    """

    name: str
    title: str
    figure: Figure
    caption: str = ""
    legend: Figure | None = None
    hint: str = ""
    shape: str = ""
    crowded: bool = False

    def unsupported(self) -> "Chart":
        """The chart under a title that states no finding."""
        return replace(self, title="A simulation that these data do not support")

    @property
    def is_map(self) -> bool:
        return "map" in self.figure["layout"]

    @property
    def is_square(self) -> bool:
        return "scaleanchor" in self.figure["layout"].get("yaxis", {})


@dataclass(frozen=True)
class Cell:
    """Text with small print, such as an error `beside` it or a range `below` it, or a `link`."""

    text: str
    beside: str = ""
    below: str = ""
    link: str = ""


@dataclass(frozen=True)
class Table:
    """Labels in the first column and numbers in the rest. `groups` spans headings above those."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    caption: str = ""
    groups: Mapping[str, int] = field(default_factory=dict)
    footnote: str = ""
    ends_in_words: bool = False


@dataclass(frozen=True)
class Summary:
    """`charts` and `tables` come in the order of their claim to room: a slide takes the first.

    `detail` follows the headline, and `caution` stands beside it. `about` tells a place from its
    namesakes, and `origins` are short labels of where the numbers come from. `doubts` say how sure
    the finding is, and `assumptions` what it rests on. With an `appendix`, a brief opens with one
    page that holds the `tables`, and goes on to the charts and these further tables, all whole.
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
    findings: Sequence[Finding] = ()
    appendix: Callable[[], Iterable[Table]] | None = None
