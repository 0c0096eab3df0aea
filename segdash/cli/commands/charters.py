"""`segdash charters`: school choice and charter entry, and what a scenario changes."""

from typing import Annotated

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, OutputFile, note, print_json, write_csv
from segdash.errors import InputError
from segdash.panels import Dataset


@takes_dataset
def command(
    dataset: Dataset,
    assume: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="Change an assumption, as in same_race=2."),
    ] = None,
    link: Annotated[
        str | None,
        typer.Option("--scenario", metavar="URL", help="A link from the Charters page."),
    ] = None,
    levers: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="LEVER=VALUE", help="Move a lever: funding=500, open-at=LAT,LON."
        ),
    ] = None,
    holdout: Annotated[
        bool, typer.Option("--holdout", help="Test on the last year’s openings, fitted without it.")
    ] = False,
    describe: Annotated[
        bool, typer.Option("--describe", help="Tabulate the schools, and estimate nothing.")
    ] = False,
    output: OutputFile = None,
    as_json: AsJson = False,
) -> None:
    """Estimate school choice and charter entry, and try scenarios. DATA is SCHOOLS TRACTS."""
    from segdash.api import charters
    from segdash.cli import charters_output as shown
    from segdash.scenarios.charters import CharterScenario
    from segdash.scenarios.charters.market import description_of
    from segdash.scenarios.links import parse_link
    from segdash.wording.charters.cautions import tipping_notes, unused_assumptions
    from segdash.wording.links import link_remarks

    query = parse_link(link or "")
    note(*link_remarks(CharterScenario, query, dataset))
    given = dict(_pairs(levers, "--set funding=500"))
    if unknown := CharterScenario.unknown_keys(given):
        known = ", ".join(shown.LEVERS)
        raise InputError(f'There is no lever "{unknown[0][:40]}". Choose among: {known}.')
    given |= {f"assume-{key}": value for key, value in _pairs(assume, "--assume same_race=2")}
    scenario = CharterScenario.from_query(query | given)
    assumptions = scenario.assumptions
    if describe:
        if levers or holdout or output:
            raise InputError(
                "--describe estimates nothing, so it takes no --set, --holdout or -o. Leave them "
                "out, and use --json to save the tables."
            )
        shown.print_description(description_of(dataset, assumptions), as_json=as_json)
        return

    fit = charters.estimate_charters(dataset, assumptions, shown.progress())
    note(*fit.notes)
    outcome = None
    if link or levers or output:
        outcome = charters.evaluate_charters(dataset, scenario)
        note(*outcome.notes, *(tipping_notes(outcome) if scenario.open_at else ()))
    else:
        note(*unused_assumptions(fit, scenario.assume))
    test = charters.backtest_charters(dataset, assumptions, shown.progress()) if holdout else None
    if outcome and output:
        write_csv(outcome.table(), output)
    if as_json:
        print_json(shown.as_json(fit, outcome, test))
    else:
        shown.print_all(fit, outcome, test)


def _pairs(settings: list[str] | None, example: str) -> list[tuple[str, str]]:
    pairs = [setting.partition("=") for setting in settings or ()]
    if unpaired := [name for name, sign, _ in pairs if not sign]:
        raise InputError(f'"{unpaired[0][:40]}" has no equals sign. Write it as in {example}.')
    return [(name.strip(), value.strip()) for name, _, value in pairs]
