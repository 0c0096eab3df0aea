"""`segdash solve`: what it would take for a school to reach a goal."""

from typing import Annotated, Literal

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, write_csv
from segdash.cli.scenario_options import Link, Responses, Unit, Within, Year, read_scenario
from segdash.panels import Dataset
from segdash.scenarios.schools.goals import Goal, solve
from segdash.wording.history_notes import market_notes
from segdash.wording.schools.goals import answers_table, apart_from_advice, goal_finding


@takes_dataset
def command(
    dataset: Dataset,
    unit: Unit = None,
    target: Annotated[
        str | None, typer.Option(metavar="LOW,HIGH", help="The range of shares. Default: 0.4,0.6.")
    ] = None,
    goal: Annotated[
        Literal["range", "below-tipping", "above-tipping"] | None,
        typer.Option(help="The range (the default), or a side of today's tipping point."),
    ] = None,
    within: Within = None,
    year: Year = None,
    responses: Responses = None,
    scenario: Link = None,
    output: OutputFile = None,
) -> None:
    """Find the least that a district could do to bring a school to a goal."""
    aim = {"unit": unit, "target": target, "goal": goal, "within": within}
    solution = solve(
        dataset, read_scenario(Goal, dataset, scenario, year=year, responses=responses, **aim)
    )
    note(
        *market_notes([solution.start]),
        *goal_finding(solution),
        *filter(None, [apart_from_advice(solution)]),
    )
    write_csv(answers_table(solution), output)
