"""`segdash simulate`: the city, or each school, in the years ahead."""

from typing import Annotated, Literal

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, write_csv
from segdash.cli.scenario_options import Form, Link, Responses, Year, Years, told_outcome
from segdash.panels import Dataset
from segdash.scenarios.schools.tables import city_path_table, school_paths_table


@takes_dataset
def command(
    dataset: Dataset,
    years: Years = None,
    dynamics: Annotated[
        Literal["projection", "paper"] | None, typer.Option(help="Default: projection.")
    ] = None,
    turnover: Annotated[
        float | None, typer.Option(help="The part of a school that chooses anew each year.")
    ] = None,
    by_unit: Annotated[bool, typer.Option("--by-unit", help="A row per school and year.")] = False,
    year: Year = None,
    responses: Responses = None,
    form: Form = None,
    scenario: Link = None,
    output: OutputFile = None,
) -> None:
    """Run the city forward, and give its segregation year by year."""
    model = {"dynamics": dynamics, "turnover": turnover, "responses": responses, "form": form}
    outcome = told_outcome(dataset, scenario, year=year, years=years, **model)
    note(f"Every year after {outcome.year} is simulated.")
    if outcome.city.at_rest:
        note(f"With no data for {outcome.year - 1}, the city starts at rest.")
    write_csv(school_paths_table(outcome) if by_unit else city_path_table(outcome), output)
