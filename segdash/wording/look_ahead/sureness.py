"""What opens from "How sure is this?", and the one caution that may stand by the headline."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from segdash.dynamics.demand import TIPPING_GAP
from segdash.models.tracts.sample import LARGE_METRO
from segdash.scenarios.actions.receivers import leaves_its_district
from segdash.scenarios.history_basis import lenders
from segdash.scenarios.look_ahead import LookAhead, SchoolAhead, TractAhead
from segdash.scenarios.market_split import markets_of
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import WIDE_OPEN
from segdash.scenarios.tracts.places import ASSUMED_HOUSEHOLD_SIZE
from segdash.scenarios.watchlist import SMALL
from segdash.wording.history import losing_caution, too_few
from segdash.wording.history_notes import trend_note
from segdash.wording.look_ahead.headline import is_uncounted, last_counted, mixes_two_models
from segdash.wording.look_ahead.terms import terms
from segdash.wording.look_ahead.track_record import record
from segdash.wording.names import group_names, head_count, pair_people, share_meaning
from segdash.wording.numbers import chance_words, counted, percent, signed
from segdash.wording.schools.levers import amenity_effects
from segdash.wording.schools.responses import basis_notes
from segdash.wording.urgency import Caution

_CLEAR_MOVE = 0.02
_LARGE_RESIZE, _LARGE_PART = 0.25, 0.15


def origins_of(outcome: Outcome) -> list[str]:
    """Where a school's responses come from and, in a file of many markets, which this is."""
    market = [f"Market: {outcome.market.name}"] if outcome.market.name else []
    if not market and outcome.scenario.offers.history and markets_of(outcome.panel):
        market = ["The whole file as one area"]
    return [*market, outcome.basis.label]


def origins(view: LookAhead[Any]) -> list[str]:
    if isinstance(view, SchoolAhead):
        return origins_of(view.outcome)
    return [view.outcome.basis.label if view.model else "The 2016 paper’s model"]


def cautions(view: LookAhead[Any]) -> list[str]:
    """Those that change what a reader should do, the gravest first. Only that one is shown."""
    place, changes = _about_the_place(view), _about_the_changes(view)
    losing = [*filter(None, [losing_caution(view.model)])] if view.model else []
    if losing and last_counted(view) == view.panel.years[-1]:
        # That the projection has failed here matters more than that an open unit is small.
        return [*changes, *losing, *place, *_about_the_projection(view)]
    return [*place, *changes, *losing, *_about_the_projection(view)]


def doubts(view: LookAhead[Any]) -> list[str]:
    """What the ranges mean, how sure a tipping point is, and the model's record."""
    return [*cautions(view)[1:], _about_the_ranges(view), *_about_tipping(view), *record(view)]


def assumptions(view: LookAhead[Any]) -> list[str]:
    own = _of_a_school(view) if isinstance(view, SchoolAhead) else _of_a_tract(view)
    return [*_of_the_model(view), *_of_the_changes(view), *own, share_meaning(view.panel)]


def _about_the_place(view: LookAhead[Any]) -> Iterator[str]:
    words, last = terms(view), last_counted(view)
    if is_uncounted(view):
        yield f"The data count no one of these two groups in this {words.unit} after {last}."
    elif last < view.panel.years[-1]:
        gone = "closed" if isinstance(view, SchoolAhead) else "been redrawn"
        yield f"This {words.unit} was last counted in {last}, and may have {gone}."
    if (size := round(view.counts.sum())) < SMALL:
        few = counted(size, pair_people(view.panel, "or")[:-1])
        yield f"With only {few}, a few families can change its mix."


def _about_the_changes(view: LookAhead[Any]) -> Iterator[str]:
    outcome, scenario = view.outcome, view.outcome.scenario
    if isinstance(view, TractAhead) and scenario.households:
        yield "This what-if sets no quota, and is never a reason to turn a family away."
    if isinstance(view, SchoolAhead):
        if scenario.band != WIDE_OPEN:
            yield "US law restricts admitting individual students by race. A band can use income."
        if scenario.close and leaves_its_district(outcome.timetable.roster, outcome.unit):
            yield "The district has no other school of this level, so the students would leave it."
        if (
            scenario.scope.startswith("district")
            and not outcome.units.label("district")[outcome.unit]
        ):
            yield "These data name no district for this school, so the change is made here alone."
        yield from (note for note in basis_notes(outcome.basis) if isinstance(note, Caution))
    index = outcome.segregation
    falls = index.scenario[-1] < index.baseline[-1] - 0.005
    if view.model and view.gap_change > 0 and outcome.meaning == "estimate" and falls:
        yield f"Segregation falls only because nearly all {view.panel.kind} move the same way."


def _about_the_projection(view: LookAhead[Any]) -> Iterator[str]:
    model, path = view.model, view.path
    if model is None or model.is_flat:
        return
    years = np.array(path.observed_years)
    earlier = np.flatnonzero(np.isfinite(path.observed) & (years < path.years[0]))
    if len(earlier):
        since = earlier[np.abs(2 * path.years[0] - view.year - years[earlier]).argmin()]
        seen, coming = path.baseline[0] - path.observed[since], path.baseline[-1] - path.baseline[0]
        has_turned = (path.baseline[0] - path.observed[earlier[-2:][0]]) * coming > 0
        if seen * coming < 0 and min(abs(seen), abs(coming)) >= _CLEAR_MOVE and not has_turned:
            yield (
                f"The share {'rose' if seen > 0 else 'fell'} "
                f"from {percent(path.observed[since])} in "
                f"{years[since]}. The projection turns it around, to follow the wider area’s trend."
            )
    if model.trend == "own" and len(model.positions) < model.constants.fewest_units:
        yield (
            f"The trend rests on {len(model.positions)} {view.panel.kind}. Load the whole county "
            "for a surer one."
        )


def _about_the_ranges(view: LookAhead[Any]) -> str:
    band = view.usual.band if view.closes else view.band
    if band is None or not np.isfinite(band.low[1:]).any():
        return "Nothing is known of this path’s error, so it has no range."
    if view.model or mixes_two_models(view):
        return "Each range and shaded band should hold the outcome eight times in ten."
    return "The range allows for doubt about the responses, and not for the model being wrong."


def _about_tipping(view: LookAhead[Any]) -> Iterator[str]:
    """The range takes in the drawn point, which lies at its edge when it has just appeared."""
    if view.model and view.model.gap.borrowed and not view.gap_change:
        yield too_few(view.model)
        return
    if not (view.curve and view.curve_uncertainty):
        return
    drawn, found = view.curve.tipping_point, view.curve_uncertainty.tipping_point
    chance = (
        f"The chance that this {terms(view).unit} has a tipping point is "
        f"{chance_words(found.chance)}."
    )
    if drawn is None:
        yield chance
    else:
        low, high = percent(np.fmin(found.low, drawn)), percent(np.fmax(found.high, drawn))
        yield chance if low == high else f"{chance} It could lie anywhere from {low} to {high}."


def _of_the_model(view: LookAhead[Any]) -> Iterator[str]:
    outcome, model, words = view.outcome, view.model, terms(view)
    gap = float(outcome.responses[1] - outcome.responses[0])
    if model:
        is_named = model.market.name and words.city != "county"
        area = f"the {model.market.name} area" if is_named else f"the whole {words.city}"
        source = (
            "a model fitted to how they tip"
            if model.follows_tipping
            else "their recent trends, which fade"
        )
        yield (
            trend_note(model) or f"With no change, the {view.panel.kind} of {area} follow {source}."
        )
        yield _origin_of_the_gap(view)
    elif outcome.follows_its_curve:
        yield (
            f"As in the paper, this {words.unit} follows its own curve while the others stand "
            f"still. For the {words.city}’s segregation, all of them move at once."
        )
    tipping = f"and tipping takes more than {TIPPING_GAP}%"
    if round(gap, 1) < 0:
        tipping = "in the direction that mixes the groups and cannot cause tipping"
    yield (
        f"We take it that when a {words.unit}’s {group_names(view.panel)[1]} share rises one "
        f"point, one group’s demand for it changes by {signed(abs(gap), 1)}% more than the "
        f"other’s, {tipping}. That response mixes taste, income and constraints."
    )
    yield f"We assume that {percent(outcome.turnover)} of {words.choosers} choose anew each year."


def _origin_of_the_gap(view: LookAhead[Any]) -> str:
    assert view.model
    gap, kind = view.model.gap, view.panel.kind
    size = f"{signed(gap.gap, 1)} (probably {signed(gap.low90, 1)} to {signed(gap.high90, 1)})"
    source = f"estimated from the history of {gap.units:,} {kind} here"
    if gap.borrowed:
        source = f"borrowed from {lenders(view.model.constants, kind)}"
    return (
        f"The usual gap between the groups’ responses, {size}, is {source}. We assume that each "
        "group accounts for half of it."
    )


def _of_the_changes(view: LookAhead[Any]) -> Iterator[str]:
    scenario, words = view.outcome.scenario, terms(view)
    if scenario.draw_white or scenario.draw_minority:
        yield (
            "The change in who comes is your assumption: nothing here says what would "
            "bring it. Those "
            f"{words.choosers} are drawn from the whole {words.city}, however far away."
        )
    if view.gap_change and view.outcome.meaning == "change":
        yield (
            f"The new response starts now, and each group’s total in the {words.city} "
            "stays as projected."
        )
    elif view.gap_change:
        yield (
            "The new response is read as another estimate of the past, so it only speeds or slows "
            "moves under way."
        )


def _of_a_school(view: SchoolAhead) -> Iterator[str]:
    outcome, scenario = view.outcome, view.outcome.scenario
    if not view.model:
        yield from (note for note in basis_notes(outcome.basis) if not isinstance(note, Caution))
    if not view.model and (outcome.city.at_rest or outcome.city.is_new[outcome.unit]):
        yield (
            f"With no count for {outcome.year - 1}, the paper’s curve must cross at today’s share."
        )
    offered = amenity_levers(outcome.market.file, scenario.own_amenities)
    yield from (amenity_effects(offered[key], group_names(view.panel)) for key in scenario.amenity)
    usual, size = view.sizes
    if size and not outcome.follows_its_curve and abs(size - usual) > _LARGE_RESIZE * usual:
        students = head_count(size, view.panel)
        yield f"The school would have {students} in {view.year}, instead of {usual:,.0f}."
    part = outcome.city.counts[:, outcome.in_scope].sum() / outcome.city.counts.sum()
    if outcome.local_shift.any() and _LARGE_PART < part < 1:
        who = pair_people(view.panel)
        yield f"The change covers {part:.0%} of the {who} here, and can draw only from the rest."
    if outcome.partner is not None:
        yield f"The curve is that of this school and {outcome.units.names[outcome.partner]} as one."
    if outcome.rules and outcome.rules.transfer:
        yield (
            "We assume that its students go to the district’s nearby schools of this level, until "
            "those are full."
        )
    if outcome.rules and outcome.rules.ration:
        yield "We assume that students who are turned away go to nearby schools of this level."


def _of_a_tract(view: LookAhead[Any]) -> Iterator[str]:
    outcome, scenario = view.outcome, view.outcome.scenario
    if not view.model:
        yield (
            "The paper’s responses describe how the metro is sorted today, and not why. By them "
            "every city can tip."
        )
    if not view.model and outcome.place.city.is_new[outcome.unit]:
        yield "With no earlier census, the paper’s curve must cross at today’s share."
    if scenario.households:
        size = outcome.place.household_size
        origin = "the metro’s average" if size else "an assumption"
        yield f"A household is {size or ASSUMED_HOUSEHOLD_SIZE:.1f} people, which is {origin}."
    if (mixed := len(outcome.place.fit.metro)) < LARGE_METRO:
        yield (
            f"With only {mixed} mixed tracts, Blair’s point is rough: the paper asks for "
            f"{LARGE_METRO}."
        )
