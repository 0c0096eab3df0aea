"""`segdash equilibria`: every school's crossings."""

from pathlib import Path
from typing import Annotated

import typer

from segdash.api.schools import papers_basis
from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, write_csv
from segdash.cli.scenario_options import Link, Year, read_scenario, told_outcomes
from segdash.errors import InputError
from segdash.models.schools import FormName
from segdash.panels import Dataset
from segdash.scenarios.schools import Scenario
from segdash.scenarios.schools.prevalence import prevalence_each_way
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
    prevalence: Annotated[
        bool,
        typer.Option("--prevalence", help="Instead, the part of schools that have each kind."),
    ] = False,
    scenario: Link = None,
    output: OutputFile = None,
) -> None:
    """List every school's tipping points and equilibria."""
    if prevalence:
        if unit or scenario:
            raise InputError("--prevalence counts all schools. Leave out --unit and --scenario.")
        _write_prevalence(dataset, responses or "estimated", form or "linear", year, output)
        return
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


def _write_prevalence(
    dataset: Dataset, responses: str, form: FormName, year: int | None, output: Path | None
) -> None:
    panel, basis = dataset.require("schools"), papers_basis(dataset, responses, form)
    note(*basis.notes)
    table = prevalence_each_way(panel, basis)
    if year is not None and year not in set(table["year"]):
        known = ", ".join(map(str, table["year"].unique()))
        raise InputError(f"There is no count for {year}. Choose one of: {known}.")
    write_csv(table if year is None else table[table["year"] == year], output)
