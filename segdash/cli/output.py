"""How commands print: results on standard output, notes on standard error."""

import codecs
import io
import json
import os
import re
import sys
import threading
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, TextIO

import msgspec
import pandas as pd
import typer
from rich import box
from rich.console import Console
from rich.table import Table

from segdash import json_text, slow_work
from segdash.errors import InputError
from segdash.export import inert

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a readable table.")]
OutputFile = Annotated[
    Path | None,
    typer.Option("--output", "-o", help="Write the CSV here instead of to standard output."),
]

_QUIET_SECONDS = 3
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_SIGNS = str.maketrans(
    {
        "−": "-",
        "–": "-",
        "’": "'",
        "\N{MODIFIER LETTER TURNED COMMA}": "'",
        "“": '"',
        "”": '"',
        "×": "x",
        "≥": ">=",
        "≤": "<=",
        "→": "->",
    }
)


def allow_any_letter() -> None:
    """Windows redirects output in a code page, which lacks letters that names can have."""
    codecs.register_error("segdash-nearest", _nearest_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not _is_unicode(stream):
            stream.reconfigure(errors="segdash-nearest")


def note(*lines: str) -> None:
    for line in lines:
        print(_printable(line), file=sys.stderr)


@contextmanager
def progress_noted() -> Iterator[None]:
    """Long work says every few seconds what it is doing. Quick work says nothing."""
    steps: list[str] = []
    ended = threading.Event()

    def tell() -> None:
        while not ended.wait(_QUIET_SECONDS):
            note(*steps[-1:])

    threading.Thread(target=tell, daemon=True).start()
    before = slow_work.listener.set(lambda _, step: steps.append(step))
    try:
        yield
    finally:
        ended.set()
        slow_work.listener.reset(before)


def print_lines(*lines: str) -> None:
    for line in lines:
        print(_printable(line))


def print_json(result: Any) -> None:
    """Print `result`, with NaN and infinities as null."""
    text = msgspec.json.format(json_text.encode(result), indent=2).decode()
    # JSON's own escapes read alike in every code page.
    print(text if _is_unicode(sys.stdout) else _BEYOND_ASCII.sub(_escaped, text))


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
        if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
            # A table is for another program, which must get every name whole.
            sys.stdout.reconfigure(encoding="utf-8")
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


def _is_unicode(stream: TextIO) -> bool:
    return codecs.lookup(stream.encoding or "utf-8").name.startswith("utf")


def _escaped(letters: re.Match[str]) -> str:
    return json.dumps(letters[0])[1:-1]


def _nearest_letters(error: UnicodeError) -> tuple[str, int]:
    """A plain sign or an unaccented letter where there is one, and otherwise an escape."""
    assert isinstance(error, UnicodeEncodeError)
    plain = unicodedata.normalize("NFKD", error.object[error.start : error.end].translate(_SIGNS))
    letters = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return letters.encode("ascii", "backslashreplace").decode(), error.end


def keep_solver_quiet() -> None:
    """HiGHS sometimes prints a line of its own, past Python, which would spoil a JSON answer."""
    if (shown := sys.__stdout__) and shown is sys.stdout:
        shown.flush()
        sys.stdout = os.fdopen(os.dup(1), "w", encoding=shown.encoding, errors=shown.errors)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
