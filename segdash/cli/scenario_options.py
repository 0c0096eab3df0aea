"""The options by which a command is given a school's scenario."""

from typing import Annotated, Any, Literal, TypeVar

import typer

from segdash.cli.output import note
from segdash.panels import Dataset
from segdash.scenarios.links import Linked, parse_link
from segdash.scenarios.schools import Outcome, Scenario, evaluate
from segdash.wording.links import link_remarks

Asked = TypeVar("Asked", bound=Linked)

Link = Annotated[
    str | None,
    typer.Option(
        "--scenario", metavar="URL", help="A link from the dashboard; other options override it."
    ),
]
Year = Annotated[
    int | None, typer.Option(help="A school year, by its fall term. Default: the last.")
]
Years = Annotated[int | None, typer.Option(help="How far to look ahead. Default: 15.")]
Within = Annotated[
    int | None, typer.Option(metavar="YEARS", help="The years allowed. Default: 10.")
]
Unit = Annotated[str | None, typer.Option(metavar="ID", help="The school.")]
Responses = Annotated[
    str | None,
    typer.Option(
        metavar="estimated|published|W,M", help="Families' responses. Default: estimated."
    ),
]
Form = Annotated[
    Literal["linear", "spline"] | None,
    typer.Option(help="One response at every share (the default), or a spline."),
]


def read_scenario(kind: type[Asked], dataset: Dataset, link: str | None, **options: Any) -> Asked:
    """The scenario of a link, under those options that were given."""
    query = parse_link(link or "")
    note(*link_remarks(kind, query, dataset))
    given = {key: value for key, value in options.items() if value is not None}
    return kind.from_query(query).updated(**given)


def told_outcome(dataset: Dataset, link: str | None, **options: Any) -> Outcome:
    """Evaluate a scenario, saying on standard error what it rests on."""
    scenario = read_scenario(Scenario, dataset, link, **options)
    outcome = evaluate(dataset, scenario)
    note(*outcome.basis.notes)
    if scenario.year not in (None, outcome.year):
        note(f"{outcome.name} had no students in {scenario.year}, so the year is {outcome.year}.")
    if scenario.unit is None and (outcome.local_shift.any() or scenario.has_policy):
        note(f"The scenario names no school, so its changes are made at {outcome.name}.")
    return outcome
