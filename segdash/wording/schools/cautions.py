"""What the reader of a school's verdict should know before repeating it."""

from collections.abc import Iterator

import numpy as np

from segdash.dynamics import tipping_range
from segdash.scenarios.schools import baselines
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.policies import leaves_its_district
from segdash.scenarios.schools.scenario import WIDE_OPEN
from segdash.wording.history import about_the_unit
from segdash.wording.history_notes import about_a_turned_curve, missing_group, model_cautions
from segdash.wording.names import group_names
from segdash.wording.numbers import percent, signed
from segdash.wording.schools.responses import basis_notes
from segdash.wording.schools.verdict import SMALL_MOVE
from segdash.wording.urgency import Caution

_LARGE_RESIZE = 0.25
_HANDFUL = 10
_LARGE_PART = 0.15


def cautions(outcome: Outcome) -> list[str]:
    """The most particular come first."""
    particular = [*_about_changes(outcome), *_about_policies(outcome), *basis_notes(outcome.basis)]
    if isinstance(outcome, HistoryOutcome):
        change = outcome.gap_change
        return [
            *_about_the_baseline(outcome),
            *about_a_turned_curve(
                outcome.model, outcome.counts, outcome.segregation, change, outcome.meaning
            ),
            *_about_the_room_to_draw(outcome),
            *particular,
            *model_cautions(outcome.model, outcome.gap),
        ]
    return [
        *missing_group(outcome),
        *particular,
        *_about_the_years_ahead(outcome),
        *_about_the_curve(outcome),
    ]


def _about_the_baseline(outcome: HistoryOutcome) -> Iterator[str]:
    model = outcome.model
    students = outcome.city.counts[:, outcome.unit].sum()
    if own := list(about_the_unit(model, outcome.school_path, students)):
        yield from map(Caution, own)
    elif model.trend == "own" and len(model.positions) < model.constants.fewest_units:
        yield Caution(
            f"The projection rests on these {len(model.positions)} schools alone. With the whole "
            "county loaded, it may differ."
        )


def _about_changes(outcome: Outcome) -> Iterator[str]:
    scenario = outcome.scenario
    if outcome.local_shift.any() and outcome.in_scope.all():
        yield Caution(
            "The same change at every school moves no one: families choose between schools, and "
            "none has gained on another."
        )
    elif scenario.amenity and not (scenario.draw_white or scenario.draw_minority):
        before, after = outcome.baseline.outlook.curve, outcome.outlook.curve
        if np.abs(after - before).max() < SMALL_MOVE:
            yield Caution("Amenities do little: both groups respond to them much alike.")
    sizes = [each.counts[-1, :, outcome.unit].sum() for each in (outcome.baseline, outcome)]
    if not scenario.has_policy and abs(sizes[1] - sizes[0]) > _LARGE_RESIZE * sizes[0]:
        cause = "draws" if isinstance(outcome, HistoryOutcome) else "responses"
        yield (
            f"By {outcome.years[-1]} it has {sizes[1]:,.0f} students instead of {sizes[0]:,.0f}: "
            f"{cause} move a school’s size too."
        )
    if scenario.scope == "district" and not outcome.units.label("district")[outcome.unit]:
        yield Caution("The data name no district for it, so the change applies to it alone.")
    if outcome.response_change.any() and outcome.stands_still and outcome.meaning == "estimate":
        yield Caution("With nothing moving, another estimate moves nothing. Try “Families change”.")
    if outcome.turnover != outcome.baseline.turnover:
        yield "Turnover sets how fast schools move. It leaves S(s) and its equilibria as they are."


def _about_the_room_to_draw(outcome: Outcome) -> Iterator[str]:
    for group, count, shift in zip(
        group_names(outcome.panel),
        outcome.city.counts[:, outcome.unit],
        outcome.local_shift,
        strict=True,
    ):
        if shift > 0 and count < _HANDFUL:
            yield Caution(f"It has {count:,.0f} {group} students, so a greater draw adds very few.")
    part = outcome.city.counts[:, outcome.in_scope].sum() / outcome.city.counts.sum()
    if outcome.local_shift.any() and _LARGE_PART < part < 1:
        yield (
            f"The change covers {part:.0%} of the students here and can only draw from the rest, "
            "so it does less than it would in a larger market."
        )


def _about_policies(outcome: Outcome) -> Iterator[str]:
    scenario = outcome.scenario
    if outcome.partner is not None:
        yield Caution(
            "The scenario’s curve is that of this school and "
            f"{outcome.units.names[outcome.partner]} "
            f"as one, which is {percent(outcome.outlook.share)} {group_names(outcome.panel)[1]}."
        )
    if scenario.band != WIDE_OPEN:
        yield Caution(
            "A band turns applicants away, so the school shrinks. US law restricts assigning "
            "individual students by race; the same lever runs on income groups."
        )
    if outcome.rules and outcome.rules.transfer:
        if leaves_its_district(outcome.market, outcome.year, outcome.unit):
            yield Caution("Its district has no other school of its level, so they go to others’.")
        yield (
            "Its students go to its district’s schools of its level: the near and large take "
            "most, until they are full."
        )
    if outcome.rules and outcome.rules.ration:
        yield "Those turned away are assumed to go to near schools of the same level, where known."
    spans = (scenario.draw_years, scenario.band_years, scenario.partner_years)
    if outcome.moves_the_curve and any(span and span[1] < outcome.years[-1] for span in spans):
        yield "The curve shows the school while your changes last."


def _about_the_years_ahead(outcome: Outcome) -> Iterator[str]:
    if outcome.scenario.dynamics == "paper":
        yield Caution("The paper’s dynamics have everyone choose anew each year, and test poorly.")
    elif baselines.projection(outcome.panel, outcome.year).learned:
        yield (
            "The curve shows the model’s long-run pull. The charts over time follow recent trends, "
            "and add only your changes’ effect. Bands should hold 8 times in 10."
        )
    else:
        yield "With no earlier year to learn from, the baseline is flat."


def _about_the_curve(outcome: Outcome) -> Iterator[str]:
    if outcome.city.at_rest:
        yield (
            f"With no data for {outcome.year - 1}, the curve cannot show which way a school is "
            "moving: today’s share is an equilibrium by construction."
        )
    elif outcome.city.is_new[outcome.unit]:
        yield (
            f"It had no students in {outcome.year - 1}, so its curve is anchored at today’s share."
        )
    else:
        yield "A school that barely changed last year lies near a crossing by construction."
    slopes = outcome.demand.responses.slopes
    if slopes.shape[-1] == 1:
        yield _about_the_gap(float(slopes[1, 0] - slopes[0, 0]))


def _about_the_gap(gap: float) -> str:
    span = tipping_range(gap)
    if span is None:
        return f"The groups’ responses differ by {signed(gap)}; tipping takes a gap of more than 4."
    return (
        f"With responses {signed(gap)} apart, tipping points lie between {percent(span[0])} and "
        f"{percent(span[1])}. No fixed change in draw or amenities can hold a "
        "school in that range: "
        "it takes milder responses, or a rule such as an admissions band."
    )
