"""What `segdash sorting` prints."""

from typing import Any

import pandas as pd

from segdash.cli.output import print_json, print_lines, print_table
from segdash.inference import Coefficient
from segdash.models.sorting import (
    LongRun,
    ResponseMatrix,
    SortingCity,
    SortingEstimates,
    Trajectory,
    WhatIf,
    race_blind_sets,
)
from segdash.models.sorting.identification import NOT_IDENTIFIED
from segdash.models.sorting.summary import flow_summary


def print_as_json(estimates: SortingEstimates) -> None:
    costs: dict[str, dict[int, dict[str, float]]] = {}
    for group, year, value, se in estimates.moving_cost.table().to_numpy().tolist():
        costs.setdefault(group, {})[year] = {"value": value, "se": se}
    fits = ("iv", "accumulated", "ols", "ols_with_controls")
    facts = ("first_stages", "first_stage_f", "weak_instrument", "lags", "units", "observations")
    print_json(
        {
            "moving_cost": costs,
            **{name: getattr(estimates, name).nested() for name in fits},
            "not_identified": {name: getattr(estimates, name).unidentified for name in fits},
            "summary": flow_summary(estimates.flows).set_index("group").to_dict("index"),
            "deeper_lags": {lag: fit.nested() for lag, fit in estimates.deeper_lags().items()},
            **{name: getattr(estimates, name) for name in (*facts, "zero_share", "notes")},
        }
    )


def print_tables(estimates: SortingEstimates) -> None:
    costs = estimates.moving_cost
    print_table(
        "Moving costs, in utils (standard errors)",
        ["year", *costs.groups],
        [[str(y), *(_cell(costs[group, y], 3) for group in costs.groups)] for y in costs.years],
    )
    sample = f"{estimates.observations:,} neighborhood-periods, {estimates.lags} lag(s)"
    _print_matrix(f"One-period responses, by 2SLS: {sample}", estimates.iv)
    _print_matrix("Accumulated responses, to a share that lasts", estimates.accumulated)
    _print_matrix("Responses by OLS with no controls, which is biased", estimates.ols)
    print_table(
        "First stages",
        ["share of", "slope on its own lag", "F", "conditional F"],
        [
            [share, _cell(Coefficient(s.own_slope, s.own_se), 3), *_whole(s.f, s.conditional_f)]
            for share, s in estimates.first_stages.items()
        ],
    )
    shares = costs.groups[1:]
    print_table(
        "Each group’s response to its own share, as the instrument recedes",
        ["instrument’s lag", *shares],
        [
            [str(lag), *(_cell(fit[group, group]) for group in shares)]
            for lag, fit in estimates.deeper_lags().items()
        ],
    )


def simulated_table(name: str, path: Trajectory, what_if: WhatIf) -> pd.DataFrame:
    if name != "blind-sets":
        return path.by_unit() if name == "units" else path.table()
    ends = race_blind_sets(path.city, what_if, int(path.elapsed[-1]))
    columns = [f"dissimilarity_{group}" for group in path.city.groups]
    table = pd.DataFrame(list(ends.values()), columns=columns)
    table.insert(0, "blind", ["+".join(blind) or "none" for blind in ends])
    return table


def simulation(city: SortingCity, end: LongRun) -> dict[str, Any]:
    facts = ("status", "years", "cycle", "stable", "stable_trajectory")
    indices = dict(zip(city.groups, end.dissimilarity.tolist(), strict=True))
    costs = zip(city.groups, city.moving_cost.tolist(), strict=True)
    return {
        "origin": city.origin,
        "moving_cost": {group: {city.year: {"value": cost, "se": None}} for group, cost in costs},
        "responses": city.responses.nested(),
        "responses_origin": city.responses_origin,
        "strength": city.strength if city.borrowed else None,
        "not_identified": city.responses.unidentified,
        "long_run": {name: getattr(end, name) for name in facts} | {"dissimilarity": indices},
    }


def _print_matrix(title: str, matrix: ResponseMatrix) -> None:
    rows = [
        [share, *(_cell(matrix[group, share]) for group in matrix.groups)]
        for share in matrix.groups[1:]
    ]
    if matrix.unidentified == matrix.groups[1:]:
        print_lines(f"{title}: {NOT_IDENTIFIED}", "")
    else:
        print_table(title, ["to the share of", *matrix.groups], rows)


def _cell(effect: Coefficient, digits: int = 2) -> str:
    known = effect.beta == effect.beta
    return f"{effect.beta:.{digits}f} ({effect.se:.{digits}f})" if known else NOT_IDENTIFIED


def _whole(*values: float) -> list[str]:
    return [f"{value:,.{0 if value >= 100 else 1}f}" for value in values]
