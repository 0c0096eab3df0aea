"""`segdash estimate`: each group's demand for schools."""

from dataclasses import asdict
from typing import Annotated, Any

import typer

from segdash.api.schools import estimate
from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, note, print_json, print_table
from segdash.models.schools import Estimates, Fit, FormName
from segdash.panels import Dataset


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
    as_json: AsJson = False,
) -> None:
    """Estimate how families respond to a school's mix, by OLS and 2SLS."""
    estimates = estimate(dataset, amenities=controlled, balanced=balanced, form=form)
    note(*estimates.notes)
    if as_json:
        print_json(_summary(estimates) | {"simulated": dataset.simulated})
        return
    print_table(
        f"{dataset.title}: {estimates.units:,} schools, {estimates.observations:,} school-years",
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
        "notes": estimates.notes,
    }


def _by_group(fit: Fit) -> dict[str, Any]:
    """A group's own `beta` and `se` are those of the first of its `terms`."""
    return {
        group: asdict(fit[group])
        | {"terms": {term: asdict(fit.effects(term)[at]) for term in fit.terms}}
        for at, group in enumerate(fit.groups)
    }
