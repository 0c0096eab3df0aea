"""A scenario's only home is its URL: this is the way there and back."""

from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from typing import Annotated, Any, ClassVar, Self, TypeVar, get_origin
from urllib.parse import parse_qsl, urlencode

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from segdash.errors import ScenarioError
from segdash.panels import Dataset, Kind
from segdash.panels.groups import Pair, compared, read_pair, uncounted
from segdash.scenarios.versions import FIRST_VERSION, VERSION, Features, features_of
from segdash.spellings import respelled, todays

LONGEST_LINK = 4000
_OF_ANY_LINK = ("embed",)

_Item = TypeVar("_Item")


def _split(value: Any) -> Any:
    return tuple(filter(None, value.split(","))) if isinstance(value, str) else value


Listed = Annotated[_Item, BeforeValidator(_split)]
"""A tuple that a link spells with commas: `Listed[tuple[int, int]]` reads "2017,2026"."""


def _key(name: str) -> str:
    return name.replace("_", "-")


class Linked(BaseModel):
    """Base of every scenario. A field is a key of the link, with hyphens for underscores.

    A mapping field takes a key per entry: `amenity={"teachers": 0.01}` is `amenity-teachers=0.01`.
    `dataset` names the data that the link was made on, and `data` is their fingerprint then. `v`
    is the link's version. `compare="white,black"` names two groups, as the option `groups` of
    `load` does; the share is that of the second.
    """

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, str_max_length=LONGEST_LINK // 4
    )

    written_out: ClassVar[tuple[str, ...]] = ()
    """Fields that a link spells whenever they were set, since a page has its own default."""
    compares: ClassVar[Kind | None] = None
    """The units whose groups `compare` chooses. With none, the key is kept and not used."""

    v: int = Field(default=VERSION, ge=FIRST_VERSION, le=VERSION)
    dataset: str | None = None
    data: str | None = None
    compare: Annotated[Pair, BeforeValidator(read_pair)] | None = None

    def __init__(self, **values: Any) -> None:
        try:
            super().__init__(**respelled(values))
        except ValidationError as error:
            raise ScenarioError(_explain(error)) from None

    def __hash__(self) -> int:
        return hash(self._differences)

    @property
    def offers(self) -> Features:
        """The features that the link's version has."""
        return features_of(self.v)

    @cached_property
    def _differences(self) -> str:
        return urlencode(_spelled(self.model_dump(exclude_defaults=True)))

    @classmethod
    def from_url(cls, url: str) -> Self:
        """Read any kind of scenario from its link.

        Parameters
        ----------
        url : str
            A whole link, or only its query. Keys that this kind of scenario lacks are ignored.

        Returns
        -------
        Self
            The scenario, whose `query_string` writes the link again.

        Examples
        --------
        >>> segdash.Scenario.from_url("/schools?unit=S0002&years=5").years
        5
        """
        return cls.from_query(parse_link(url))

    @classmethod
    def from_query(cls, query: Mapping[str, str]) -> Self:
        if query.get("v", str(VERSION)) not in (str(FIRST_VERSION), str(VERSION)):
            raise ScenarioError(
                f'This link is of version "{query["v"][:20]}", and this segdash reads versions '
                f"{FIRST_VERSION} and {VERSION}. Upgrade segdash, or make the link again."
            )
        values: dict[str, Any] = {}
        for key, text in query.items():
            name, entry = cls._locate(key)
            if name and entry:
                values.setdefault(name, {})[entry] = text
            elif name:
                values[name] = text
        return cls(**values)

    @classmethod
    def unknown_keys(cls, query: Mapping[str, str]) -> list[str]:
        return [key for key in query if key not in _OF_ANY_LINK and not cls._locate(key)[0]]

    @classmethod
    def _locate(cls, key: str) -> tuple[str, str]:
        """The field that a key belongs to, if any, and its entry there if that is a mapping."""
        plain, mappings = _fields_by_key(cls)
        if name := plain.get(todays(key)):
            return name, ""
        for prefix, name in mappings.items():
            if key.startswith(prefix) and key != prefix:
                return name, key.removeprefix(prefix)
        return "", ""

    def query(self) -> dict[str, str]:
        """The link's keys: the version, whatever differs from the default, and `written_out`."""
        values = self.model_dump(exclude_defaults=True) | self.given(self.written_out)
        return {"v": str(self.v)} | _spelled(values)

    def upgraded_query(self) -> dict[str, str]:
        """The keys of the same question, put to today's model."""
        return self.query() | {"v": str(VERSION)}

    @cached_property
    def query_string(self) -> str:
        return urlencode(self.query(), safe=",")

    def updated(self, **changes: Any) -> Self:
        """A copy with some fields changed, validated afresh."""
        return type(self)(**self.given(self.model_fields_set) | changes)

    def given(self, names: Iterable[str]) -> dict[str, Any]:
        """The values of the named fields that were set, and not left to their defaults."""
        return {name: getattr(self, name) for name in names if name in self.model_fields_set}

    def by_default(self, **values: Any) -> Self:
        """A copy with these values in the fields that were not set."""
        unset = {name: values[name] for name in values.keys() - self.model_fields_set}
        return self.updated(**unset) if unset else self

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        # Pydantic checks no key here, so one in a released spelling would be lost in silence.
        copy = super().model_copy(update=respelled(update or {}), deep=deep)
        for remembered in ("_differences", "query_string"):
            vars(copy).pop(remembered, None)
        return copy

    def regrouped(self, dataset: Dataset, *, or_own: bool = False) -> Dataset:
        """`dataset` with the groups that the scenario compares.

        Its own kind of unit must count them. With `or_own` it keeps its own groups, so long as
        the other kind counts them.
        """
        kind = self.compared_kind(dataset)
        if not (self.compare and kind) or self.compare == dataset.compare:
            return dataset
        own = dataset.require(kind)
        made = compared(dataset.stored or dataset, self.compare)
        panels = made.panels if or_own else [made.require(own.kind)]
        if all(panel.groups != self.compare for panel in panels):
            fault = "cannot be split into those two groups"
            if missing := uncounted(own, self.compare):
                fault = f"have no count of {missing}"
            raise ScenarioError(
                f"The {own.kind} in these data {fault}. Choose two groups "
                "that the data count, and that have nobody in common."
            )
        return made

    @classmethod
    def compared_kind(cls, dataset: Dataset) -> Kind | None:
        return cls.compares

    def opened(self, dataset: Dataset) -> Self:
        """The scenario that a page starts on, when no earlier link has chosen a place."""
        return self

    def resolved(self, dataset: Dataset) -> Self:
        """The scenario checked against `dataset`, with the defaults that depend on it filled in."""
        return self


@cache
def _fields_by_key(kind: type[Linked]) -> tuple[dict[str, str], dict[str, str]]:
    """Plain fields by their key, and mappings by the start of theirs."""
    mappings = {
        f"{_key(name)}-": name
        for name, field in kind.model_fields.items()
        if get_origin(field.annotation) in (dict, Mapping)
    }
    plain = {_key(name): name for name in kind.model_fields if name not in mappings.values()}
    return plain, mappings


def parse_query(text: str) -> dict[str, str]:
    """A query's keys and values. An empty value is the same as none."""
    if len(text) > LONGEST_LINK:
        raise ScenarioError(
            f"The link is over {LONGEST_LINK:,} characters long. Make it again from the dashboard."
        )
    return dict(parse_qsl(text.removeprefix("?")))


def parse_link(url: str) -> dict[str, str]:
    """The query of a whole link, or of the query alone."""
    address, mark, query = url.strip().partition("#")[0].partition("?")
    if not mark and address and not set(address) & set("=/"):
        raise ScenarioError(
            f'"{url[:60]}" is not a link. Copy one with the dashboard’s Share button.'
        )
    return parse_query(query if mark or "=" not in address else address)


def _spelled(values: Mapping[str, Any]) -> dict[str, str]:
    query: dict[str, str] = {}
    for name, value in values.items():
        if isinstance(value, dict):
            query |= {f"{_key(name)}-{key}": _spell(value[key]) for key in sorted(value)}
        else:
            query[_key(name)] = _spell(value)
    return query


def _spell(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_spell, value))
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _explain(error: ValidationError) -> str:
    fault = error.errors()[0]
    key = "-".join(_key(part) for part in fault["loc"] if isinstance(part, str))
    reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if not key:
        return reason
    return (
        f'"{str(fault["input"])[:40]}" will not do for {key[:40]}: {reason}. Correct or remove it.'
    )
