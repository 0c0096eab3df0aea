"""Numbers as offices write them, and the marks that stand in their place."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from segdash.arrays import Floats, Indices, Mask
from segdash.readers.formats.grid import Column, as_text, is_text

_MARK = re.compile(
    r"""[-*†‡–—―.~^?#_/•·+\s]+ | \#[a-z/0]+[!?]? | \.[a-z] | [snxmdu]
    | n\W?[adrs]\.? | nan | null | none | nil | <na> | [dpt]s | tfs | rv | msk | low\ n | n-?size
    | missing | unknown | masked | redacted | withheld | supp(ressed)?\.? | unavailable
    | no\ data | not\ (available|applicable|reported) | too\ few(\ \w+)*
    | (n\s*)?([<>≤≥]=?|above|below|under|over|(less|fewer|more|greater)\ than|[lg][et])
      \s*[\d.,]+\s*%?
    | \d+\s*(-|–|to)\s*\d+\s*%? | \d+\ or\ (less|fewer|more)""",
    re.IGNORECASE | re.VERBOSE,
)
_WRITTEN = {
    point: re.compile(
        rf"[-+]?(\d{{1,3}}([{group} '’]\d{{3}})+|\d*)([{point}]\d*)?(e[-+]?\d+)?", re.IGNORECASE
    )
    for point, group in (".,", ",.")
}
_STRETCH = 2**16
_PLAIN = r"^-?\d+(\.\d+)?$"
_ONLY_AS_DECIMAL = r"^[-+]?((0|\d{{4,}})?[{0}]\d+|[\d{1} ]*\d[{0}](\d{{1,2}}|\d{{4,}}))\s?%?$"
THOUSANDS_OR_DECIMAL = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column's `values`, NaN where a cell is blank, a mark or `unreadable`.

    `percent` tells the cells that carry a percent sign, and `marks` counts each mark.
    """

    values: Floats
    percent: Mask
    unreadable: Mask
    marks: dict[str, int] = field(default_factory=dict)

    def take(self, rows: Indices) -> "Numbers":
        return Numbers(self.values[rows], self.percent[rows], self.unreadable[rows], self.marks)


def is_mark(cell: str) -> bool:
    """Whether this stands for a missing or suppressed number, as "N/A", "†" or "<10" do."""
    return bool(_MARK.fullmatch(cell) or _MARK.fullmatch(cell.strip("()[]\"=' *†‡")))


def is_number(cell: str) -> bool:
    return bool(re.match(_PLAIN, cell)) or any(np.isfinite(_number(cell, mark)) for mark in ".,")


def decimal_mark(columns: Iterable[Column]) -> str | None:
    """The mark that these cells show, as 12,5 does and 1,250 does not; None if none does."""
    votes = dict.fromkeys(".,", 0)
    for column in columns:
        for point, group in (".,", ",."):
            shown = pc.match_substring_regex(column, _ONLY_AS_DECIMAL.format(point, group))
            votes[point] += pc.sum(shown).as_py() or 0
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def read_numbers(column: Column, point: str, missing: Sequence[str] = ()) -> Numbers:
    """Read a column whose decimal mark is `point`. `missing` are further marks."""
    nowhere = np.zeros(len(column), dtype=bool)
    if point == "." and not missing and (values := _machine_written(column)) is not None:
        return Numbers(values, nowhere, nowhere)

    coded = pa.chunked_array(as_text(column)).combine_chunks().dictionary_encode()
    cells, codes = coded.dictionary, coded.indices.to_numpy()
    plain = pc.match_substring_regex(cells, _PLAIN if point == "." else r"^-?\d+$")
    plain = pc.and_not(plain, pc.is_in(cells, pa.array(missing, cells.type)))
    values = np.array(pc.if_else(plain, cells, None).cast(pa.float64()), dtype=float)
    percent, excused = np.zeros((2, len(cells)), dtype=bool)
    repeats, marks = np.bincount(codes), {}
    odd = pc.indices_nonzero(pc.invert(plain))
    for position, cell in zip(odd.to_pylist(), cells.take(odd).to_pylist(), strict=True):
        if cell not in missing and np.isfinite(value := _number(cell, point)):
            values[position], percent[position] = value, "%" in cell.partition("(")[0]
        elif not cell or cell in missing or is_mark(cell):
            excused[position] = True
            marks[cell] = int(repeats[position])
    marks.pop("", None)
    values[np.isinf(values)] = np.nan
    return Numbers(values[codes], percent[codes], (np.isnan(values) & ~excused)[codes], marks)


def _machine_written(column: Column) -> Floats | None:
    """The usual case, and the quick one: nothing but plain numbers and blanks."""
    if not (is_text(column) or pa.types.is_integer(column.type) or column.type == pa.float64()):
        return None
    values = np.empty(len(column))
    # A stretch at a time, Arrow's copies stay in the processor's cache, and use no fresh memory.
    for start in range(0, len(column), _STRETCH):
        cells = column[start : start + _STRETCH]
        if is_text(cells) and pc.min(lengths := pc.binary_length(cells)).as_py() == 0:
            cells = pc.if_else(pc.equal(lengths, 0), None, cells)
        try:
            values[start : start + _STRETCH] = cells.cast(pa.float64())
        except pa.ArrowInvalid:
            return None
    return None if np.isinf(values).any() else values


def _number(cell: str, point: str) -> float:
    text = unicodedata.normalize("NFKC", cell.rstrip("¹²³⁴*†‡")).replace("−", "-")
    # A count may have its percentage after it, or the Census Bureau's mark of a revision.
    text = re.sub(r"(?<=\d)\s*\(([rR]\d+|[\d.,]+ ?%)\)$", "", text)
    text = text.strip("=\"'% ").replace("$", "").strip()
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    if not _WRITTEN[point].fullmatch(text):
        return np.nan
    try:
        return float(re.sub(rf"[^-+\deE{point}]", "", text).replace(",", "."))
    except ValueError:
        return np.nan
