"""Everything that a user can say about how their files are to be read."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

import orjson
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, field_validator

from segdash.errors import InputError
from segdash.readers.report import AmbiguityError, FileKind
from segdash.readers.roles import GROUPS, INCOME_CLASS, ROLES
from segdash.spellings import todays

FIRST_YEAR, LAST_YEAR = 1900, 2099

Names = Annotated[
    tuple[str, ...],
    BeforeValidator(lambda value: (value,) if value and isinstance(value, str) else value or ()),
]
"""Any number of names. One may be given bare, and none as `None`."""


class ReadOptions(BaseModel):
    """Whatever is left unsaid is worked out from the file.

    `columns` maps a heading to one of `ROLES`, and `codes` maps a value in a column of races to
    the group it stands for. `keep` maps a heading to the one value whose rows are read. `missing`
    are further marks for a missing number, each with its bound if it has one, as in "*=<10".
    `amenities` are the headings of further numeric columns. With `spring_years`, a bare year in a
    file of schools names the school year's spring; `year` is always a fall.

    Of the two `groups`, "the share" is the second's. `county`, `district`, `metro` and `level` cut
    the data. `market` cuts nothing: it picks one of a large file's markets, or "all" to keep the
    file whole. A file that shows no sign of its `kind` is of the `presumed` one.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    columns: dict[str, str] = Field(default_factory=dict)
    codes: dict[str, str] = Field(default_factory=dict)
    keep: dict[str, str] = Field(default_factory=dict)
    missing: Names = ()
    kind: FileKind | None = None
    presumed: Literal["schools", "tracts"] = "schools"
    sheet: str | None = None
    year: int | None = Field(default=None, ge=FIRST_YEAR, le=LAST_YEAR)
    spring_years: bool = False
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    amenities: Names = ()
    groups: tuple[str, str] | None = None
    skip_bad_rows: bool = False
    county: Names = ()
    district: Names = ()
    metro: Names = ()
    level: Names = ()
    market: str | None = None

    def __init__(self, **settings: Any) -> None:
        try:
            super().__init__(**settings)
        except ValidationError as error:
            fault = error.errors()[0]
            cause = fault["msg"].removeprefix("Value error, ").rstrip(".")
            raise InputError(f"The option {fault['loc'][0]} is not valid: {cause}.") from error

    def updated(self, **changes: Any) -> Self:
        """These options with some of them replaced."""
        return type(self)(**{**self.model_dump(), **changes})

    def answering(self, question: AmbiguityError, choice: str) -> Self:
        """These options with `choice` as the answer to a question that a reading raised."""
        if question.key is None:
            return self.updated(**{question.option: choice})
        entry = {question.key: choice} if question.option == "keep" else {choice: question.key}
        return self.updated(**{question.option: getattr(self, question.option) | entry})

    def to_json(self) -> str:
        return self.model_dump_json(indent=2, exclude_defaults=True)

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        try:
            settings = orjson.loads(text)
        except orjson.JSONDecodeError:
            settings = None
        if not isinstance(settings, dict) or "self" in settings:
            raise InputError(
                'A mapping is JSON such as {"columns": {"Anglo": "white"}}, and this is not. '
                "Write one with --save-mapping."
            )
        return cls(**settings)

    def save(self, path: Path) -> None:
        """Write what suits next year's file too: everything but the year."""
        try:
            path.write_text(self.updated(year=None).to_json() + "\n", encoding="utf-8")
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}. Choose another.") from error

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            return cls.from_json(path.read_text(encoding="utf-8-sig", errors="replace"))
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error

    @field_validator("columns")
    @classmethod
    def _known_roles(cls, columns: dict[str, str]) -> dict[str, str]:
        columns = {heading: todays(role) for heading, role in columns.items()}
        return _among(columns, [*ROLES, *filter(INCOME_CLASS.fullmatch, columns.values())])

    @field_validator("codes")
    @classmethod
    def _known_groups(cls, codes: dict[str, str]) -> dict[str, str]:
        return _among(codes, [*GROUPS, "total", "ignore"])

    @field_validator("groups", mode="before")
    @classmethod
    def _two_groups(cls, groups: Any) -> Any:
        if not isinstance(groups, str):
            return groups
        names = [name.strip().lower().replace("-", "_") for name in groups.split(",")]
        if len(names) != 2:
            raise ValueError("give two, as in white,black or other,low_income")
        return names


def _among(mapping: dict[str, str], known: list[str]) -> dict[str, str]:
    for meaning in mapping.values():
        if meaning not in known:
            raise ValueError(f'"{meaning}" is unknown. Choose one of: {", ".join(known)}')
    return mapping
