"""What an index of segregation means, in words that can be read aloud."""

import math

from segdash.panels import Panel
from segdash.wording.names import group_names, people

# The rule of thumb for dissimilarity.
_LOW, _HIGH = 30, 60


def in_hundred(index: float) -> int:
    return round(index * 100)


def is_slight(dissimilarity: float) -> bool:
    return in_hundred(dissimilarity) < _LOW


def degree(dissimilarity: float) -> str:
    """It finishes "The district is …"."""
    count = in_hundred(dissimilarity)
    how = (
        "only slightly"
        if is_slight(dissimilarity)
        else "moderately"
        if count <= _HIGH
        else "highly"
    )
    return f"{how} segregated"


def would_move(dissimilarity: float, group: str, whole: str, kind: str = "schools") -> str:
    who, verb = ("students", "change schools") if kind == "schools" else ("residents", "move")
    return (
        f"{in_hundred(dissimilarity)} of every 100 {group} {who} would have to {verb} for each "
        f"{kind.removesuffix('s')} to match the {whole}"
    )


def index_meaning(index: str, value: float, panel: Panel, whole: str) -> str:
    """Today's `value` of any index, for the caption of its chart."""
    if not math.isfinite(value):
        return ""
    (first, second), noun, one = group_names(panel), panel.noun, people(panel.kind)[:-1]
    meaning = {
        "dissimilarity": would_move(value, second, whole, panel.kind),
        "exposure": f"the average {first} {one}’s {noun} is {value:.0%} {second}",
        "isolation": f"the average {second} {one}’s {noun} is {value:.0%} {second}",
        "clotfelter": f"the average {first} {one}’s {noun} has a {second} share {value:.0%} below "
        f"the {whole}’s",
        "theil": f"the average {noun} is {value:.0%} less diverse than the {whole}",
    }[index]
    return f"Today’s {value:.2f} means that {meaning}."
