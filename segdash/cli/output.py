"""How commands print: results on standard output, notes on standard error."""

import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import orjson
import pandas as pd
import typer
from rich import box
from rich.console import Console
from rich.table import Table

from segdash.errors import InputError
from segdash.export import inert

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a readable table.")]
OutputFile = Annotated[
    Path | None,
    typer.Option("--output", "-o", help="Write the CSV here instead of to standard output."),
]

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def note(*lines: str) -> None:
    for line in lines:
        print(_printable(line), file=sys.stderr)


def print_lines(*lines: str) -> None:
    for line in lines:
        print(_printable(line))


def print_json(result: Any) -> None:
    """Print `result`, with NaN and infinities as null."""
    options = orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS
    print(orjson.dumps(result, option=options).decode())


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A table for people to read: labels in the first column, numbers in the rest."""
    table = Table(box=box.SIMPLE_HEAD)
    for position, heading in enumerate(header):
        table.add_column(_printable(heading), justify="right" if position else "left")
    for row in rows:
        table.add_row(*map(_printable, row))
    console = Console(markup=False, emoji=False, highlight=False)
    console.print(_printable(title), style="bold")
    console.print(table)


def write_csv(table: pd.DataFrame, output: Path | None) -> None:
    text = inert(table).to_csv(index=False, float_format="%.10g", lineterminator="\n")
    if output is None:
        sys.stdout.write(_printable(text))
        return
    try:
        output.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"Cannot write {output}: {error.strerror}. Give -o a file in a folder that you can "
            "write to."
        ) from error


def _printable(text: str) -> str:
    """Names come from users' files, and must not steer the terminal."""
    return _CONTROL_CHARACTERS.sub("\N{REPLACEMENT CHARACTER}", text)
