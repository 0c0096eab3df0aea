"""Who else a change at one school affects, in plain words."""

import numpy as np

from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.tables import students_moved
from segdash.wording.names import group_names
from segdash.wording.numbers import counted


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
    own = " and ".join(
        f"{abs(gap):,.0f} {'more' if gap > 0 else 'fewer'} {group}"
        for gap, group in zip(gaps[:, outcome.unit], group_names(outcome.panel), strict=True)
        if round(gap)
    )
    opening = f"{outcome.name} would have {own or 'the same'} students."
    touched = np.abs(gaps).max(axis=0)
    touched[outcome.unit] = 0
    if touched.sum() < 1:
        return opening
    if touched.max() < 1:
        return (
            f"{opening} They are spread so widely that each other school gains or loses under one."
        )
    most = int(touched.argmax())
    side = int(np.abs(gaps[:, most]).argmax())
    change = counted(round(abs(gaps[side, most])), f"{group_names(outcome.panel)[side]} student")
    return (
        f"{opening} {counted(int((touched >= 1).sum()), 'other school')} would gain or "
        "lose at least "
        f"one student. {outcome.units.names[most]} changes most, and "
        f"{'gains' if gaps[side, most] > 0 else 'loses'} {change}."
    )


def caution(outcome: Outcome) -> str:
    if outcome.local_shift.any() and not outcome.in_scope.all():
        return (
            "A change in who applies ignores distance: it draws on every school in the city alike, "
            "where real families would come mostly from nearby."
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
