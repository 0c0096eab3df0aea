"""What the reader of a tract's verdict should know before repeating it."""

from collections.abc import Iterator

import numpy as np

from segdash.models.tracts.sample import LARGE_METRO, WHOLE_FILE
from segdash.scenarios.tracts.history_outcome import HistoryTractOutcome
from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.scenarios.tracts.places import ASSUMED_HOUSEHOLD_SIZE, errors_of
from segdash.wording.history import about_the_unit
from segdash.wording.history_notes import about_a_turned_curve, model_cautions
from segdash.wording.names import group_names
from segdash.wording.numbers import signed
from segdash.wording.tracts.thresholds import point_words
from segdash.wording.urgency import Caution


def cautions(outcome: TractOutcome) -> list[str]:
    """The most particular come first."""
    if isinstance(outcome, HistoryTractOutcome):
        gap = outcome.basis.gap.gap + outcome.future.gap_change
        turned = about_a_turned_curve(
            outcome.model,
            outcome.counts,
            outcome.segregation,
            outcome.future.gap_change,
            outcome.meaning,
        )
        residents = outcome.place.city.counts[:, outcome.unit].sum()
        model = [
            *map(Caution, about_the_unit(outcome.model, outcome.tract_path, residents)),
            *turned,
            *outcome.basis.notes,
            *model_cautions(outcome.model, gap),
        ]
        return [*_about_changes(outcome), *model, *_about_the_point(outcome), *_whole_file(outcome)]
    parts = (_about_changes, _against_the_past, _about_the_point, _about_the_model, _whole_file)
    return [caution for part in parts for caution in part(outcome)]


def _about_changes(outcome: TractOutcome) -> Iterator[str]:
    scenario, (first, second) = outcome.scenario, group_names(outcome.panel)
    if scenario.households:
        size = outcome.place.household_size
        origin = "the metro’s average" if size else "assumed"
        yield Caution(
            f"This is a model’s warning about {first} exit. It is not a quota, and never a reason "
            "to turn a family away."
        )
        yield f"A household is {size or ASSUMED_HOUSEHOLD_SIZE:.1f} people ({origin})."
    if scenario.integration:
        yield (
            f"A more even metro leaves {first} residents fewer very {first} tracts to move to. "
            "That moves Blair’s point; S(s) sees only the metro’s totals, and barely moves."
        )
    if scenario.draw_minority and not scenario.draw_white:
        yield f"A draw of {second} residents moves S(s), but not the point at which others leave."
    if outcome.responses_changed and outcome.place.city.at_rest and outcome.meaning == "estimate":
        yield Caution("With one census, another estimate moves nothing. Try “Residents change”.")


def _against_the_past(outcome: TractOutcome) -> Iterator[str]:
    years, baseline = outcome.panel.years, outcome.baseline.segregation
    period = years.index(outcome.place.year)
    seen = baseline.observed[period] - baseline.observed[max(period - 1, 0)]
    if seen * (baseline.baseline[-1] - baseline.baseline[0]) < 0:
        yield Caution(
            f"This index of segregation {'fell' if seen < 0 else 'rose'} from {years[period - 1]} "
            f"to {years[period]}, yet the baseline turns it around. Read the years ahead as a "
            "mechanism, not a forecast."
        )


def _about_the_point(outcome: TractOutcome) -> Iterator[str]:
    fit, tract = outcome.place.fit, outcome.fitted
    if len(fit.metro) < LARGE_METRO:
        only = " That is too few for the inverse method." if fit.inverse_map is None else ""
        yield Caution(
            f"With only {len(fit.metro)} mixed tracts Blair’s point is rough: the paper asks for "
            f"{LARGE_METRO}.{only}"
        )
    if tract is None:
        return
    if outcome.scenario.size == "actual":
        adjusted = getattr(outcome.fit.same_size.points, outcome.method)[tract]
        yield (
            "Blair’s measure makes small tracts look past their point, and large ones not. At the "
            f"metro’s mean size, this one’s point today is {point_words(adjusted)}."
        )
    if outcome.scenario.weights == "equal":
        printed = outcome.variant._replace(weights="residents").points(fit)[tract]
        yield (
            "Every other tract counts as an equally likely place to go. Weighted by residents, as "
            f"the paper’s eq. 13 is printed, this one’s point today is {point_words(printed)}."
        )
    errors = errors_of(outcome.fit)
    readings = "; ".join(
        f"{name} {point_words(point)} ({100 * getattr(errors, name)[tract]:.1f})"
        for name in ("inverse", "linear")
        if np.isfinite(point := getattr(outcome.fit.points, name)[tract])
    )
    yield f"By each method, with its standard error in points: {readings}."


def _about_the_model(outcome: TractOutcome) -> Iterator[str]:
    yield (
        f"The groups’ responses differ by {signed(-outcome.fit.preference)}. That describes how "
        "the metro is sorted, exceeds 4 in any city, and is no causal estimate. Its equal split "
        "is assumed, and S(s) and the years ahead are a simulation, not a forecast."
    )
    if outcome.place.city.is_new[outcome.unit]:
        yield "With no earlier census, today’s share is a crossing of S(s) by construction."


def _whole_file(outcome: TractOutcome) -> Iterator[str]:
    if outcome.place.name == WHOLE_FILE:
        yield "The data name no metros, so Blair’s point takes all of the tracts as one."
