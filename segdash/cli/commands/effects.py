"""`segdash effects`: who gains and loses students under a scenario."""

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, write_csv
from segdash.cli.scenario_options import Link, Responses, Unit, Years, read_scenario, told_outcomes
from segdash.panels import Dataset
from segdash.scenarios.schools import Scenario
from segdash.scenarios.schools.tables import by_market, effects_table


@takes_dataset
def command(
    dataset: Dataset,
    scenario: Link = None,
    unit: Unit = None,
    years: Years = None,
    responses: Responses = None,
    output: OutputFile = None,
) -> None:
    """Compare every school under a scenario with its baseline."""
    asked = read_scenario(Scenario, dataset, scenario, unit=unit, years=years, responses=responses)
    outcome, *_ = outcomes = told_outcomes(dataset, asked)
    if not outcome.changed:
        note(
            'Nothing is changed. Give a link from the dashboard, or keys: --scenario "close=true".'
        )
    note(f"The figures are simulated, for {outcome.years[-1]}.")
    write_csv(by_market(effects_table, outcomes), output)
