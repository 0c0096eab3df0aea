"""A search for zones as its link spells it, with the answer that was found.

An answer depends on how far the solver got in its time, so the link carries the answer itself.
"""

import base64
import struct
import zlib
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np
from pydantic import Field

from segdash.errors import ScenarioError
from segdash.models.plans.zone_search import Answer, improvements
from segdash.panels import Dataset
from segdash.scenarios.links import LONGEST_LINK, Linked
from segdash.scenarios.plans.best_zones import LONGEST_SEARCH, BestZones, ZoneLimits
from segdash.scenarios.plans.workbench import Workbench

_FIGURES = struct.Struct("<2d")


class ZoneSearch(Workbench, ZoneLimits):
    """`found` is a stamp of the question, a dot and its answer, `improved` for so many seconds.

    With several levels in view, the map shows the zones of the one that is `mapped`.
    """

    mapped: str | None = None
    found: str = Field(default="", max_length=LONGEST_LINK)
    improved: int = Field(default=0, ge=0, le=LONGEST_SEARCH)

    @property
    def limits(self) -> ZoneLimits:
        own = ZoneLimits.model_fields.keys() - Linked.model_fields.keys()
        return ZoneLimits(**{name: getattr(self, name) for name in own})

    @property
    def stamp(self) -> str:
        question = f"{self.plain().updated(dataset=None).query_string} {self.limits.query_string}"
        return f"{zlib.crc32(question.encode()):x}."

    def resolved(self, dataset: Dataset) -> Self:
        """A change of the plan, the data, the groups or any limit drops the answer."""
        # A plan with redrawn zones always starts from homes.
        asked = super().resolved(dataset).updated(from_homes=True)
        return asked if asked.found.startswith(asked.stamp) else asked.updated(found="", improved=0)


class Found(NamedTuple):
    """An `answer`, and the index that the `quick` one gave."""

    best: BestZones
    answer: Answer
    quick: float

    @property
    def text(self) -> str:
        """The zones packed for a link: each piece's new school from one, or zero if the same."""
        program = self.best.program
        zones = program.zones_after(self.answer.made)
        moved = np.where(zones == program.zones, 0, zones + 1).astype("<u2")
        # Like bytes side by side compress far better than whole numbers do.
        data = _FIGURES.pack(self.answer.bound, self.quick) + moved[:, None].view("u1").T.tobytes()
        return base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")

    @property
    def by_moved(self) -> list[tuple[float, float]]:
        return _by_moved(self.best, self.text)

    def better(self, seconds: float) -> "Iterator[Found]":
        """Each better answer that the search finds within `seconds`."""
        start = self.answer._replace(relaxed=self.best.quick.relaxed)
        for answer in improvements(self.best.program, start, seconds):
            yield self._replace(answer=answer)


def quickly(best: BestZones) -> Found:
    return Found(best, best.quick, best.program.index(best.quick.made))


def read_found(best: BestZones, text: str) -> Found:
    """The zones that a `Found.text` holds, read without searching."""
    program, moves = best.program, best.program.moves
    try:
        size = _FIGURES.size + 2 * len(program.zones)
        data = zlib.decompressobj().decompress(base64.urlsafe_b64decode(f"{text}=="), size)
        bound, quick = _FIGURES.unpack_from(data)
        planes = np.frombuffer(data[_FIGURES.size :], "u1").reshape(2, len(program.zones))
        moved = np.array([1, 256]) @ planes
        made = moved[moves.pieces] == moves.schools + 1
        if made.sum() == np.count_nonzero(moved) and np.isfinite([bound, quick]).all():
            return Found(best, Answer(made, program.objective(made), bound, made * 1.0), quick)
    except (ValueError, zlib.error, struct.error):
        pass
    raise ScenarioError(
        "The zones that were found for this link cannot be read. The link may have been cut short, "
        "or this site may no longer keep them. Copy the whole link, or search again."
    )


@lru_cache(maxsize=8)
def _by_moved(best: BestZones, text: str) -> list[tuple[float, float]]:
    return best.by_moved(read_found(best, text).answer)
