"""The `DATA` argument and its options, shared by every command that reads a dataset."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from segdash.catalog import load, titles
from segdash.cli.output import note
from segdash.errors import InputError
from segdash.panels import Dataset, Kind
from segdash.readers import Answer, ReadOptions

Command = Callable[..., None]

Data = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[DATA]...",
        help="Files, or a stored dataset's name. Default: SEGDASH_DATA, then the demo city.",
        show_default=False,
    ),
]

_NOTES_SHOWN = 6


def _choosing(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Choosing the data")


def _reading(flag: str, metavar: str | None, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Reading files")


Homes = Annotated[
    list[str] | None,
    _choosing("--homes", "FILE", "Small areas, such as blocks, with counts by race."),
]
Zones = Annotated[
    list[str] | None, _choosing("--zones", "FILE", "Attendance zones, as shapes with school_id.")
]


def _options(
    county: Annotated[
        list[str] | None, _choosing("--county", "COUNTY", "Keep a county, by FIPS code or name.")
    ] = None,
    district: Annotated[
        list[str] | None, _choosing("--district", "NAME", "Keep a school district.")
    ] = None,
    metro: Annotated[list[str] | None, _choosing("--metro", "NAME", "Keep a metro area.")] = None,
    level: Annotated[
        list[str] | None, _choosing("--level", "LEVEL", "Keep elementary, middle or high schools.")
    ] = None,
    market: Annotated[
        str | None,
        _choosing("--market", "NAME", "One of a file’s markets, or all to keep it whole."),
    ] = None,
    groups: Annotated[
        str | None, _choosing("--groups", "A,B", "Compare, say, white,black or other,low_income.")
    ] = None,
    amenities: Annotated[
        list[str] | None, _reading("--amenity", "HEADING", "Use this column as an amenity too.")
    ] = None,
    columns: Annotated[
        list[str] | None, _reading("--column", "ROLE=HEADING", "Say what a column holds.")
    ] = None,
    codes: Annotated[
        list[str] | None, _reading("--code", "GROUP=VALUE", "Say what a race code stands for.")
    ] = None,
    keep: Annotated[
        list[str] | None, _reading("--keep", "HEADING=VALUE", "Read only the rows with this value.")
    ] = None,
    drop: Annotated[
        list[str] | None, _reading("--drop", "HEADING=VALUE", "Leave out the rows with this value.")
    ] = None,
    accept: Annotated[
        list[str] | None, _reading("--accept", "DOUBT", "Say that what a warning doubts is right.")
    ] = None,
    missing: Annotated[
        list[str] | None, _reading("--missing", "MARK", "A mark for a missing number: x, or *=<10.")
    ] = None,
    kind: Annotated[
        str | None, _reading("--kind", "KIND", "schools, tracts, flows, moves or zones.")
    ] = None,
    sheet: Annotated[str | None, _reading("--sheet", "NAME", "The sheet to read.")] = None,
    year: Annotated[
        str | None, _reading("--year", "YEAR", "The year of a file with none: 2023 or 2023-24.")
    ] = None,
    spring_years: Annotated[
        bool, _reading("--spring-years", None, "A bare year names the school year’s spring.")
    ] = False,
    encoding: Annotated[str | None, _reading("--encoding", "NAME", "As in cp1252.")] = None,
    decimal: Annotated[str | None, _reading("--decimal", "MARK", "A point or a comma.")] = None,
    skip_bad_rows: Annotated[
        bool, _reading("--skip-bad-rows", None, "Leave out faulty rows instead of stopping.")
    ] = False,
    homes_count: Annotated[
        str | None, _reading("--homes-count", "WHOM", "children, residents or students.")
    ] = None,
    homes_year: Annotated[
        int | None, _reading("--homes-year", "YEAR", "The year in which the homes were counted.")
    ] = None,
    matches: Annotated[
        list[str] | None, _reading("--match", "ZONE=SCHOOL_ID", "Name an attendance zone’s school.")
    ] = None,
    mapping: Annotated[
        Path | None, _reading("--mapping", "FILE", "Use the options saved in this file.")
    ] = None,
    save_mapping: Annotated[
        Path | None, _reading("--save-mapping", "FILE", "Save these options for another time.")
    ] = None,
) -> ReadOptions:
    given = {key: value for key, value in locals().items() if key in ReadOptions.model_fields}
    saved = ReadOptions.load(mapping) if mapping else ReadOptions()
    given["columns"] = saved.columns | _meanings(columns, "--column white=Anglo")
    given["codes"] = saved.codes | _meanings(codes, "--code white=5")
    given["keep"] = saved.keep | dict(_pairs(keep, "--keep Term=Fall"))
    given["matches"] = saved.matches | dict(_pairs(matches, '--match "Oak Hill=1042"'))
    given["drop"], given["accept"] = None, tuple(dict.fromkeys([*saved.accept, *(accept or ())]))
    options = saved.updated(**{key: value for key, value in given.items() if value})
    for heading, value in _pairs(drop, '--drop "School=State total"'):
        options = options.taking(Answer(label="", option="drop", heading=heading, value=value))
    if save_mapping:
        options.save(save_mapping)
    return options


def _meanings(settings: list[str] | None, example: str) -> dict[str, str]:
    """`MEANING=TEXT` settings, as a mapping from text to meaning."""
    return {text: meaning.strip().lower() for meaning, text in _pairs(settings, example)}


def _pairs(settings: list[str] | None, example: str) -> list[tuple[str, str]]:
    pairs = [setting.partition("=") for setting in settings or ()]
    if unpaired := [meaning for meaning, sign, _ in pairs if not sign]:
        raise InputError(f'"{unpaired[0]}" has no equals sign. Write it as in {example}.')
    return [(left, right) for left, _, right in pairs]


def tell(dataset: Dataset) -> None:
    """Say briefly, on standard error, what was understood and what was left out."""
    if dataset.simulated:
        note(f"{dataset.title}: these data are simulated.")
    notes = [line for table in dataset.tables for line in table.provenance.notes]
    note(*notes[:_NOTES_SHOWN])
    if len(notes) > _NOTES_SHOWN:
        note(f"There are {len(notes) - _NOTES_SHOWN} more notes: see segdash inspect.")


def takes_options(command: Command) -> Command:
    """Turn a command's first parameter, a `ReadOptions`, into the flags for reading files.

    Where the command has a parameter of the same name, such as `year`, the flag is its own, and
    serves the reading as well.
    """
    own = dict(list(inspect.signature(command).parameters.items())[1:])
    flags = inspect.signature(_options).parameters

    @wraps(command)
    def run(**given: Any) -> None:
        options = _options(**{name: given[name] for name in flags if _reads(name, own, given)})
        command(options, **{name: given[name] for name in own})

    return _signed(run, [*own.values(), *(flags[name] for name in flags if name not in own)])


def _reads(name: str, own: dict[str, inspect.Parameter], given: dict[str, Any]) -> bool:
    return name not in own or name == "kind" or (name == "year" and isinstance(given[name], int))


def _linked_data(given: dict[str, Any]) -> list[str]:
    """The stored dataset that a `--scenario` link was made on, which stands in for no `DATA`."""
    link = given.get("scenario") or given.get("link")
    if not isinstance(link, str):
        return []
    from segdash.api.plan_files import link_or_file

    name = link_or_file(link).get("dataset", "")
    return [name] if name and name in titles() and not Path(name).is_file() else []


def _load(names: list[str], options: ReadOptions, *, picks: bool, **layers: Any) -> Dataset:
    """Where `--kind` picks one of two kinds, it must not force that kind on the other's file."""
    if picks and options.kind and len(names) > 1:
        with suppress(InputError):
            dataset = load(*names, options=options.updated(kind=None), **layers)
            if len(dataset.panels) > 1:
                return dataset
    return load(*names, options=options, **layers)


def takes_dataset(command: Command, presumed: Kind = "schools") -> Command:
    """Turn a command's first parameter, a `Dataset`, into `DATA` and the options for reading it."""

    @wraps(command)
    def run(options: ReadOptions, data: Data, homes: Homes, zones: Zones, **given: Any) -> None:
        names, options = data or _linked_data(given), options.updated(presumed=presumed)
        dataset = _load(names, options, picks="kind" in given, homes=homes, zones=zones)
        tell(dataset)
        command(dataset, **given)

    options = inspect.Parameter("options", inspect.Parameter.KEYWORD_ONLY)
    files = {"data": Data, "homes": Homes, "zones": Zones}
    data = [options.replace(name=key, default=None, annotation=files[key]) for key in files]
    own = list(inspect.signature(command).parameters.values())[1:]
    return takes_options(_signed(run, [options, *own, *data]))


def takes_tracts(command: Command) -> Command:
    """As `takes_dataset`, but a file that could be of either kind is read as tracts."""
    return takes_dataset(command, presumed="tracts")


def _signed(run: Command, parameters: list[inspect.Parameter]) -> Command:
    """Typer builds a command from its signature."""
    named = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in parameters]
    run.__signature__ = inspect.Signature(named)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in named}
    return run
