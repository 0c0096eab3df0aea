"""`segdash effects`: who gains and loses students under a scenario."""

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, write_csv
from segdash.cli.scenario_options import Link, Responses, Unit, Years, told_outcome
from segdash.panels import Dataset
from segdash.scenarios.schools.tables import effects_table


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
    outcome = told_outcome(dataset, scenario, unit=unit, years=years, responses=responses)
    if not outcome.changed:
        note(
            'Nothing is changed. Give a link from the dashboard, or keys: --scenario "close=true".'
        )
    note(f"The figures are simulated, for {outcome.years[-1]}.")
    write_csv(effects_table(outcome), output)
