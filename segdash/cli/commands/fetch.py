"""`segdash fetch`: download a county's schools and tracts, and store them."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated

import pandas as pd
import typer

from segdash import store
from segdash.api.fetching import fetch_homes
from segdash.cli.output import AsJson, OutputFile, note, print_json, print_lines, write_csv
from segdash.cli.store_output import Name, Published, Replace, announce
from segdash.downloads import PAPER_SAMPLE, Order, Progress, fetch, not_yet_stored
from segdash.downloads.directory import Place, find_place, places_in
from segdash.downloads.orders import find_state
from segdash.downloads.services import TractsFailedError
from segdash.errors import InputError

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
def county(
    counties: Annotated[
        list[str] | None,
        typer.Argument(metavar="[COUNTY]...", help='FIPS codes, or names such as "Cook, IL".'),
    ] = None,
    state: Annotated[str, typer.Option(help="The state of the city or district.")] = "",
    city: Annotated[str, typer.Option(help="Take the counties of this city.")] = "",
    district: Annotated[str, typer.Option(help="Take the counties of this school district.")] = "",
    years: Annotated[
        str, typer.Option("--years", "--year", metavar="YEARS", help="Of schools, as in 2015-2024.")
    ] = "",
    blocks: Annotated[
        str, typer.Option(metavar="DISTRICT", help="Also add this district's blocks and zones.")
    ] = "",
    name: Name = "",
    replacing: Replace = False,
    refresh: Refresh = False,
    published: Published = None,
) -> None:
    """A county's schools, and its tracts in 2000, 2010 and 2020. Needs no key."""
    if sum(map(bool, (counties, city, district))) != 1 or not (counties or state):
        raise InputError(
            'Name a county, as in: segdash fetch county "Cook, IL". Or give --state with either '
            "--city or --district."
        )
    if not counties:
        places = _places(state, refresh)
        place = find_place(places, "city" if city else "district", city or district)
        note(f"{place.name} is in {place.area}.")
        counties = list(place.counties)
    elif state:
        counties = [at if at.isdecimal() or "," in at else f"{at}, {state}" for at in counties]
    orders = Order.both(counties, years, name)
    if years or name or replacing or refresh:
        _fetch(orders, replacing, refresh, published)
    elif lacking := not_yet_stored(orders):
        _fetch(lacking, replacing, refresh, published)
    elif not blocks:
        note("It is already stored. To download it again, pass --replace.")
        announce(store.name_for(orders[0].title))
    if blocks:
        homes(orders[0].title, blocks, replacing, refresh, published)


@command.command()
def homes(
    dataset: Annotated[str, typer.Argument(help="A stored dataset, such as a downloaded county.")],
    district: Annotated[str, typer.Option(help="The name of one of its school districts.")],
    replacing: Replace = False,
    refresh: Refresh = False,
    published: Published = None,
) -> None:
    """Add a district's census blocks of 2020, and its attendance zones of 2015-16 if any."""
    with _progress() as progress:
        said = fetch_homes(
            dataset,
            district,
            replace=replacing,
            refresh=refresh,
            stay_published=bool(published),
            progress=progress,
        )
    note(*said)
    announce(store.name_for(dataset))


@command.command()
def directory(
    state: Annotated[str, typer.Argument(help="As in IL or Illinois.")],
    output: OutputFile = None,
    refresh: Refresh = False,
) -> None:
    """List a state's cities and school districts, with their counties."""
    rows = [(at.kind, at.name, at.schools, at.area) for at in _places(state, refresh)]
    write_csv(pd.DataFrame(rows, columns=["kind", "name", "schools", "counties"]), output)


@command.command()
def schools(
    county: Counties,
    years: Years = "",
    name: Name = "",
    replacing: Replace = False,
    refresh: Refresh = False,
    published: Published = None,
) -> None:
    """Public schools, from the Urban Institute. By default, the latest ten years."""
    _fetch([Order.of("schools", county, years, name)], replacing, refresh, published)


@command.command()
def tracts(
    county: Counties,
    years: Years = "",
    name: Name = "",
    replacing: Replace = False,
    refresh: Refresh = False,
    published: Published = None,
) -> None:
    """Census tracts and their shapes, by default of 2020. Needs no key."""
    _fetch([Order.of("tracts", county, years, name)], replacing, refresh, published)


@command.command()
def paper(
    name: Name = "",
    replacing: Replace = False,
    refresh: Refresh = False,
    published: Published = None,
) -> None:
    """The sample of Caetano and Maheshri (2012): Los Angeles County, 1999 to 2006."""
    _fetch(
        [replace(PAPER_SAMPLE, title=name.strip() or PAPER_SAMPLE.title)],
        replacing,
        refresh,
        published,
    )


@command.command()
def check(as_json: AsJson = False) -> None:
    """Ask each service for small replies, and say what differs. Exits 1 if anything does."""
    from segdash.downloads.probes import check_services

    note("Asking each service for a few small replies.")
    checks = check_services()
    ok = not any(each["difference"] for each in checks)
    if as_json:
        print_json({"ok": ok, "checks": checks})
    else:
        for service, asked, difference in map(dict.values, checks):
            verdict = f"differs.\n    {difference}" if difference else "as expected."
            print_lines(f"{service}, for {asked}: {verdict}")
    if not ok:
        note("Each check had one try, and some faults pass. Run it again to be sure.")
        raise typer.Exit(1)


def _places(state: str, refresh: bool) -> list[Place]:
    with _progress() as progress:
        return places_in(find_state(state), progress, refresh=refresh)


def _fetch(orders: list[Order], replacing: bool, refresh: bool, published: bool | None) -> None:
    name, failure = store.name_for(orders[0].title), []
    try:
        with _progress() as progress:
            dataset = fetch(
                *orders,
                replace=replacing,
                refresh=refresh,
                stay_published=bool(published),
                progress=progress,
            )
    except TractsFailedError as error:
        dataset, failure = store.read(name), [str(error)]
    for provenance in (panel.provenance for panel in dataset.panels):
        note(*provenance.notes, *(f"Source: {source}." for source in provenance.sources))
    note(*failure)
    announce(name)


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
