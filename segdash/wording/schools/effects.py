"""Who else a change at one school affects, in plain words."""

import numpy as np

from segdash.arrays import Indices
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.schools.neighbors import ledger, peers_of
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.tables import students_moved
from segdash.wording.names import group_names, schools_of_level
from segdash.wording.numbers import counted
from segdash.wording.places import market_noun

# A change that moves few others is told by what the school itself gains and loses.
_MOSTLY_ITS_OWN = 0.8


def headline(outcome: Outcome) -> str:
    """It counts students, since a school can swap many and keep its size."""
    moved, year = students_moved(outcome).round().astype(int).tolist(), outcome.years[-1]
    if not sum(moved):
        return f"With your changes, no student would attend a different school in {year}."
    own = ledger(outcome)[0]
    if np.abs(own).sum() >= _MOSTLY_ITS_OWN * sum(moved):
        return (
            f"With your changes, other schools would have {_differences(outcome, -own)} in {year}."
        )
    groups = zip(moved, group_names(outcome.panel), strict=True)
    parts = " and ".join(f"{count:,} {group}" for count, group in groups)
    who = f"{counted(sum(moved), 'student')} would attend a different school in {year}"
    return f"With your changes, {who}: {parts}."


def detail(outcome: Outcome) -> str:
    """What happens at the school itself, and at the one that feels it most."""
    gaps = outcome.counts[-1] - outcome.baseline.counts[-1]
    own = _differences(outcome, ledger(outcome)[0])
    opening = f"{outcome.name} would {f'have {own}' if own else 'not change'}."
    if is_spread_evenly(outcome):
        return (
            f"{opening} The model cannot tell which schools would feel that, since it draws on "
            f"all of the {market_noun(outcome.market)}’s alike. Real families would come mostly "
            "from nearby schools of this level."
        )
    touched = np.abs(gaps).max(axis=0)
    touched[outcome.unit] = 0
    if touched.max() < 1:
        return f"{opening} No other school would gain or lose a whole student."
    most = int(touched.argmax())
    felt = _differences(outcome, gaps[:, most].round().astype(int))
    return f"{opening} {outcome.units.names[most]} would feel it most, with {felt}."


def is_spread_evenly(outcome: Outcome) -> bool:
    """Whether the only change is in who applies, which ignores distance and grade level."""
    others = outcome.scenario.has_policy or outcome.response_change.any()
    return bool(outcome.local_shift.any() and not (others or outcome.in_scope.all()))


def ledger_names(outcome: Outcome) -> list[str]:
    """For the rows of `ledger`. The second is empty where the school has no peers."""
    peers, rest = peers_of(outcome), f"All other schools in the {market_noun(outcome.market)}"
    kind = schools_of_level(peers.level) if peers and peers.level else "schools"
    return [outcome.name, f"The district’s other {kind}" if peers else "", rest]


def _differences(outcome: Outcome, gaps: Indices) -> str:
    """Such as "12 more white and 1 fewer minority student"; nothing if there are none."""
    told = [pair for pair in zip(gaps.tolist(), group_names(outcome.panel), strict=True) if pair[0]]
    words = " and ".join(
        f"{abs(gap):,} {'more' if gap > 0 else 'fewer'} {who}" for gap, who in told
    )
    return f"{words} student{'' if abs(told[-1][0]) == 1 else 's'}" if told else ""


def table_caption(outcome: Outcome, left_out: int) -> str:
    sentences = ["Each number is students gained or lost, against no change."]
    if outcome.follows_its_curve:
        sentences.append(
            "Counts have all schools move at once, and this one’s share follows its curve."
        )
    if outcome.scenario.responses != HISTORY:
        sentences.append(
            "A school can gain at first and lose later, as families respond to its new mix."
        )
    if left_out:
        sentences.append(f"Not listed: {counted(left_out, 'school')} changed by under one student.")
    return " ".join(sentences)
