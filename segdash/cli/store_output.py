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


def announce(name: str) -> None:
    contents = next((entry.contents for entry in store.entries() if entry.name == name), "")
    print(f"Stored {name}: {contents}.")
    note(f"Open it with: segdash serve {name}")
