"""What one market's past cannot identify, read from `data/history`, which explains each."""

from dataclasses import dataclass
from functools import cache
from typing import Any, get_type_hints

import pandas as pd

from segdash.panels import Kind
from segdash.panels.groups import Pair
from segdash.panels.panel import RACE_GROUPS
from segdash.resources import DATA

_RACES = ("white", "black", "hispanic", "asian", "any other race")


@dataclass(frozen=True)
class Constants:
    """The constants of a `pair` of groups: those asked for if `tested`, or else the nearest."""

    pair: Pair
    tested: bool
    turnover: float
    slow_turnover: float
    fast_turnover: float
    gap: float
    low90: float
    high90: float
    markets: int
    tipping: int
    fewest_periods: int
    fewest_to_tip: int
    spacing: int
    fewest_units: int
    fewest_mixed: int
    smallest: int
    drift_kept: float
    own_drift_kept: float
    drift_carried: float
    own_drift_carried: float
    blip_undone: float
    evening: float
    band: float
    move_kept: float
    spread: float
    half_width_power: float
    restless_power: float
    # The record of any pair but white and minority, as `data/README.md` explains it.
    scored: int = 0
    lost: int = 0
    error: float = 0
    held: float = 0


@cache
def constants_of(kind: Kind, groups: Pair = RACE_GROUPS) -> Constants:
    """The constants for these groups: the pair's own, or else those of white and minority."""
    usual = pd.read_csv(DATA / "history" / "constants.csv", index_col="name")[kind].to_dict()
    table = pd.read_csv(DATA / "history" / "pairs.csv")
    rows = table[table["kind"] == kind].to_dict("records")
    by_pair: dict[Pair, dict[Any, Any]] = {RACE_GROUPS: {}}
    by_pair |= {(row["first"], row["second"]): row for row in rows}
    # Of pairs that are equally near, one that joins groups is the more like another that does.
    pair = min(by_pair, key=lambda tested: (_distance(groups, tested), "+" not in tested[1]))
    values = usual | by_pair[pair] | {"pair": pair, "tested": not _distance(groups, pair)}
    types = get_type_hints(Constants)
    return Constants(**{name: types[name](values[name]) for name in types.keys() & values})


def _distance(groups: Pair, tested: Pair) -> int:
    """How unlike two pairs are. The model is the same with the two groups swapped."""
    (first, second), (one, other) = _members(groups), _members(tested)
    return min(len(first ^ one) + len(second ^ other), len(first ^ other) + len(second ^ one))


def _members(groups: Pair) -> list[set[str]]:
    named = [set(_RACES[1:] if group == "minority" else group.split("+")) for group in groups]
    taken = set.union(*named) - {"other"}
    # Beside a group that is no race, such as an income, the rest are no race either.
    rest = set(_RACES) - taken if taken <= set(_RACES) else {"other"}
    return [rest if each == {"other"} else each for each in named]
