"""How `segdash charters` prints."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from segdash.cli.output import note, print_json, print_table
from segdash.models.charters import Fit, Levers
from segdash.models.charters.backtest import Holdout
from segdash.models.charters.parameters import Progress
from segdash.scenarios.charters import MarketOutcome
from segdash.scenarios.charters.description import Description
from segdash.wording.charters import tables
from segdash.wording.charters.description import described
from segdash.wording.charters.verdict import verdict

LEVERS = tuple(name.replace("_", "-") for name in Levers.model_fields)
_MOST_COLUMNS = 5


def progress() -> Progress:
    """Tells each stage once."""
    told = set()

    def tell(done: float, doing: str) -> None:
        if doing not in told:
            note(f"{doing}…")
        told.add(doing)

    return tell


def as_json(fit: Fit, outcome: MarketOutcome | None, test: Holdout | None) -> dict[str, Any]:
    result: dict[str, Any] = {
        "demand": fit.demand.estimates.estimated,
        "supply": fit.supply.estimated,
        "achievement": fit.achievement and fit.achievement.estimated,
        "largest_share_error": fit.demand.largest_share_error,
        "assumed": list(fit.assumed),
        "assumptions": fit.assumed,
        "first_stage_f": fit.demand.first_stage_f,
        "units": len(fit.market.schools),
        "years": fit.market.years,
        "notes": fit.notes,
    }
    if outcome:
        result["projection"] = outcome.table().to_dict("records")
        result["chances"] = outcome.chances().to_dict("records")
    if outcome and (opened := outcome.opened):
        own = {k: v for k, v in asdict(opened).items() if k not in ("schools", "before", "after")}
        losers = outcome.losers.to_dict("records")
        result["opened"] = own | {
            "site": opened.site + 1,
            "surplus": opened.surplus,
            "losers": losers,
            # As release 0.1 spelled them.
            "enrolment": opened.enrollment,
            "enrolment_range": opened.enrollment_range,
        }
    return result | ({"holdout": test} if test else {})


def print_description(description: Description, *, as_json: bool) -> None:
    note(*description.market.notes)
    if as_json:
        found = description.tables().items()
        print_json({name: table.reset_index().to_dict("records") for name, table in found})
        return
    for title, header, rows in described(description):
        # A wide table is printed in parts, so that no number is cut short.
        for part in np.array_split(np.arange(1, len(header)), math.ceil((len(header) - 1) / 6)):
            headings, *cells = ([row[at] for at in (0, *part)] for row in (header, *rows))
            print_table(f"{title} (continued)" if part[0] > 1 else title, headings, cells)


def _narrowed(row: list[str]) -> list[str]:
    """A terminal has room for today, the next year and the last. `-o` has them all."""
    return row if len(row) <= _MOST_COLUMNS else [*row[:3], row[-1]]


def print_all(fit: Fit, outcome: MarketOutcome | None, test: Holdout | None) -> None:
    """The scenario's tables if there is one, and otherwise the estimates."""
    if outcome:
        note(*verdict(outcome))
    shown = tables.of_outcome(outcome) if outcome else [*tables.of_fit(fit), tables.assumed(fit)]
    for table in (*shown, *([tables.of_holdout(test)] if test else [])):
        header, *rows = map(_narrowed, (table.header, *table.rows))
        print_table(table.title, header, rows)
    if not outcome:
        print(
            f"Largest error in a school’s share of its market: {fit.demand.largest_share_error:.1e}"
        )
