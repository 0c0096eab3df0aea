"""Everything that a user can say about how their files are to be read."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, field_validator

from segdash import json_text
from segdash.errors import InputError
from segdash.panels.groups import read_pair
from segdash.panels.homes import Counted
from segdash.readers.notation.years import FIRST_YEAR, LAST_YEAR, year_of
from segdash.readers.report import CHECKS, AmbiguityError, Answer, FileKind
from segdash.readers.roles import GROUPS, INCOME_CLASS, ROLES
from segdash.spellings import todays

Names = Annotated[
    tuple[str, ...],
    BeforeValidator(lambda value: (value,) if value and isinstance(value, str) else value or ()),
]
"""Any number of names. One may be given bare, and none as `None`."""


class ReadOptions(BaseModel):
    """How `load` reads files. Whatever is left out is worked out from the file.

    Parameters
    ----------
    columns : dict, optional
        Each heading's role, as in `{"Blancos": "white"}`.
    codes : dict, optional
        The group that each value in a column of races stands for.
    keep : dict, optional
        By heading, the one value whose rows are read.
    drop : dict, optional
        By heading, the values whose rows are left out.
    accept : list of str, optional
        The checks whose findings are right as read, such as "races" or "unit:School=Online".
    missing : list of str, optional
        More marks for a missing number, each with its bound if it has one, as in "*=<10".
    kind : str, optional
        "schools", "tracts", "flows", "moves", "zones", "homes" or "attendance".
    presumed : str, default "schools"
        The kind of a file that shows no sign of its own.
    sheet, encoding, decimal : str, optional
        The workbook's sheet, the text's encoding, and the decimal mark ("." or ",").
    year : int, optional
        The year of a file that has none, by its fall term. It may be written "2023-24".
    spring_years : bool, default False
        Whether a bare year in a file of schools names the school year's spring.
    amenities : list of str, optional
        The headings of more numeric columns to read.
    groups : tuple, optional
        The two groups to compare. "The share" is always that of the second.
    skip_bad_rows : bool, default False
        Whether to leave out faulty rows and report them, instead of stopping.
    county, district, metro, level : list of str, optional
        The places or school levels to keep, by name or code.
    market : str, optional
        One of a large file's markets, or "all" to keep the file whole. It drops no rows.
    homes_count : str, optional
        Whom the file of homes counts: "children", "residents" or "students".
    homes_year : int, optional
        The year in which the homes were counted.
    matches : dict, optional
        By an attendance zone's name or id, its school's id, or several with commas between.

    Examples
    --------
    >>> segdash.load("demo", options=segdash.ReadOptions(level="high")).schools.contents
    '122 schools, 2013 to 2024'
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    columns: dict[str, str] = Field(default_factory=dict)
    codes: dict[str, str] = Field(default_factory=dict)
    keep: dict[str, str] = Field(default_factory=dict)
    drop: dict[str, Names] = Field(default_factory=dict)
    accept: Names = ()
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
    homes_count: Counted | None = None
    homes_year: int | None = Field(default=None, ge=FIRST_YEAR, le=LAST_YEAR)
    matches: dict[str, str] = Field(default_factory=dict)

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
        """Settle how to read a file that can be read in more than one way.

        Parameters
        ----------
        question : InputError
            The error that reading the file raised.
        choice : str
            The answer, which is usually one of the error's `choices`.

        Returns
        -------
        ReadOptions
            These options with the answer added.

        Examples
        --------
        >>> pd.DataFrame({"id": ["a"], "total": 400, "white": 300}).to_csv("a.csv", index=False)
        >>> try:
        ...     segdash.load("a.csv")
        ... except segdash.InputError as error:
        ...     print(segdash.ReadOptions().answering(error, "2024").year)
        2024
        """
        if question.key is None:
            return self.updated(**{question.option: choice})
        entry = {question.key: choice} if question.option == "keep" else {choice: question.key}
        return self.updated(**{question.option: getattr(self, question.option) | entry})

    def taking(self, answer: Answer) -> Self:
        """These options with this answer to a doubt."""
        if answer.option == "columns":
            return self.updated(columns=self.columns | {answer.heading: answer.value})
        if answer.option == "drop":
            values = dict.fromkeys([*self.drop.get(answer.heading, ()), answer.value])
            return self.updated(drop=self.drop | {answer.heading: tuple(values)})
        values = dict.fromkeys([*getattr(self, answer.option), answer.value])
        return self.updated(**{answer.option: tuple(values)})

    def without(self, answer: Answer) -> Self:
        """These options with one of those that are `settled` taken back."""
        if answer.option == "accept":
            return self.updated(accept=[key for key in self.accept if key != answer.value])
        rest = [value for value in self.drop.get(answer.heading, ()) if value != answer.value]
        drop = self.drop | {answer.heading: tuple(rest)}
        return self.updated(drop={heading: values for heading, values in drop.items() if values})

    @property
    def settled(self) -> tuple[Answer, ...]:
        """All that is in `drop` and `accept`, each with a label that can stand alone."""
        dropped = [
            Answer(
                label=f"Rows with “{value}” under “{heading}” are left out",
                option="drop",
                heading=heading,
                value=value,
            )
            for heading, values in self.drop.items()
            for value in values
        ]
        accepted = [Answer(label=_accepted(key), option="accept", value=key) for key in self.accept]
        return (*dropped, *accepted)

    def to_json(self) -> str:
        return self.model_dump_json(indent=2, exclude_defaults=True)

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        try:
            settings = json_text.decode(text)
        except ValueError:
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

    @field_validator("accept")
    @classmethod
    def _known_checks(cls, accept: tuple[str, ...]) -> tuple[str, ...]:
        _among({key: key.partition(":")[0] for key in accept}, list(CHECKS))
        return accept

    @field_validator("year", mode="before")
    @classmethod
    def _fall_year(cls, year: Any) -> Any:
        if not isinstance(year, str):
            return year
        if (fall := year_of(year.strip())) is None:
            raise ValueError(f'"{year}" is no year such as 2023 or 2023-24')
        return fall

    @field_validator("groups", mode="before")
    @classmethod
    def _two_groups(cls, groups: Any) -> Any:
        return read_pair(groups)


def _accepted(key: str) -> str:
    check, _, subject = key.partition(":")
    heading, _, value = subject.partition("=")
    named = {"unit": f"“{value}” under “{heading}”", "jump": subject}
    return CHECKS[check].format(named.get(check, f"“{subject}”"))


def _among(mapping: dict[str, str], known: list[str]) -> dict[str, str]:
    for meaning in mapping.values():
        if meaning not in known:
            raise ValueError(f'"{meaning}" is unknown. Choose one of: {", ".join(known)}')
    return mapping
