"""Whether the browser may blend two exact answers, and how it then words what lies between.

A blend moves every number of a figure in a straight line. A number in a sentence follows the
page's unrounded reading of which it is the rounded form.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from segdash.arrays import Floats
from segdash.json_text import encode
from segdash.web.pages import Updates
from segdash.web.pieces import Path

TOLERANCE = 0.004
"""How far an answer may lie from the line between two others. It then halves that line."""

_NUMBER = re.compile(r"(−?\d+(?:[.,]\d+)*)")
_SCALES = np.array([[1.0], [100.0]])

Words: TypeAlias = list[tuple[Path, list[Any]]]
"""Texts that change, each in parts: fixed text, or a number's two ends and its decimal places."""


@dataclass(frozen=True, eq=False)
class Frame:
    """The exact answer at one `notch` of a slider."""

    notch: int
    updates: Updates
    readings: Floats

    @cached_property
    def texts(self) -> dict[Path, list[str]]:
        """Each sentence and label, cut so that every other part is a number."""
        found = {
            (element, "children"): shown["children"]
            for element, shown in self.updates.items()
            if "children" in shown
        }
        labels = {
            (*path, "text", at): text
            for path, trace in self._traces()
            for at, text in enumerate(trace.get("text", ()))
        }
        return {path: _NUMBER.split(text) for path, text in (found | labels).items()}

    @cached_property
    def values(self) -> Floats:
        """The places of all marks that are data, and not decoration. An index is a fraction."""
        places: list[Floats] = [np.empty(0)]
        for (element, *_), trace in self._traces():
            if "name" in trace:
                scale = (
                    self.updates[str(element)]["figure"]["layout"].get("meta", {}).get("scale", 1)
                )
                places += [np.array(trace["x"], float), np.array(trace["y"], float) / scale]
        return np.concatenate(places)

    @cached_property
    def form(self) -> bytes:
        """The parts of an answer that cannot be blended: its words, and its kinds of marks."""
        words = [
            (path, parts[::2], [*map(_places, parts[1::2])]) for path, parts in self.texts.items()
        ]
        marks = [trace | {"x": len(trace["x"]), "y": None} for trace in self._data]
        return encode([words, marks, np.flatnonzero(np.isnan(self.values))])

    @cached_property
    def _data(self) -> list[dict[str, Any]]:
        return [trace for _, trace in self._traces() if "name" in trace]

    def _traces(self) -> Iterator[tuple[Path, dict[str, Any]]]:
        for element, shown in self.updates.items():
            for at, trace in enumerate(shown.get("figure", {}).get("data", ())):
                yield (element, "figure", "data", at), trace


def blends_between(low: Frame, middle: Frame, high: Frame) -> tuple[Words, Words] | None:
    """The words for each side of `middle`, or None unless it shows that both may be blended."""
    frames = (low, middle, high)
    if len({(frame.form, len(frame.readings)) for frame in frames}) > 1:
        return None
    part = (middle.notch - low.notch) / (high.notch - low.notch)
    first, exact, last = (np.concatenate([frame.values, frame.readings]) for frame in frames)
    if (np.abs(first + part * (last - first) - exact) > TOLERANCE).any():
        return None
    sides: tuple[Words, Words] = ([], [])
    for path in low.texts:
        texts = [frame.texts[path] for frame in frames]
        if texts[0] == texts[1] == texts[2]:
            continue
        parts = [_followed(spellings, frames) for spellings in zip(*texts, strict=True)]
        if None in parts:
            return None
        for side, words in enumerate(sides):
            ends = [p if isinstance(p, str) else [*p[0][side : side + 2], p[1]] for p in parts if p]
            words.append((path, ends))
    return sides


def _followed(
    spellings: Sequence[str], frames: Sequence[Frame]
) -> str | tuple[list[float], int] | None:
    """A part that stays as it is; or a number's unrounded values, if some reading gives them."""
    if len(set(spellings)) == 1:
        return spellings[0]
    places = _places(spellings[0])
    shown = np.array([float(each.replace("−", "-").replace(",", "")) for each in spellings])
    readings = np.stack([(frame.readings * _SCALES).ravel() for frame in frames], axis=1)
    fitting = (np.abs(readings - shown) <= 0.5 * 10**-places + 1e-9).all(axis=1)
    return (readings[fitting.argmax()].round(5).tolist(), places) if fitting.any() else None


def _places(number: str) -> int:
    return len(number.partition(".")[2])
