"""What a reading understood, in a form for people and for JSON alike."""

import re
import shlex
from collections.abc import Sequence
from typing import Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, field_serializer

from segdash.errors import InputError
from segdash.spellings import released

FileKind: TypeAlias = Literal["schools", "tracts", "flows", "moves", "zones", "homes", "attendance"]

Check: TypeAlias = Literal["unit", "unused", "races", "left-out", "jump"]

CHECKS = {
    "unit": "The row with {} is one school or tract, and no total",
    "unused": "{} is not the total",
    "races": "The races need not add up to the total",
    "left-out": "The schools or tracts with missing counts stay out",
    "jump": "The total did change that much in {}",
}
"""What a reading is checked for, and what it means to accept it as it is."""

SHOWN_ROWS = 10
"""The most rows that a doubt shows."""

BLANK = "blank"
"""The one reason for leaving out a row that is not worth a sentence."""


WARNING = "Warning: "
"""How a note begins when the reading may be wrong."""


class AmbiguityError(InputError):
    """A file can be read in more than one way, and only its owner knows which is right.

    `option` is the field of `ReadOptions` that settles it, and `choices` are its likely values
    (none, if any value may do). For `columns` and `codes`, `key` is the role or group in
    question, and for `keep` the heading. `ReadOptions.answering` applies a choice.
    """

    def __init__(
        self, message: str, option: str = "", choices: Sequence[str] = (), key: str | None = None
    ) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)
        self.key = key


def row_numbers(rows: Sequence[int], most: int = SHOWN_ROWS) -> str:
    """As in "rows 2, 3, 9 and 4 more"."""
    more = f" and {len(rows) - most:,} more" if len(rows) > most else ""
    return f"{'rows' if len(rows) > 1 else 'row'} {', '.join(map(str, rows[:most]))}{more}"


class _Value(BaseModel):
    model_config = ConfigDict(frozen=True)


class ColumnUse(_Value):
    """The column with this `heading` was read as `role`, one of `ROLES` or an income class."""

    heading: str
    role: str

    @field_serializer("role")
    def _as_released(self, role: str) -> str:
        return released(role)


class DroppedRows(_Value):
    """Rows left out for one `reason`, numbered as a spreadsheet shows them."""

    reason: str
    rows: tuple[int, ...]

    def __str__(self) -> str:
        return f"Left out {row_numbers(self.rows, 5)}: {self.reason}."


class Answer(_Value):
    """One way to settle a `Doubt`, which `ReadOptions.taking` applies.

    It adds `value` to the field `option` of `ReadOptions`, under `heading` if that is a mapping.
    """

    label: str
    option: Literal["accept", "drop", "columns", "missing"]
    value: str
    heading: str = ""

    @property
    def flag(self) -> str:
        """The answer as a command takes it."""
        flag, setting = {
            "drop": ("drop", f"{self.heading}={self.value}"),
            "columns": ("column", f"{self.value}={self.heading}"),
        }.get(self.option, (self.option, self.value))
        # Single quotes keep a shell from running what a cell holds, but Windows has only double.
        quoted = shlex.quote(setting) if re.search(r'["$`!\\]', setting) else f'"{setting}"'
        # Apart from its option, a value that begins with a dash is taken for another option.
        return f"--{flag}{'=' if setting.startswith('-') else ' '}{quoted}"


class Doubt(_Value):
    """An open question about a reading that succeeded. The last of its `answers` changes nothing.

    `rows` are the first few of the rows in question, by their numbers in a spreadsheet, each with
    its cells under `headings`. A doubt about one unit has the `check` "unit", and two answers.
    """

    check: Check
    question: str
    answers: tuple[Answer, ...]
    headings: tuple[str, ...] = ()
    rows: dict[int, tuple[str, ...]] = {}

    @property
    def warning(self) -> str:
        """The doubt as it stands among a report's notes, with the option for each answer."""
        remedies = [f"{answer.label}: give {answer.flag}." for answer in self.answers]
        return " ".join([WARNING + self.question, *remedies])


class FileReport(_Value):
    """One table of one file. `totals` are by year, then `total` and a group, before any cut.

    Each of the `doubts` is also among the `notes`, as its `warning`.
    """

    source: str
    sheet: str | None = None
    kind: FileKind
    rows: int
    units: int
    columns: tuple[ColumnUse, ...] = ()
    dropped: tuple[DroppedRows, ...] = ()
    totals: dict[int, dict[str, float]]
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def where(self) -> str:
        return self.source if self.sheet is None else f'{self.source}, sheet "{self.sheet}"'

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(note for note in self.notes if note.startswith(WARNING))

    @property
    def remarks(self) -> tuple[str, ...]:
        """The notes and the dropped rows, as sentences."""
        return (*self.notes, *(str(rows) for rows in self.dropped if rows.reason != BLANK))


class Preview(_Value):
    """The top of a file's table. `roles` has the role guessed or given for each heading."""

    source: str
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    headings: tuple[str, ...]
    roles: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
