"""From an axis's values to pixels, and its ticks."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self


@dataclass(frozen=True)
class Axis:
    """`low` and `high`, in logs on a log axis, lie at the pixels `start` and `end`."""

    options: Mapping[str, Any]
    low: float
    high: float
    start: float
    end: float

    @classmethod
    def fitted(
        cls, options: Mapping[str, Any], values: Sequence[float], start: float, end: float
    ) -> Self:
        """Over the axis's own range or, if it has none, a little more than that of `values`."""
        held = [*values, *([0] if options.get("rangemode") == "tozero" else [])] or [0]
        room = (max(held) - min(held)) * 0.06 or 1
        low, high = options.get("range") or (min(held) - room, max(held) + room)
        first, last = (start + (end - start) * part for part in options.get("domain", (0, 1)))
        return cls(options, low, high if high != low else low + 1, first, last)

    def __call__(self, value: float) -> float:
        return self.at(self._part(value))

    def at(self, part: float) -> float:
        return self.start + (self.end - self.start) * part

    def _part(self, value: float) -> float:
        placed = math.log10(max(value, 1e-12)) if self.options.get("type") == "log" else value
        return (placed - self.low) / (self.high - self.low)

    @property
    def title(self) -> str:
        return str(self.options.get("title", {}).get("text", ""))

    def ticks(self) -> list[tuple[float, str]]:
        """Each tick's pixel and its label."""
        if not self.options.get("showticklabels", True):
            return []
        values = self.options.get("tickvals") or self._round_values()
        pattern = self.options.get("tickformat", "")
        labels = self.options.get("ticktext") or [_spell(value, pattern) for value in values]
        return [
            (self(value), label)
            for value, label in zip(values, labels, strict=True)
            if -1e-9 <= self._part(value) <= 1 + 1e-9
        ]

    def _round_values(self) -> list[float]:
        rough = abs(self.high - self.low) / self.options.get("nticks", 6)
        power = 10.0 ** math.floor(math.log10(rough))
        step = self.options.get("dtick") or next(
            times * power for times in (1, 2, 5, 10) if times * power >= rough
        )
        start = self.options.get("tick0", 0) % step
        turns = range(math.floor((self.low - start) / step), math.ceil(self.high / step) + 1)
        return [round(start + turn * step, 10) for turn in turns]


def _spell(value: float, pattern: str) -> str:
    """A number in a d3 format, where ~ drops trailing zeros."""
    text = format(value, {"": ",.10g", "d": ".0f"}.get(pattern, pattern.replace("~", "")))
    if "~" in pattern and "." in text:
        text = re.sub(r"\.?0+(%?)$", r"\1", text)
    return text.replace("-", "−")
