"""`segdash datasets`: list, export, publish, delete and restore the stored datasets."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from segdash import store
from segdash.catalog import open_named
from segdash.cli.output import AsJson, note, print_json, print_table, write_csv
from segdash.errors import InputError
from segdash.export import export_csv, export_geojson, export_table

command = typer.Typer(help="List, export, publish or delete datasets, or undo a change.")

StoredName = Annotated[str, typer.Argument(metavar="NAME", help="As `segdash datasets` lists it.")]


@command.callback(invoke_without_command=True)
def _list_by_default(context: typer.Context, as_json: AsJson = False) -> None:
    if context.invoked_subcommand is None:
        list_(as_json)


@command.command("list")
def list_(as_json: AsJson = False) -> None:
    """List the stored datasets."""
    entries = store.entries()
    if as_json:
        keys = ("name", "title", "contents", "saved", "simulated", "published", "problem")
        print_json([{key: getattr(entry, key) for key in keys} for entry in entries])
    elif entries:
        rows = [
            [
                entry.name + (" (published)" if entry.published else ""),
                entry.title,
                (entry.contents or "cannot be read") + (" (simulated)" if entry.simulated else ""),
                f"{entry.saved:%Y-%m-%d}" if entry.saved else "",
            ]
            for entry in entries
        ]
        print_table(f"Datasets in {store.home()}", ["name", "title", "holds", "stored"], rows)
        note(*(entry.problem for entry in entries if entry.problem))
    else:
        note("No datasets are stored yet. Add one with segdash import or segdash fetch.")
    if not as_json and (gone := ", ".join(entry.name for entry in store.deleted())):
        note(f"Deleted, and kept for segdash datasets undo: {gone}.")


@command.command()
def export(
    name: StoredName,
    kind: Annotated[
        Literal["schools", "tracts"] | None, typer.Option(help="Which table, if it has both.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .csv file, or a .geojson file to keep the shapes."),
    ] = None,
) -> None:
    """Write a dataset's schools or tracts, with a row per unit and year."""
    dataset = open_named(name)
    panel = dataset.require(
        kind or ("tracts" if dataset.tracts and not dataset.schools else "schools")
    )
    if kind is None and dataset.schools and dataset.tracts:
        note("These are the schools. For the tracts, pass --kind tracts.")
    if output is None:
        write_csv(export_table(panel), None)
        return
    shaped = output.suffix.lower() in (".geojson", ".json")
    if not shaped and output.suffix.lower() in (".xlsx", ".xls", ".parquet", ".dta", ".zip"):
        raise InputError(f"Cannot export to {output.suffix}. Give -o a .csv or .geojson file.")
    try:
        output.write_bytes(export_geojson(panel) if shaped else export_csv(panel))
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}. Choose another.") from error


@command.command()
def publish(
    name: StoredName,
    undo: Annotated[bool, typer.Option("--undo", help="Make it private again.")] = False,
    yes: Annotated[
        bool, typer.Option("--yes", help="Publish it even if its homes can identify children.")
    ] = False,
) -> None:
    """Let the visitors of a hosted dashboard open and export a dataset."""
    if not undo and (entry := store.entry(name)) and entry.identifies:
        if yes:
            note(store.IDENTIFIES)
        elif sys.stdin.isatty():
            yes = typer.confirm(f"{store.IDENTIFIES} Publish it anyway?", err=True, abort=True)
    store.publish(name, public=not undo, confirmed=yes)
    note(f"{name} is private." if undo else f"{name} is public, until it is next changed.")


@command.command()
def delete(
    name: StoredName,
    for_good: Annotated[
        bool, typer.Option("--for-good", help="Free its space now. This cannot be undone.")
    ] = False,
) -> None:
    """Delete a stored dataset. The files that it was imported from are not touched."""
    entry = store.entry(name)
    store.delete(name, for_good=for_good)
    held = "; ".join(entry.holdings()) if entry else ""
    note(f"Deleted {name}, which held {held}." if held else f"Deleted {name}.")
    if held and not for_good:
        note(f"To put it back: segdash datasets undo {name}")


@command.command("undo")
def undo_(name: StoredName) -> None:
    """Take back the last addition to a dataset, or its replacement or deletion."""
    store.undo(name)
    entry = store.entry(name) or store.Entry(name, name)
    note(
        f"{name} is back as it was{', and published' if entry.published else ''}: {entry.contents}."
    )
