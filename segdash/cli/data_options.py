"""The `DATA` argument and its options, shared by every command that reads a dataset."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from segdash.catalog import load
from segdash.cli.output import note
from segdash.datasets import Dataset

Data = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[DATA]...",
        help="Files, or a stored dataset's name. Default: SEGDASH_DATA, then the demo city.",
        show_default=False,
    ),
]


def _open(data: Data = None) -> Dataset:
    dataset = load(*(data or ()))
    if dataset.simulated:
        note(f"{dataset.title}: these data are simulated.")
    return dataset


def takes_dataset(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a command's first parameter, a `Dataset`, into `DATA` and the options for reading it."""
    reading = inspect.signature(_open).parameters
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for parameter in (*own, *reading.values())
    ]

    @wraps(command)
    def run(**options: Any) -> None:
        dataset = _open(**{name: options.pop(name) for name in reading})
        command(dataset, **options)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
