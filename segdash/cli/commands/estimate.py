"""`segdash estimate`: how the groups respond to a school's or tract's mix."""

from dataclasses import asdict
from typing import Annotated, Any

import typer

from segdash.api.estimates import HistoryEstimates, estimate_history, estimate_spread
from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, note, print_json, print_table
from segdash.cli.scenario_options import KindOfUnit, kind_asked
from segdash.errors import EstimationError, InputError
from segdash.models.schools import Design, Estimates, Fit, FormName, estimate_demand
from segdash.panels import Dataset
from segdash.wording.history import gap_finding
from segdash.wording.history_notes import model_notes
from segdash.wording.schools.spread import spread_cells, spread_finding

_WHOLE_FILE = "OLS and 2SLS take the whole file as one market. Cut it with --county or --metro."
_SCHOOLS_ONLY = (
    "--base-year, --first-differences and --spread belong to the 2SLS estimate, which is for "
    "schools. Leave them out, or load schools."
)


@takes_dataset
def command(
    dataset: Dataset,
    controlled: Annotated[
        bool, typer.Option("--amenities/--no-amenities", help="Control for the data's amenities.")
    ] = True,
    balanced: Annotated[
        bool, typer.Option("--balanced/--unbalanced", help="Use only schools open every year.")
    ] = True,
    form: Annotated[FormName, typer.Option(help="How demand depends on the mix.")] = "linear",
    base_year: Annotated[
        int | None,
        typer.Option(metavar="YEAR", help="The instrument's base year. Default: the first."),
    ] = None,
    first_differences: Annotated[
        bool,
        typer.Option("--first-differences", help="Fit yearly changes, in place of school effects."),
    ] = False,
    spread: Annotated[
        bool,
        typer.Option("--spread", help="Add the 2SLS responses for each base year, in both forms."),
    ] = False,
    kind: KindOfUnit = None,
    as_json: AsJson = False,
) -> None:
    """Estimate how families respond to the mix: from history, and for schools by OLS and 2SLS."""
    chosen = kind_asked(dataset, kind)
    design = Design(form, controlled, balanced, base_year, first_differences)
    if chosen == "tracts" and (base_year is not None or first_differences or spread):
        raise InputError(_SCHOOLS_ONLY)
    if spread and form != "linear":
        raise InputError("--spread compares linear responses. Leave out --form, or --spread.")
    found = estimate_history(dataset, chosen)
    note(*model_notes([found.model]))
    summary: dict[str, Any] = {"history": _history(found), "simulated": dataset.simulated}
    if not as_json:
        for line in gap_finding(found.model)[: 1 if found.history.borrowed else 2]:
            print(line.replace("−", "-"))
    if chosen == "schools":
        summary = _by_the_paper(dataset, design, bool(found.market), as_json) | summary
    if spread:
        table = estimate_spread(dataset, amenities=controlled, balanced=balanced)
        summary["spread"] = table.to_dict("records")
        if not as_json:
            print_table(spread_finding(table), *spread_cells(table, dataset.require("schools")))
    if as_json:
        print_json(summary)


def _by_the_paper(dataset: Dataset, design: Design, split: bool, as_json: bool) -> dict[str, Any]:
    """A panel that is too short still has its history to report, unless a form was asked for."""
    try:
        estimates = estimate_demand(dataset.require("schools"), design)
    except EstimationError as error:
        if design != Design(amenities=design.amenities, balanced=design.balanced):
            raise
        note(f"There is no OLS or 2SLS estimate. {error}")
        return {"ols": None, "iv": None, "notes": [str(error)]}
    note(*estimates.notes, *([_WHOLE_FILE] if split else []))
    if not as_json:
        _print(dataset, estimates)
    return _summary(estimates)


def _history(found: HistoryEstimates) -> dict[str, Any]:
    gap = found.history
    fit = {name: getattr(gap, name) for name in ("gap", "low90", "high90", "turnover", "borrowed")}
    return fit | {"periods": gap.periods, "units": gap.units, "market": found.market or None}


def _print(dataset: Dataset, estimates: Estimates) -> None:
    print_table(
        f"By the 2012 paper’s method, {dataset.title}: {estimates.units:,} schools, "
        f"{estimates.observations:,} school-years, base year {estimates.base_year}",
        ["effect on log enrollment (error)", "OLS", "2SLS"],
        [
            [f"{group}: {term}", *(f"{effect.beta:.3f} ({effect.se:.3f})" for effect in both)]
            for term in estimates.iv.terms
            for group, *both in zip(
                estimates.iv.groups,
                estimates.ols.effects(term),
                estimates.iv.effects(term),
                strict=True,
            )
        ],
    )
    print(f"First-stage F: {estimates.first_stage_f:.2f}")
    for group, found in estimates.anderson_rubin().items():
        print(f"Anderson-Rubin 95% set, {group}: {found}")


def _summary(estimates: Estimates) -> dict[str, Any]:
    return {
        "ols": _by_group(estimates.ols),
        "iv": _by_group(estimates.iv),
        "first_stage_f": estimates.first_stage_f,
        "weak_instrument": estimates.weak_instrument,
        "anderson_rubin": {
            group: {"intervals": found.intervals, "bounded": found.bounded}
            for group, found in estimates.anderson_rubin().items()
        },
        "units": estimates.units,
        "observations": estimates.observations,
        "years": estimates.years,
        "base_year": estimates.base_year,
        "notes": estimates.notes,
    }


def _by_group(fit: Fit) -> dict[str, Any]:
    """A group's own `beta` and `se` are those of the first of its `terms`."""
    return {
        group: asdict(fit[group])
        | {"terms": {term: asdict(fit.effects(term)[at]) for term in fit.terms}}
        for at, group in enumerate(fit.groups)
    }
