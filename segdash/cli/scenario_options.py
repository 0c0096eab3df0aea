"""The options by which a command is given a school's scenario."""

from typing import Annotated, Any, Literal, TypeVar

import typer

from segdash.api.plan_files import link_or_file
from segdash.cli.output import note
from segdash.panels import Dataset, Kind
from segdash.scenarios.links import Linked
from segdash.scenarios.schools import Outcome, Scenario
from segdash.scenarios.schools.evaluation import evaluate_markets
from segdash.wording.history_notes import market_notes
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
Years = Annotated[
    int | None, typer.Option(help="How far to look ahead. Default: 15, or 30 for tracts.")
]
Within = Annotated[
    int | None, typer.Option(metavar="YEARS", help="The years allowed. Default: 10.")
]
Unit = Annotated[str | None, typer.Option(metavar="ID", help="The school.")]
Responses = Annotated[
    str | None,
    typer.Option(
        metavar="history|estimated|published|W,M", help="Families' responses. Default: history."
    ),
]
KindOfUnit = Annotated[
    str | None,
    typer.Option(
        "--kind", metavar="schools|tracts", help="What a file holds, or which of the two to use."
    ),
]
Form = Annotated[
    Literal["linear", "spline"] | None,
    typer.Option(help="One response at every share (the default), or a spline."),
]


def kind_asked(dataset: Dataset, kind: str | None, link: str | None = None) -> Kind:
    """That of `--kind`, or else of the link's page, or else what the data hold."""
    if kind == "tracts" or (kind is None and "/neighborhoods" in (link or "").partition("?")[0]):
        return dataset.chosen("tracts").kind
    return dataset.chosen("schools" if kind == "schools" else None).kind


def read_scenario(kind: type[Asked], dataset: Dataset, link: str | None, **options: Any) -> Asked:
    """The scenario of a link, under those options that were given."""
    query = link_or_file(link or "")
    note(*link_remarks(kind, query, dataset))
    given = {key: value for key, value in options.items() if value is not None}
    asked = kind.from_query(query).updated(**given)
    if asked.compare and (units := asked.compared_kind(dataset)):
        shown = asked.regrouped(dataset, or_own=True).require(units)
        # A link from a page of tracts may carry groups that only the schools count.
        return asked.updated(compare=shown.groups)
    return asked


def told_outcomes(dataset: Dataset, scenario: Scenario) -> list[Outcome]:
    """Evaluate a scenario in each of its markets, saying on standard error what it rests on."""
    outcomes = evaluate_markets(dataset, scenario)
    first = outcomes[0]
    note(*market_notes(outcomes))
    if scenario.year not in (None, first.year):
        note(f"{first.name} had no students in {scenario.year}, so the year is {first.year}.")
    if scenario.unit is None and (first.local_shift.any() or scenario.has_policy):
        note(f"The scenario names no school, so its changes are made at {first.name}.")
    return outcomes
