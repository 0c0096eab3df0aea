"""What the commands that add to the store have in common."""

from typing import Annotated

import typer

from segdash import store
from segdash.cli.output import note

Name = Annotated[
    str,
    typer.Option("--name", metavar="NAME", help="What to call the dataset.", show_default=False),
]
Replace = Annotated[
    bool, typer.Option("--replace", help="Replace tables of the same kind under this name.")
]
Published = Annotated[
    bool | None,
    typer.Option("--stay-published/--make-private", help="What becomes of a published dataset."),
]


def announce(name: str) -> None:
    entry = store.entry(name) or store.Entry(name, name)
    print(f"Stored {name}: {entry.contents}.")
    if earlier := entry.earlier:
        held = "; ".join(earlier.holdings())
        note(f"Before, it held {held}. To go back: segdash datasets undo {name}")
    if earlier and earlier.published and not entry.published:
        note(
            f"{name} was published and is now private, so visitors’ links to it have stopped "
            f"working. To publish it again: segdash datasets publish {name}"
        )
    note(f"Open it with: segdash serve {name}")
