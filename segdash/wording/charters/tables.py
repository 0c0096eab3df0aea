"""The charter model's results as text, for a terminal and a page alike."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from segdash.arrays import Floats
from segdash.demo import charter_truth as demo
from segdash.models.charters import Fit, Opened
from segdash.models.charters.backtest import Holdout
from segdash.models.charters.parameters import Estimates
from segdash.scenarios.charters.outcome import MarketOutcome
from segdash.wording.charters.terms import describe, describe_score, group_name, unit_of
from segdash.wording.names import capital
from segdash.wording.numbers import dollars, percent, signed

Rows: TypeAlias = list[list[str]]

_MOST_LOSERS = 12


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: Rows


def _places(term: str) -> int:
    return 0 if unit_of(term).startswith("dollars") else 3


def of_fit(fit: Fit, *, truth: bool = False) -> list[Table]:
    """With `truth`, beside the values from which the demo's market was generated."""

    def rows(found: Estimates, words: Callable[[str], str], true: dict[str, float]) -> Rows:
        listed = []
        for term, each in found.estimated.items():
            numbers = [each.beta, each.se, *([true.get(term, 0)] if truth else [])]
            listed.append([words(term), term, *(signed(one, _places(term)) for one in numbers)])
        return listed

    tastes, costs = demo.TASTES | demo.COMMON_TASTES, demo.COSTS | demo.QUALITIES
    stages = (
        ("Families’ choice of school, in log odds", fit.demand.estimates, describe, tastes),
        ("Charters’ costs in dollars, and quality in log odds", fit.supply, describe, costs),
        ("Achievement, in the units of the scores", fit.achievement, describe_score, demo.SCORES),
    )
    header = ["", "Term", "Estimate", "Standard error", *(["Made-up truth"] if truth else [])]
    return [
        Table(title, header, rows(found, words, true))
        for title, found, words, true in stages
        if found and found.estimated
    ]


def assumed(fit: Fit) -> Table:
    rows = [
        [describe(term), term, signed(value, _places(term))] for term, value in fit.assumed.items()
    ]
    return Table("Assumed, because these data cannot identify them", ["", "Term", "Value"], rows)


def of_holdout(test: Holdout) -> Table:
    names = {"model": "The model", "children": "Children", "charters": "Charters already there"}
    title = (
        f"Ranking {test.sites} sites by where {test.openings} charters opened in {test.year}, "
        f"at {test.sites_with_openings} of them (an AUC of 0.5 is chance)"
    )
    rows = [
        [names[name], f"{each.auc:.2f}", f"{each.se:.2f}", str(each.in_top_fifth)]
        for name, each in test.rankings.items()
    ]
    return Table(title, ["Ranked by", "AUC", "Error", "In the top fifth"], rows)


def of_outcome(outcome: MarketOutcome, index_out_of: int = 1) -> list[Table]:
    """A page gives the index of segregation out of 100, and a command as a fraction."""
    own = [_school(outcome.opened, index_out_of), _losers(outcome)] if outcome.opened else []
    return [*own, _years(outcome, index_out_of), _groups(outcome)]


def _index(value: float, out_of: int, places: int) -> str:
    """`places` are those of the fraction."""
    return signed(value * out_of, places - round(math.log10(out_of)))


def _arrows(outcome: MarketOutcome) -> str:
    return " (no change → your changes)" if outcome.scenario.moved else ""


def _school(opened: Opened, out_of: int) -> Table:
    before, after = opened.dissimilarity
    index = _compared(before, after, partial(_index, out_of=out_of, places=4))
    low, high = opened.enrollment_range
    rows = [
        ["Students", f"{opened.enrollment:,.0f}"],
        ["Likely range (80% chance)", f"{low:,.0f} to {high:,.0f}"],
        *([capital(group_name(group)), percent(share)] for group, share in opened.mix.items()),
        ["Revenue", dollars(opened.revenue)],
        ["Variable costs", dollars(opened.variable_cost)],
        *_other_costs(opened),
        [f"Segregation, 0 to {out_of}", index],
    ]
    return Table("The new school’s first year", ["", "Expected"], rows)


def _other_costs(opened: Opened) -> Rows:
    if opened.surplus is None:
        return [["Fixed cost, and so its surplus", "not known"]]
    fixed = "Fixed cost, assumed" if opened.fixed_cost_assumed else "Fixed cost"
    return [
        [fixed, dollars(opened.fixed_cost)],
        ["Surplus a year", dollars(opened.surplus)],
        ["Cost of opening, once", dollars(opened.entry_cost)],
    ]


def _losers(outcome: MarketOutcome) -> Table:
    def both(before: float, after: float) -> str:
        shown = (percent(each, 1) if each >= 0 else "none" for each in (before, after))
        return " → ".join(dict.fromkeys(shown))

    losers = outcome.losers
    shown = losers[(losers.index < _MOST_LOSERS) | (losers["pushed"] != "")].to_dict("records")
    rows = [
        [
            f"{row['name']} ({row['sector']})",
            f"{row['lost']:,.0f} of {row['students']:,.0f}",
            both(row["share"], row["share_after"]),
            both(row["tipping_point"], row["tipping_point_after"]),
            {"": "no", "toward": "yes", "across": "crosses it"}[row["pushed"]],
        ]
        for row in shown
    ]
    header = ["School", "Students lost", "Minority share", "Tipping point", "Moves toward it"]
    return Table("The schools that lose most students to the new one", header, rows)


def _compared(old: float, new: float, text: Callable[[float], str]) -> str:
    if not math.isfinite(new):
        return "–"
    return text(new) if text(old) == text(new) else f"{text(old)} → {text(new)}"


def _years(outcome: MarketOutcome, out_of: int) -> Table:
    count, share = partial(signed, places=1), partial(percent, places=1)
    measures: dict[str, tuple[str, Callable[[float], str]]] = {
        "entries": ("Charters that open", count),
        "exits": ("Charters that close", count),
        "moves": ("Charters that move", count),
        "charters": ("Charters in all", count),
        "share_public": ("In public schools", share),
        "share_charter": ("In charter schools", share),
        "share_private": ("In private schools", share),
        "share_outside": ("In no listed school", share),
        "dissimilarity": (f"Segregation, 0 to {out_of}", partial(_index, out_of=out_of, places=3)),
        "miles_everyone": ("Average trip, miles", signed),
        "scores_everyone": ("Average test score", count),
        "welfare_everyone": (f"Gain since {outcome.baseline.years[0]}, miles", signed),
    }
    table = outcome.table()
    baseline, scenario = (table[table["case"] == case] for case in ("baseline", "scenario"))
    rows = [
        [
            label,
            *(_compared(*pair, text) for pair in zip(baseline[key], scenario[key], strict=True)),
        ]
        for key, (label, text) in measures.items()
        if scenario[key].notna().any() and (scenario[key].any() or not key.startswith("share"))
    ]
    header = ["", *map(str, baseline["year"])]
    return Table(f"Year by year, as simulated{_arrows(outcome)}", header, rows)


def _groups(outcome: MarketOutcome) -> Table:
    old, new = outcome.baseline, outcome.projection
    columns: dict[str, tuple[Floats, Floats, Callable[[float], str]]] = {
        "Average trip, miles": (old.miles[-1], new.miles[-1], signed),
        "Average test score": (old.scores[-1], new.scores[-1], partial(signed, places=1)),
        f"Gain since {new.years[0]}, miles": (old.welfare[-1], new.welfare[-1], signed),
    }
    shown = {name: each for name, each in columns.items() if np.isfinite(each[1]).any()}
    rows = [
        [
            capital(group_name(group)),
            *(_compared(a[at], b[at], text) for a, b, text in shown.values()),
        ]
        for at, group in enumerate(outcome.groups)
    ]
    header = ["Families", *shown]
    return Table(f"By group in {new.years[-1]}, as simulated{_arrows(outcome)}", header, rows)
