"""`segdash rank`: where in the city an effort lowers segregation most."""

from typing import Annotated

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, write_csv
from segdash.cli.scenario_options import Link, Responses, Within, Year, read_scenario
from segdash.panels import Dataset
from segdash.scenarios.schools.effort_ranking import rank_schools
from segdash.scenarios.schools.evaluation import evaluate_markets
from segdash.scenarios.schools.goals import Goal
from segdash.wording.history_notes import market_notes


@takes_dataset
def command(
    dataset: Dataset,
    effort: Annotated[
        float | None, typer.Option(help="The rise in the draw of the scarcer group. Default: 0.3.")
    ] = None,
    within: Within = None,
    year: Year = None,
    responses: Responses = None,
    scenario: Link = None,
    output: OutputFile = None,
) -> None:
    """List the schools where a rise in draw lowers the city's dissimilarity most."""
    goal = read_scenario(
        Goal, dataset, scenario, effort=effort, within=within, year=year, responses=responses
    )
    note(*market_notes(evaluate_markets(dataset, goal.unchanged())), "The changes are simulated.")
    write_csv(rank_schools(dataset, goal), output)
