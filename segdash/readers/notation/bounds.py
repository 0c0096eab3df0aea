"""What a suppressed cell still says: "<10", "1-5" and "Above 95%" each put a count in bounds."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

NO_END = 1e10
"""The upper bound of ">10", which says that there is none but is still a stated bound."""

_NUMBER = r"\d[\d.,]*|[.,]\d+"
_BOUND = re.compile(
    rf"""(?P<people>n\s*)?(?:
      (?P<under><(?!=)|below|under|(?:less|fewer)\ than|lt)\s*(?P<end>{_NUMBER})
    | (?:<=|=<|≤|le)\s*(?P<most>{_NUMBER}) | (?P<or_less>\d+)\ ?%?\ or\ (?:less|fewer|under)
    | (?:>(?!=)|above|over|(?:more|greater)\ than|gt)\s*(?P<start>{_NUMBER})
    | (?:>=|≥|ge|at\ least)\s*(?P<least>{_NUMBER}) | (?P<or_more>\d+)\ ?%?(?:\ or\ (?:more|over)|\+)
    | (?P<low>\d+)%?\s*(?:-|–|to)\s*(?P<high>\d+)
    )\s*%?""",
    re.IGNORECASE | re.VERBOSE,
)
_SPELLED = {"three": "3", "five": "5", "six": "6", "ten": "10", "eleven": "11", "twenty": "20"}
_MARKED = re.compile(r"(?<![\w*])(\*{1,3}|[†‡^~])(?!\*)|(asterisk)", re.IGNORECASE)
_FEW = re.compile(
    r"((?:(?:less|fewer) than |below |under |<=? ?|≤ ?)\d\d?|\d\d? or (?:less|fewer))"
    r"(?![\d.,]*\d| ?%| percent)",
    re.IGNORECASE,
)
# Where a second cell is hidden to protect the first, a mark may stand for any number.
_ALSO_OTHERS = re.compile(r"complement|secondary|additional|next (small|low)|\balso\b", re.I)


@dataclass(frozen=True)
class Bounds:
    """`unit` is "" where the cell is in that of its column. An open end is not itself allowed."""

    low: float
    high: float
    open_low: bool = False
    open_high: bool = False
    unit: Literal["", "count", "percent"] = ""


def bounds_of(cell: str) -> Bounds | None:
    if not (match := _BOUND.fullmatch(cell.strip("()[]\"=' *†‡"))):
        return None
    low = match["start"] or match["least"] or match["or_more"] or match["low"]
    high = match["end"] or match["most"] or match["or_less"] or match["high"]
    try:
        ends = _number(low) if low else 0, _number(high) if high else NO_END
    except ValueError:
        return None
    unit: Literal["", "count", "percent"] = "count" if match["people"] else ""
    bounds = Bounds(
        *ends, bool(match["start"]), bool(match["end"]), "percent" if "%" in cell else unit
    )
    return bounds if bounds.low + bounds.open_high * 1e-9 <= bounds.high else None


def _number(text: str) -> float:
    grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", text)
    return float(text.replace(",", "" if grouped else "."))


def split_mark(setting: str) -> tuple[str, str]:
    """A user's mark, as in "*" or "*=<10", and the bound that it stands for, if any."""
    mark, _, bound = setting.partition("=")
    return (mark, bound) if mark and mark not in "<>" and bounds_of(bound) else (setting, "")


def legend(lines: Iterable[str]) -> dict[str, str]:
    """The bound of each mark that a title or footnote explains, as in "* fewer than ten"."""
    found = {}
    for line in lines:
        figures = re.sub(r"[a-z]+", lambda word: _SPELLED.get(word[0], word[0]), line.lower())
        marks = {mark or "*" for mark, _ in _MARKED.findall(line)}
        bounds = set(_FEW.findall(figures))
        if marks and _ALSO_OTHERS.search(line):
            return {}
        if len(marks) == len(bounds) == 1:
            found[marks.pop()] = bounds.pop()
    return found
