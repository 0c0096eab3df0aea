"""What a reading understood, in a form for people and for JSON alike."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, field_serializer

from segdash.errors import InputError
from segdash.spellings import released

FileKind: TypeAlias = Literal["schools", "tracts", "flows", "moves", "zones"]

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
        shown = ", ".join(map(str, self.rows[:5]))
        more = f" and {len(self.rows) - 5:,} more" if len(self.rows) > 5 else ""
        return f"Left out row{'s' * (len(self.rows) > 1)} {shown}{more}: {self.reason}."


class FileReport(_Value):
    """One table of one file. `totals` are by year, then `total` and a group, before any cut."""

    source: str
    sheet: str | None = None
    kind: FileKind
    rows: int
    units: int
    columns: tuple[ColumnUse, ...] = ()
    dropped: tuple[DroppedRows, ...] = ()
    totals: dict[int, dict[str, float]]
    notes: tuple[str, ...] = ()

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
