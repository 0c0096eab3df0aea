"""Several named scenarios in one link."""

from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from segdash.scenarios.links import Linked

MOST_SLIDES = 12
MOST_COMPARED = 4

_Place = Annotated[int, Field(ge=1, le=MOST_SLIDES)]


class Entry(NamedTuple):
    """`address` is a page's own path and query, with no host or prefix."""

    name: str
    address: str


class Deck(Linked):
    """`link-1` and `name-1` are the first scenario, and so on. `slide` is the one being shown."""

    link: dict[_Place, str] = Field(default_factory=dict)
    name: dict[_Place, Annotated[str, Field(max_length=200)]] = Field(default_factory=dict)
    slide: _Place = 1

    @model_validator(mode="after")
    def _slide_exists(self) -> Self:
        if self.slide > max(len(self.link), 1):
            raise ValueError(f"The deck has no slide {self.slide}. Remove that from the link.")
        return self

    @classmethod
    def of(cls, entries: list[Entry]) -> Self:
        places = dict(enumerate(entries, start=1))
        return cls(
            link={place: entry.address for place, entry in places.items()},
            name={place: entry.name for place, entry in places.items()},
        )

    @property
    def entries(self) -> list[Entry]:
        return [Entry(self.name.get(place, ""), self.link[place]) for place in sorted(self.link)]
