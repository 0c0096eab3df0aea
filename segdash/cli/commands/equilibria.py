"""`segdash equilibria`: every school's crossings."""

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, write_csv
from segdash.cli.scenario_options import Form, Link, Responses, Year, told_outcome
from segdash.datasets import Dataset
from segdash.scenarios.schools.tables import equilibria_table


@takes_dataset
def command(
    dataset: Dataset,
    year: Year = None,
    responses: Responses = None,
    form: Form = None,
    scenario: Link = None,
    output: OutputFile = None,
) -> None:
    """List every school's tipping points and equilibria."""
    outcome = told_outcome(dataset, scenario, year=year, responses=responses, form=form)
    write_csv(equilibria_table(outcome), output)
