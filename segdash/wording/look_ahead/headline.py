"""The headline, its tiles, and the few sentences that may stand beside them."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.look_ahead import LookAhead, SchoolAhead, TractAhead
from segdash.scenarios.outlook import Band
from segdash.scenarios.schools.goals import Goal
from segdash.scenarios.schools.scenario import NO_LIMIT, WIDE_OPEN
from segdash.text import as_subject
from segdash.wording.look_ahead.terms import is_today, peers_words, terms, today
from segdash.wording.look_ahead.track_record import papers_track_record
from segdash.wording.names import (
    capital,
    group_names,
    head_count,
    is_everyone,
    pair_people,
    periods,
)
from segdash.wording.numbers import counted, index_points, percent
from segdash.wording.urgency import Caution

# On an axis of 25 points, two lines nearer than this touch.
_TOO_SMALL_TO_SEE = 0.01
_HANDFUL = 20


def headline(view: LookAhead[Any]) -> str:
    """One sentence, about the user's changes if there are any."""
    name, path, group = as_subject(view.outcome.name), view.path, group_names(view.panel)[1]
    start, usual, yours = map(percent, (path.baseline[0], path.baseline[-1], path.scenario[-1]))
    stands = f"{name} {'is' if is_today(view) else 'was'} {start} {group}"
    if not is_everyone(view.panel) and (len(path.years) == 1 or not view.closes):
        # A listener must hear who is counted before the figure.
        only = f"counting only {pair_people(view.panel)}"
        name, stands = f"and {only}, {name}", f"{capital(only)}, {stands}"
    if len(path.years) == 1 and not _alike(yours, usual):
        return f"With your changes, {name} would be {yours} {group} at once, instead of {usual}."
    if len(path.years) == 1:
        return f"{stands} {today(view)}."
    if view.closes:
        moving = f"its {head_count(view.counts.sum(), view.panel)} would go to other schools"
        return f"With your changes, {name} would close in {view.closes}, and {moving}."
    if view.outcome.changed:
        contrast = (
            "about the same as without them" if _alike(yours, usual) else f"instead of {usual}"
        )
        if empties(view):
            had, has = view.sizes
            contrast += f", but would have {head_count(has, view.panel)}, not {had:,.0f}"
        return f"With your changes, {name} would be {yours} {group} in {view.year}, {contrast}."
    if view.model and view.model.is_flat:
        return f"{stands}, and {_why_no_trend(view)} cannot show where it is heading."
    trend = "up" if path.baseline[-1] > path.baseline[0] else "down"
    contrast = (
        f"the same as {today(view)}"
        if _alike(usual, start)
        else f"{trend} from {start} {today(view)}"
    )
    return f"{_premise(view)}, {name} would be {usual} {group} in {view.year}, {contrast}."


def empties(view: LookAhead[Any]) -> bool:
    """Whether a school loses most of its students, which matters more than its new mix."""
    if not isinstance(view, SchoolAhead) or view.outcome.follows_its_curve:
        return False
    usual, yours = view.sizes
    return yours < usual / 2


def _alike(first: str, second: str) -> bool:
    """Whether a reader would take two percents for the same."""
    return first == second or {first, second} in ({"0%", "under 0.1%"}, {"100%", "over 99.9%"})


def _premise(view: LookAhead[Any]) -> str:
    if view.path.years[0] == last_counted(view) < view.panel.years[-1]:
        if is_uncounted(view):
            return f"On the counts of {last_counted(view)}"
        return "Had it stayed open" if view.panel.kind == "schools" else "On its old boundaries"
    if view.model or mixes_two_models(view):
        return "With no change"
    return f"In the {terms(view).paper}’s model"


def last_counted(view: LookAhead[Any]) -> int:
    return int(np.array(view.path.observed_years)[np.isfinite(view.path.observed)][-1])


def is_uncounted(view: LookAhead[Any]) -> bool:
    """Whether the unit is still there, though with no one, or no count, of the two groups."""
    at = view.panel.position(view.outcome.scenario.unit)
    return bool(view.panel.everyone[-1, at] > 0 and not view.panel.present[-1, at])


def mixes_two_models(view: LookAhead[Any]) -> bool:
    """An older link can have the paper's curve beside a path that follows recent trends."""
    projected = view.outcome.scenario.dynamics == "projection"
    return isinstance(view, SchoolAhead) and projected and not view.model


def _why_no_trend(view: LookAhead[Any]) -> str:
    assert view.model
    if view.model.trend == "one year":
        return f"data from {periods(1, view.panel.kind)}"
    scarce = group_names(view.panel)[int(view.model.today.sum(axis=1).argmin())]
    return f"an area with almost no {scarce} {terms(view).people}"


def start_tile(view: LookAhead[Any]) -> tuple[str, str, str]:
    """Its label, its number and the note under it."""
    year, how = view.path.years[0], "made up" if view.panel.provenance.simulated else "counted"
    share = percent(view.path.baseline[0])
    return ("Today", share, f"{how}, {year}") if is_today(view) else (str(year), share, how)


def usual_tile(view: LookAhead[Any]) -> tuple[str, str, str]:
    note = range_words(view.usual, view.usual.band)
    return f"{view.year}, no change", percent(view.path.baseline[-1]), note


def your_tile(view: LookAhead[Any]) -> tuple[str, str]:
    """Its range is slow to work out, and so is asked for apart."""
    share = "Closed" if view.closes else percent(view.path.scenario[-1])
    return f"{view.year}, your changes", share


def range_words(view: LookAhead[Any], band: Band | None) -> str:
    """The paper's model has fared too badly for its range to be called likely."""
    if view.closes:
        return f"from {view.closes}"
    if band is None or not np.isfinite(band.low[-1] + band.high[-1]):
        return "no range known"
    low, high = band.low[-1] * 100, band.high[-1] * 100
    ends = round(low), round(high)
    if ends[0] == ends[1] or not ends[0] <= view.path.scenario[-1] * 100 <= ends[1]:
        ends = math.floor(low), math.ceil(high)
    return f"{'likely' if view.model or mixes_two_models(view) else 'range'} {ends[0]} to {ends[1]}"


def goal_words(view: SchoolAhead, goal: Goal) -> str:
    """Whether the drawn path is inside the shaded goal in the goal's year."""
    shares, year = goal_shares(view, goal), view.path.years[0] + goal.within
    if shares is None:
        return "The goal names a tipping point, and this school has none."
    if year > view.year:
        return f"Look ahead to {year} to see whether the goal is met."
    share = float(view.path.scenario[goal.within])
    if math.isnan(share):
        return f"The school is closed in {year}, so the goal is not met."
    if shares[0] <= share <= shares[1]:
        return f"The goal is met in {year}."
    narrowly = percent(share) in map(percent, shares)
    return f"The goal is {'just missed' if narrowly else 'not met'} in {year}."


def goal_shares(view: SchoolAhead, goal: Goal) -> tuple[float, float] | None:
    return goal.shares(view.outcome.baseline.outlook.tipping_point)


def detail(view: LookAhead[Any]) -> str:
    """Which model this is, if not the usual one, and what the charts cannot show of a change."""
    return " ".join([*which_model(view), *about_the_change(view)])


def which_model(view: LookAhead[Any]) -> Iterator[str]:
    if mixes_two_models(view):
        yield (
            "This link mixes two models. The headline follows the path, and not the paper’s curve."
        )
    elif not view.model:
        yield f"This is the {terms(view).paper}’s model. {papers_track_record(view)}"


def about_the_change(view: LookAhead[Any]) -> Iterator[str]:
    path, words = view.path, terms(view)
    if not view.outcome.changed or len(path.years) == 1:
        return
    if view.closes:
        yield from in_the_district(view)
        return
    if isinstance(view, TractAhead) and percent(path.scenario[0]) != percent(path.baseline[0]):
        yield f"The new households take the tract to {percent(path.scenario[0])} at once."
    spans = _spans(view)
    if spans and min(first for first, _ in spans) > view.year:
        yield f"Your changes begin only after {view.year}, so look further ahead to see them."
        return
    shift = abs(path.scenario[-1] - path.baseline[-1])
    if shift < _TOO_SMALL_TO_SEE:
        moved, size = round(shift * view.sizes[0]), head_count(view.sizes[0], view.panel)
        part = f"about {moved:,}" if moved else "less than one"
        yield f"By {view.year} the mix differs by {part} of a projected {size}."
        yield _why_so_small(view)
    yield from in_the_district(view)
    if view.gap_change < 0:
        yield (
            f"A response changes at every {words.unit}, so each can move toward its "
            f"{words.city}’s mix."
        )
    elif view.gap_change:
        grow = (
            "whiter than its {} can grow whiter"
            if view.panel.groups == RACE_GROUPS
            else "unlike its {} can grow more so"
        )
        yield f"A response changes at every {words.unit}, so one that is {grow.format(words.city)}."


def in_the_district(view: LookAhead[Any]) -> Iterator[str]:
    """A change that mixes one school can part its district, which the headline would not tell."""
    if not (isinstance(view, SchoolAhead) and (district := view.district)) or view.gap_change:
        return
    usual, yours = district.baseline[-1], district.scenario[-1]
    if view.outcome.scenario.index == "dissimilarity" and abs(yours - usual) > _TOO_SMALL_TO_SEE:
        way = "higher" if yours > usual else "lower"
        yield (Caution if yours > usual else str)(
            f"Segregation among {peers_words(view)} would be {way}: {index_points(yours)}, not "
            f"{index_points(usual)}."
        )


def _spans(view: LookAhead[Any]) -> list[tuple[int, int]]:
    """The first and last year of each change; none if any change holds in every year."""
    outcome, scenario = view.outcome, view.outcome.scenario
    if not isinstance(view, SchoolAhead) or outcome.response_change.any():
        return []
    made = [
        (outcome.turnover != outcome.usual_turnover, None),
        (outcome.local_shift.any(), scenario.draw_years),
        (scenario.seats < NO_LIMIT, scenario.seats_years),
        (scenario.band != WIDE_OPEN, scenario.band_years),
        (scenario.partner, scenario.partner_years),
        (scenario.close, scenario.close_years),
    ]
    spans = [span for is_made, span in made if is_made]
    return [] if None in spans else list(filter(None, spans))


def _why_so_small(view: LookAhead[Any]) -> str:
    """With what would make it larger."""
    outcome, scenario, words = view.outcome, view.outcome.scenario, terms(view)
    draws = (scenario.draw_white, scenario.draw_minority)
    few = [side for side in (0, 1) if draws[side] and view.counts[side] < _HANDFUL]
    if isinstance(view, SchoolAhead) and outcome.local_shift.any() and outcome.in_scope.all():
        return "Families choose between schools, so only a change at some of them moves anyone."
    if (spans := _spans(view)) and (end := max(last for _, last in spans)) < view.year:
        return f"Your changes end in {end}, and a lasting change would do more."
    if few:
        have = counted(
            round(view.counts[few[0]]), f"{group_names(view.panel)[few[0]]} {words.people[:-1]}"
        )
        return f"The {words.unit} has {have}, so even a much larger change would move few."
    if isinstance(view, SchoolAhead) and (why := _why_a_policy_does_little(view)):
        return why
    if isinstance(view, TractAhead) and outcome.arrivals:
        return "A one-time move fades as residents come and go; a lasting draw does more."
    if all(draws):
        return (
            "Drawing both groups changes the size; drawing one more than the other moves the mix."
        )
    if outcome.meaning == "estimate" and view.gap_change:
        return "Under Advanced, a new response can start now, which does more."
    change = "A larger change" if any(draws) else "A change"
    return f"{change} in who comes to this {words.unit} would do more."


def _why_a_policy_does_little(view: SchoolAhead) -> str:
    scenario = view.outcome.scenario
    if scenario.amenity and not (scenario.draw_white or scenario.draw_minority):
        return (
            "The two groups respond to this in much the same way. Changing who applies does more."
        )
    if scenario.band != WIDE_OPEN:
        return "A band acts only in years when new students would fall outside it."
    if scenario.partner:
        return "A partner whose mix is further from this school’s would do more."
    if scenario.seats < NO_LIMIT:
        return (
            "A lottery for seats changes a school’s size; an admissions band would change its mix."
        )
    return ""
