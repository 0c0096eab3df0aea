"""`segdash import`: read files once, and keep them under a name."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from segdash import catalog, store
from segdash.cli.data_options import takes_options, tell
from segdash.cli.reading_output import print_reports
from segdash.cli.store_output import Name, Replace, announce
from segdash.errors import InputError
from segdash.readers import ReadOptions, read_files

Files = Annotated[
    list[str],
    typer.Argument(metavar="FILES...", help="Files, or a stored dataset to cut or regroup."),
]


@takes_options
def command(
    options: ReadOptions, files: Files, name: Name = "", replacing: Replace = False
) -> None:
    """Read files, say what was understood, and store them as a dataset."""
    if options.market:
        raise InputError("A dataset is stored with all its markets. Give --market when you use it.")
    if catalog.stored_name(*files):
        dataset = catalog.load(*files, options=options)
        tell(dataset)
    else:
        reading = read_files([Path(file) for file in files], options)
        dataset = reading.dataset
        print_reports(reading.reports)
    title = name.strip() or dataset.title
    announce(store.add(replace(dataset, name=title, title=title), replace=replacing))
