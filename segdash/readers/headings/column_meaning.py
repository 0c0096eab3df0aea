"""What one column holds."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Unit: TypeAlias = Literal["", "count", "percent", "share"]
"""How a number is given. "percent" may yet turn out to be a share of 1, and "" anything."""

GIVEN = -1
"""The rank of a meaning that the user has stated."""


@dataclass(frozen=True)
class Meaning:
    """Of two columns with one `role` and `year`, the lower `rank` is the likelier.

    Columns that differ in `part`, `gender` or `grade` count different people, and are added.
    """

    role: str
    unit: Unit = ""
    year: int | None = None
    part: str = ""
    gender: str = ""
    rank: int = 0
    caveat: str = ""
    grade: str = ""
