"""`segdash simulate`: each market, or each school or tract, in the years ahead."""

from typing import Annotated

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, write_csv
from segdash.cli.scenario_options import (
    Form,
    KindOfUnit,
    Link,
    Responses,
    Year,
    Years,
    kind_asked,
    read_scenario,
    told_outcomes,
)
from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.path_tables import Paths, paths_table
from segdash.scenarios.responses import Dynamics
from segdash.scenarios.schools import Scenario
from segdash.scenarios.schools.tables import school_paths
from segdash.scenarios.tracts import TractScenario, evaluate_tract
from segdash.scenarios.tracts.evaluation import tract_paths
from segdash.wording.history_notes import model_notes


@takes_dataset
def command(
    dataset: Dataset,
    years: Years = None,
    dynamics: Annotated[Dynamics | None, typer.Option(help="Default: projection.")] = None,
    turnover: Annotated[
        float | None,
        typer.Option(help="The part of a school or tract that chooses anew each year."),
    ] = None,
    by_unit: Annotated[bool, typer.Option("--by-unit", help="A row per unit and year.")] = False,
    year: Year = None,
    responses: Responses = None,
    form: Form = None,
    kind: KindOfUnit = None,
    scenario: Link = None,
    output: OutputFile = None,
) -> None:
    """Run each market forward, and give its segregation year by year."""
    given = {"year": year, "years": years, "turnover": turnover, "responses": responses}
    if kind_asked(dataset, kind, scenario) == "tracts":
        if form == "spline":
            raise InputError("Tracts have no spline. Leave out --form.")
        given["responses"] = responses or ("estimated" if dynamics == "paper" else None)
        # For tracts, named responses outrank --dynamics paper.
        given["dynamics"] = None if (dynamics, responses) == ("paper", HISTORY) else dynamics
        markets = _tracts(dataset, read_scenario(TractScenario, dataset, scenario, **given))
    else:
        asked = read_scenario(Scenario, dataset, scenario, dynamics=dynamics, form=form, **given)
        markets = _schools(dataset, asked)
    note(f"Every year after {markets[0].years[0]} is simulated.")
    write_csv(paths_table(markets, by_unit=by_unit), output)


def _schools(dataset: Dataset, scenario: Scenario) -> list[Paths]:
    outcomes = told_outcomes(dataset, scenario)
    if outcomes[0].scenario.responses != HISTORY and outcomes[0].city.at_rest:
        note(f"With no data for {outcomes[0].year - 1}, the city starts at rest.")
    return list(map(school_paths, outcomes))


def _tracts(dataset: Dataset, scenario: TractScenario) -> list[Paths]:
    markets = list(tract_paths(dataset, scenario))
    note(*model_notes([paths.model for paths in markets if paths.model]))
    if scenario.is_local and scenario.unit is None:
        name = evaluate_tract(dataset, scenario).name
        note(f"The scenario names no tract, so its changes are made at {name}.")
    return markets
