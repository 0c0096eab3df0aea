"""Exact answers along a slider's range, so that a drag needs no round trip.

A stretch of notches is halved until its middle lies on the line between its ends, or until every
notch has its own answer. That is what happens wherever a crossing appears or a sentence changes.
"""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from pydantic import Field

from segdash.errors import ScenarioError, SegdashError
from segdash.scenarios.links import Linked, Listed
from segdash.web.blends import Frame, Words, blends_between
from segdash.web.heavy.waiting import heavy_work
from segdash.web.hosting.traffic import Traffic
from segdash.web.pages import Page
from segdash.web.pieces import pieces
from segdash.web.site import Site

MOST_NOTCHES = 5000
_SECONDS = 0.75
_STRETCHES = 8

_Step: TypeAlias = tuple[Frame, Frame, Words | None]
"""Two frames with none between them, and the words of their blend, if they have one."""


class Slider(Linked):
    """The one whose key is `along`, in the link's units. Of a pair, `ends` has * for this one.

    It stands `at` a notch, and the browser has those that are `covered` already.
    """

    along: str
    ends: str = "*"
    start: float = Field(ge=-1e9, le=1e9)
    step: float = Field(gt=0, le=1e9)
    notches: int = Field(ge=1, le=MOST_NOTCHES)
    at: int = Field(ge=0, le=MOST_NOTCHES)
    covered: Listed[tuple[int, int]] | None = None

    def value(self, notch: int) -> str:
        number = float(f"{round(self.start + notch * self.step, 12):.12g}") + 0.0
        return self.ends.replace("*", repr(number).removesuffix(".0"), 1)


class _PausedError(Exception):
    """The time is up. The browser asks for the rest."""


class Sweeps:
    """A sweep gives way to every answer that someone awaits, between any two of its frames."""

    def __init__(self, site: Site, traffic: Traffic) -> None:
        self._site, self._traffic = site, traffic

    def along(self, page: Page[Any], query: Mapping[str, str]) -> dict[str, Any]:
        """A slider's answers, outward from where it stands, for as long as there is time."""
        own = {key[6:]: value for key, value in query.items() if key.startswith("sweep-")}
        slider, until = Slider.from_query(own), time.monotonic() + _SECONDS
        low, high = slider.covered or (slider.at, slider.at)
        if page.scenario.unknown_keys({slider.along: ""}) or not (
            0 <= low <= high <= slider.notches
        ):
            raise ScenarioError("This page has no such slider. Reload it.")

        def frame(notch: int) -> Frame:
            made = None
            if self._traffic.lull(until):
                asked = {**query, slider.along: slider.value(notch)}
                made = heavy_work().if_ready(lambda: _frame(self._site, page, asked, notch))
            if made is None:
                raise _PausedError
            return made

        steps: list[_Step] = []
        finished = False
        with self._traffic.idle_turn() as is_free, suppress(_PausedError):
            if is_free:
                for step in _outward(frame, (low, high), slider.notches):
                    steps.append(step)
                finished = True
        return _reply(steps) | {"finished": finished}


def _frame(site: Site, page: Page[Any], query: Mapping[str, str], notch: int) -> Frame:
    assert page.live
    assert page.readings
    request = page.visit(site, query)
    return Frame(notch, page.live(request), np.array(page.readings(request), dtype=float))


def _outward(
    frame: Callable[[int], Frame], covered: tuple[int, int], notches: int
) -> Iterator[_Step]:
    """A stretch to one side, and then one to the other. A side ends at a value that is refused."""
    first = frame(covered[0])
    edges = {-1: first, 1: first if covered[0] == covered[1] else frame(covered[1])}
    lengths = dict.fromkeys(edges, max(notches // _STRETCHES, 2))
    while edges:
        for side, near in list(edges.items()):
            end = min(max(near.notch + side * lengths[side], 0), notches)
            if end == near.notch:
                del edges[side]
                continue
            try:
                far = frame(end)
            except SegdashError:
                lengths[side] //= 2
                continue
            yield from _halved(frame, near, far)
            edges[side] = far


def _halved(frame: Callable[[int], Frame], near: Frame, far: Frame) -> Iterator[_Step]:
    """The steps from `near` to `far`, in order, so that those yielded so far have no gap."""
    low, high = sorted((near, far), key=lambda each: each.notch)
    if high.notch - low.notch == 1:
        yield low, high, None
        return
    middle = frame((low.notch + high.notch) // 2)
    if sides := blends_between(low, middle, high):
        steps = [
            (*two, words) for two, words in zip(pairwise((low, middle, high)), sides, strict=True)
        ]
        yield from steps if near is low else reversed(steps)
    else:
        yield from _halved(frame, near, middle)
        yield from _halved(frame, middle, far)


def _reply(steps: list[_Step]) -> dict[str, Any]:
    """`pieces` has each piece once, a frame lists its own, and `blends` go by the lower notch."""
    frames = {frame.notch: frame for low, high, _ in steps for frame in (low, high)}
    places: dict[tuple[Any, ...], int] = {}
    table: list[tuple[Any, ...]] = []
    listed: dict[int, list[int]] = {}
    for notch, frame in frames.items():
        for piece in pieces(frame.updates, set()):
            if places.setdefault(piece[:2], len(table)) == len(table):
                table.append(piece)
            listed.setdefault(notch, []).append(places[piece[:2]])
    blends = {low.notch: words for low, _, words in steps if words is not None}
    return {"pieces": table, "frames": listed, "blends": blends}
