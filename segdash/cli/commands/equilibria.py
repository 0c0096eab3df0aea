"""`segdash equilibria`: every school's crossings."""

from typing import Annotated

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, write_csv
from segdash.cli.scenario_options import Link, Year, read_scenario, told_outcomes
from segdash.models.schools import FormName
from segdash.panels import Dataset
from segdash.scenarios.schools import Scenario
from segdash.scenarios.schools.tables import by_market, equilibria_table, intervals_table
from segdash.scenarios.schools.three_groups import (
    ThreeGroups,
    evaluate_three_groups,
    fixed_points_table,
)


@takes_dataset
def command(
    dataset: Dataset,
    year: Year = None,
    responses: Annotated[
        str | None,
        typer.Option(
            metavar="history|estimated|published|W,M",
            help="Families' responses. Default: estimated.",
        ),
    ] = None,
    form: Annotated[
        FormName | None, typer.Option(help="How demand depends on the mix. Default: linear.")
    ] = None,
    unit: Annotated[
        str | None,
        typer.Option(
            metavar="ID", help="Only this school, with each crossing's chance and interval."
        ),
    ] = None,
    scenario: Link = None,
    output: OutputFile = None,
) -> None:
    """List every school's tipping points and equilibria."""
    given = {"year": year, "responses": responses, "unit": unit}
    if form == "three-groups" or "/three-groups?" in (scenario or ""):
        three = evaluate_three_groups(
            dataset, read_scenario(ThreeGroups, dataset, scenario, **given)
        )
        note(*three.basis.notes)
        table = fixed_points_table(three)
        write_csv(table[table["id"] == unit] if unit else table, output)
        return
    asked = read_scenario(Scenario, dataset, scenario, form=form, **given).estimated_by_default()
    outcomes = told_outcomes(dataset, asked)
    write_csv(by_market(intervals_table if unit else equilibria_table, outcomes), output)
