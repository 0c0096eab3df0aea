"""`segdash moves`: what families' moves between school zones reveal."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from segdash import catalog
from segdash.cli.data_options import Data, takes_options, tell
from segdash.cli.output import AsJson, note, print_json, print_table
from segdash.readers import ReadOptions

if TYPE_CHECKING:
    from segdash.models.moves import Change, MoveFit

_BY_FAMILY = (
    "Errors and p-values by family take families as independent. They are far too small if one "
    "year can sway all families at once."
)


@takes_options
def command(
    options: ReadOptions,
    policy_year: Annotated[
        int, typer.Option(help="The year of the change. Moves count as after it from the next.")
    ],
    data: Data = None,
    level: Annotated[
        str | None,
        typer.Option(help="Fit one school level. Default: all together, and a test in each."),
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
    from segdash.wording.moves.cautions import limits_of_the_test

    dataset = catalog.load(*(data or ()), options=options)
    tell(dataset)
    sample = moves_sample(dataset, each_group=each_group, skip_unknown=options.skip_bad_rows)

    def fit(level: str | None) -> MoveEstimates:
        part = sample.at_level(level)
        return estimate_moves(part, policy_year, achievement=achievement, by_year=by_year)

    estimates, levels = fit(level), {}
    note(*estimates.notes, *limits_of_the_test(next(iter(estimates.values())).change()), _BY_FAMILY)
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
            _print(own, by_level)
        elif (change := own.change()) and not change.tested:
            note(own.finding())
    if as_json:
        print_json(results)


def _summary(fit: "MoveFit") -> dict[str, Any]:
    change, by_family = fit.change(), fit.by_family().change()
    return {
        "log_likelihood": fit.log_likelihood,
        "terms": {term: fit[term] for term in fit.terms},
        "families": fit.families,
        "observations": fit.observations,
        "change": change
        and {
            "odds_ratio": change.odds_ratio,
            **_test(change),
            "degrees_of_freedom": change.degrees,
            "by_family": by_family and _test(by_family),
        },
    }


def _test(change: "Change") -> dict[str, Any]:
    return {"interval": change.interval(), "p": change.p_value}


def _print(fit: "MoveFit", levels: dict[str, "MoveFit"]) -> None:
    print_table(
        f"{fit.families:,} {fit.group} families: log-likelihood {fit.log_likelihood:,.2f}",
        ["term", "estimate", "error, by family"],
        [[term, f"{fit[term].beta:.4f}", f"{fit[term].se:.4f}"] for term in fit.terms],
    )
    rows = [
        [
            name,
            f"{test.odds_ratio:.2f}",
            "{:.2f} to {:.2f}".format(*test.interval()) if test.tested else "too few years",
            f"{test.p_value:.2g}" if test.tested else "",
            f"{by_family.p_value:.2g}",
        ]
        for name, own in {"all": fit, **levels}.items()
        if (test := own.change()) and (by_family := own.by_family().change())
    ]
    if rows:
        print_table(
            fit.finding(), ["level", "odds ratio", "95% interval", "p", "p, by family"], rows
        )
