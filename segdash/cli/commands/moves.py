"""`segdash moves`: what families' moves between school zones reveal."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from segdash import catalog
from segdash.cli.data_options import Data, takes_options, tell
from segdash.cli.output import AsJson, note, print_json, print_table
from segdash.datasets.readers import ReadOptions

if TYPE_CHECKING:
    from segdash.models.moves import MoveFit


@takes_options
def command(
    options: ReadOptions,
    policy_year: Annotated[
        int, typer.Option(help="The year of the change. Moves count as after it from the next.")
    ],
    data: Data = None,
    level: Annotated[
        str | None, typer.Option(help="Fit one school level. Default: all together, then each.")
    ] = None,
    achievement: Annotated[
        bool, typer.Option(help="Use the family’s achievement, if the moves have it.")
    ] = True,
    by_year: Annotated[
        bool, typer.Option("--by-year", help="Fit a term per year in place of the trend.")
    ] = False,
    each_group: Annotated[
        bool, typer.Option("--each-group", help="Fit non-white groups apart instead of pooled.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Fit families’ choice of zone before and after a policy year. DATA is MOVES ZONES."""
    from segdash.errors import EstimationError
    from segdash.models.moves import MoveEstimates, estimate_moves, moves_sample

    dataset = catalog.load(*(data or ()), options=options)
    tell(dataset)
    sample = moves_sample(dataset, each_group=each_group, skip_unknown=options.skip_bad_rows)

    def fit(level: str | None) -> MoveEstimates:
        part = sample.at_level(level)
        return estimate_moves(part, policy_year, achievement=achievement, by_year=by_year)

    estimates, levels = fit(level), {}
    note(*estimates.notes)
    for name in sample.levels if not level and len(sample.levels) > 1 else ():
        try:
            levels[name] = fit(name)
        except EstimationError as error:
            note(f"The level {name} cannot be fitted alone. {error}")
    results = {}
    for group, own in estimates.items():
        by_level = {name: fits[group] for name, fits in levels.items()}
        results[group] = _summary(own) | {"levels": {k: _summary(v) for k, v in by_level.items()}}
        if not as_json:
            _print(own, {level or "all": own} | by_level)
    if as_json:
        print_json(results)


def _summary(fit: "MoveFit") -> dict[str, Any]:
    change = fit.change()
    return {
        "log_likelihood": fit.log_likelihood,
        "terms": {term: fit[term] for term in fit.terms},
        "families": fit.families,
        "observations": fit.observations,
        "change": change
        and {"odds_ratio": change.odds_ratio, "interval": change.interval(), "p": change.p_value},
    }


def _print(fit: "MoveFit", columns: dict[str, "MoveFit"]) -> None:
    def cell(each: "MoveFit", term: str) -> str:
        return f"{each[term].beta:.3f} ({each[term].se:.3f})" if term in each.terms else ""

    rows = [[term, *(cell(each, term) for each in columns.values())] for term in fit.terms]
    rows.append(["families", *(f"{each.families:,}" for each in columns.values())])
    rows.append(["log-likelihood", *(f"{each.log_likelihood:,.1f}" for each in columns.values())])
    print_table(f"{fit.group} families (errors clustered by family)", ["term", *columns], rows)
    if finding := fit.finding():
        print(finding, end="\n\n")
