"""`segdash import`: read files once, and keep them under a name or add them to what is kept."""

import sys
from typing import Annotated

import typer

from segdash.api.storing import Change, DisputeError, Values, commit_change, preview_change
from segdash.cli.data_options import Homes, Zones, takes_options, tell
from segdash.cli.output import note
from segdash.cli.reading_output import print_reports
from segdash.cli.store_output import Name, Published, Replace, announce
from segdash.errors import InputError
from segdash.readers import ReadOptions
from segdash.readers.assembly.growth import SHOWN, listed

_MOST_LISTED = 1_000

Files = Annotated[
    list[str] | None,
    typer.Argument(metavar="[FILES]...", help="Files, or a stored dataset to cut or regroup."),
]
Add = Annotated[bool, typer.Option("--add", help="Add years, units or columns to this dataset.")]
TakeNew = Annotated[
    bool | None,
    typer.Option("--take-new/--keep-stored", help="Which values to keep, where they differ."),
]
AllRows = Annotated[
    bool, typer.Option("--all-rows", help="Add the unmatched units of a file of counts too.")
]


@takes_options
def command(
    options: ReadOptions,
    files: Files = None,
    homes: Homes = None,
    zones: Zones = None,
    name: Name = "",
    replacing: Replace = False,
    add: Add = False,
    take_new: TakeNew = None,
    all_rows: AllRows = False,
    published: Published = None,
) -> None:
    """Read files, say what was understood, and store them as a dataset or add them to one."""
    if add and (replacing or not name.strip()):
        raise InputError("Give --add the stored dataset's --name, and leave out --replace.")
    change = preview_change(
        files or (), name, options, add=add, all_rows=all_rows, homes=homes, zones=zones
    )
    _describe(change)
    if homes or zones or options.matches or options.homes_count:
        # The models take time to load, which no other import needs.
        from segdash.api.homes_notes import homes_notes

        note(*homes_notes(change.dataset))
    if change.loss and not replacing:
        raise InputError(
            f'A dataset named "{change.dataset.name}" is already stored. To add these files to '
            f"it, pass --add. Or choose another name, or pass --replace. {change.loss}"
        )
    values: Values | None = None if take_new is None else "new" if take_new else "stored"
    if change.published and published is None and (values or not change.changed):
        note(f"{change.publicity} Pass --stay-published or --make-private to say which.")
        # A script that replaces a dataset may well run in a terminal, and has never been asked.
        asks = add and sys.stdin.isatty() and sys.stderr.isatty()
        published = asks and typer.confirm("Keep it published?", err=True)
    try:
        change = commit_change(
            change, replacing=replacing, values=values, stay_published=bool(published)
        )
    except DisputeError as error:
        raise InputError(
            f"{error} Pass --take-new to change them, or --keep-stored to add only the rest."
        ) from error
    if change.changed:
        done = "changed" if take_new else "kept"
        note(f"Stored values that differed from the new ones were {done}: {change.changed:,}.")
    announce(change.dataset.name)


def _describe(change: Change) -> None:
    if change.reports:
        print_reports(change.reports)
    else:
        tell(change.incoming if change.incoming.tables else change.dataset)
    for addition in change.additions:
        note(*addition.sentences)
        if rest := list(dict.fromkeys(addition.unmatched))[SHOWN:]:
            note(f"The others that did not match: {listed(rest, _MOST_LISTED)}.")
    # The files of counts come first, and only their rows could stand as new units.
    of_counts = change.additions[: len(change.incoming.panels)]
    if any(addition.unmatched or addition.outside for addition in of_counts):
        note("To add the rows of counts that were left out, pass --all-rows.")
