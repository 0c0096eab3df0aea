"""The `segdash` command. Each module in `commands/` is one subcommand: parse, call, print."""

import atexit
import gc
import importlib
import pkgutil
import sys
from collections.abc import Sequence

import typer

from segdash import __version__
from segdash.cli import commands
from segdash.cli.output import allow_any_letter, note
from segdash.errors import SegdashError

_OWN_OPTIONS = ("--help", "-h")
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a subcommand, `serve` if none is named. Bad input exits 2, with no traceback."""
    if arguments is None:
        # Starting up makes a million objects that last, and each collection would walk them all.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words == ["--version"]:
        typer.echo(f"segdash {__version__}")
        sys.exit(0)
    allow_any_letter()
    app = typer.Typer(
        help="Explore school and neighborhood segregation. With no command, opens the dashboard.",
        epilog="segdash --version prints the version.",
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": list(_OWN_OPTIONS)},
    )
    app.callback()(lambda: None)
    names = _add_commands(app, words[0] if words else "")
    if not words or words[0] not in (*names, *_OWN_OPTIONS):
        words.insert(0, "serve")
    try:
        app(words, prog_name="segdash")
    except SegdashError as error:
        note(str(error))
        sys.exit(2)


def _add_commands(app: typer.Typer, asked: str) -> list[str]:
    """Add each module's `command`: a function, or a Typer of further subcommands.

    If one is `asked` for, the others are not loaded, which takes longer than most of them run.
    """
    modules = {
        each.name.removesuffix("_"): each.name for each in pkgutil.iter_modules(commands.__path__)
    }
    for name in [asked] if asked in modules else modules:
        command = importlib.import_module(f"{commands.__name__}.{modules[name]}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return list(modules)
