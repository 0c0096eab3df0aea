"""The `segdash` command. Each module in `commands/` is one subcommand: parse, call, print."""

import importlib
import io
import pkgutil
import sys
from collections.abc import Sequence

import typer

from segdash.cli import commands
from segdash.cli.output import note
from segdash.errors import SegdashError

_OWN_OPTIONS = ("--help", "-h")


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a subcommand, `serve` if none is named. Bad input exits 2, with no traceback."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        # Windows redirects output in a code page that lacks letters which names can have.
        sys.stdout.reconfigure(errors="backslashreplace")
    app = typer.Typer(
        help="Explore school and neighborhood segregation. With no command, opens the dashboard.",
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": list(_OWN_OPTIONS)},
    )
    app.callback()(lambda: None)
    names = _add_commands(app)
    if not words or words[0] not in (*names, *_OWN_OPTIONS):
        words.insert(0, "serve")
    try:
        app(words, prog_name="segdash")
    except SegdashError as error:
        note(str(error))
        sys.exit(2)


def _add_commands(app: typer.Typer) -> list[str]:
    """Add each module's `command`: a function, or a Typer of further subcommands."""
    names = []
    for module in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{module.name}").command
        name = module.name.removesuffix("_")
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
        names.append(name)
    return names
