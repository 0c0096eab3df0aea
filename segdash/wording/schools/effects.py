"""Who else a change at one school affects, in plain words."""

from collections.abc import Iterator

import numpy as np

from segdash.arrays import Floats
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.schools.neighbors import peers_of
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.tables import students_moved
from segdash.wording.names import group_names, schools_of_level
from segdash.wording.numbers import counted
from segdash.wording.places import market_noun


def headline(outcome: Outcome) -> str:
    """It counts students, since a school can swap many and keep its size."""
    moved, year = students_moved(outcome).round().astype(int).tolist(), outcome.years[-1]
    if not sum(moved):
        return f"With your changes, no student would attend a different school in {year}."
    groups = zip(moved, group_names(outcome.panel), strict=True)
    parts = " and ".join(f"{count:,} {group}" for count, group in groups if count)
    who = f"{counted(sum(moved), 'student')} would attend a different school in {year}"
    return f"With your changes, {who}: {parts}."


def detail(outcome: Outcome) -> str:
    """What happens at the school itself, and how widely the rest is spread."""
    gaps = outcome.counts[-1] - outcome.baseline.counts[-1]
    opening = f"{outcome.name} would {_differences(outcome, gaps[:, outcome.unit])}."
    opening = " ".join([opening, *_in_its_district(outcome)])
    touched = np.abs(gaps).max(axis=0)
    touched[outcome.unit] = 0
    if touched.sum() < 1:
        return opening
    if touched.max() < 1:
        return f"{opening} No one other school would gain or lose as much as one student."
    return (
        f"{opening} {counted(int((touched >= 1).sum()), 'other school')} in the "
        f"{market_noun(outcome.market)} would gain or lose a student or more."
    )


def _in_its_district(outcome: Outcome) -> Iterator[str]:
    """About the schools whose index the School page draws."""
    if (peers := peers_of(outcome)) is None:
        return
    others = peers.among & (np.arange(len(peers.among)) != outcome.unit)
    gaps = (outcome.counts[-1] - outcome.baseline.counts[-1])[:, others].sum(axis=1)
    kind = schools_of_level(peers.level) if peers.level else "schools"
    yield f"Together, its district’s other {kind} would {_differences(outcome, gaps)}."


def _differences(outcome: Outcome, gaps: Floats) -> str:
    words = " and ".join(
        f"{abs(gap):,.0f} {'more' if gap > 0 else 'fewer'} {group}"
        for gap, group in zip(gaps, group_names(outcome.panel), strict=True)
        if round(gap)
    )
    last = [round(abs(gap)) for gap in gaps if round(gap)][-1:]
    return f"have {words} student{'' if last == [1] else 's'}" if words else "not change"


def caution(outcome: Outcome) -> str:
    if outcome.local_shift.any() and not outcome.in_scope.all():
        return (
            "A change in who applies ignores distance and grade level: it draws on every school in "
            f"the {market_noun(outcome.market)} alike. Real families would come mostly from nearby "
            "schools of this level."
        )
    return ""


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
