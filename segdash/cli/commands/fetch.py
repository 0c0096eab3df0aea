"""`segdash fetch`: download a county's schools or tracts, and store them."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated

import typer

from segdash.cli.output import note
from segdash.cli.store_output import Name, Replace, announce
from segdash.downloads import PAPER_SAMPLE, Order, Progress, fetch

command = typer.Typer(help="Download a real place, and store it.", no_args_is_help=True)

Counties = Annotated[
    list[str],
    typer.Option(
        "--county", metavar="COUNTY", help='A FIPS code, or a name such as "Cook, IL". Repeatable.'
    ),
]
Years = Annotated[str, typer.Option("--years", "--year", metavar="YEARS", help="As in 2000-2020.")]
Refresh = Annotated[bool, typer.Option("--refresh", help="Ignore the pages downloaded earlier.")]


@command.command()
def schools(
    county: Counties,
    years: Years = "",
    name: Name = "",
    replacing: Replace = False,
    refresh: Refresh = False,
) -> None:
    """Public schools, from the Urban Institute. By default, the latest ten years."""
    _fetch(Order.of("schools", county, years, name), replacing, refresh)


@command.command()
def tracts(
    county: Counties,
    years: Years = "",
    name: Name = "",
    replacing: Replace = False,
    refresh: Refresh = False,
) -> None:
    """Census tracts and their shapes, by default of 2020. Needs CENSUS_API_KEY."""
    _fetch(Order.of("tracts", county, years, name), replacing, refresh)


@command.command()
def paper(name: Name = "", replacing: Replace = False, refresh: Refresh = False) -> None:
    """The sample of Caetano and Maheshri (2012): Los Angeles County, 1999 to 2006."""
    _fetch(replace(PAPER_SAMPLE, title=name.strip() or PAPER_SAMPLE.title), replacing, refresh)


def _fetch(order: Order, replacing: bool, refresh: bool) -> None:
    with _progress() as progress:
        dataset = fetch(order, replace=replacing, refresh=refresh, progress=progress)
    provenance = dataset.require(order.kind).provenance
    note(*provenance.notes, *(f"Source: {source}." for source in provenance.sources))
    announce(dataset.name)


@contextmanager
def _progress() -> Iterator[Progress]:
    """A bar on a terminal, and plain lines in a log."""
    if not sys.stderr.isatty():
        yield lambda fraction, text: note(f"{fraction:4.0%} {text}")
        return
    import rich.console
    import rich.progress

    with rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda fraction, text: bar.update(task, completed=fraction, description=text)
