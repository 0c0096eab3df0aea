"""Each change in a scenario, in a few words: what its chip says."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from segdash.scenarios.look_ahead import LookAhead, SchoolAhead
from segdash.scenarios.precedents import Example, Precedents
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.scenarios.schools.goals import GOAL_KEYS, Goal
from segdash.scenarios.schools.neighbors import level_of
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import NO_LIMIT, WIDE_OPEN
from segdash.wording.look_ahead.headline import goal_shares, last_counted
from segdash.wording.look_ahead.terms import terms
from segdash.wording.names import capital, group_names, periods, schools_of_level
from segdash.wording.numbers import counted, percent, signed
from segdash.wording.schools.levers import amenity_change


class Chip(NamedTuple):
    """Removing the link's `keys` undoes the change. The `words` are empty while it is not made."""

    keys: tuple[str, ...]
    words: str


def chips(view: LookAhead[Any]) -> list[Chip]:
    """One for every change that the page offers, so that a drag has only words to rewrite."""
    own = _at_a_school(view) if isinstance(view, SchoolAhead) else _at_a_tract(view)
    return [*_draws(view), *own, *_responses(view), _earlier_start(view)]


def _earlier_start(view: LookAhead[Any]) -> Chip:
    """A place that has closed has no later year to return to."""
    first = view.path.years[0]
    return Chip(("year",), f"Starting from {first}" if first < last_counted(view) else "")


def goal_chip(view: SchoolAhead, goal: Goal) -> Chip:
    if not goal.is_set:
        return Chip(GOAL_KEYS, "")
    shares, side = goal_shares(view, goal), "below" if goal.goal == "below-tipping" else "above"
    aim = _between(*shares) if shares else f"{side} a tipping point"
    return Chip(GOAL_KEYS, f"Goal: {aim} by {view.path.years[0] + goal.within}")


def chip_readings(view: LookAhead[Any]) -> list[float]:
    """The chips' numbers, before rounding."""
    scenario = view.outcome.scenario
    shared = [scenario.draw_white, scenario.draw_minority, scenario.turnover or 0]
    if isinstance(view, SchoolAhead):
        own = [scenario.seats, *scenario.band, sum(scenario.amenity.values())]
    else:
        own = [scenario.households, scenario.integration]
    return [*map(abs, shared + own), *view.outcome.responses]


def _draws(view: LookAhead[Any]) -> Iterator[Chip]:
    scenario, who = view.outcome.scenario, terms(view).choosers
    draws = {"draw-white": scenario.draw_white, "draw-minority": scenario.draw_minority}
    for (key, draw), group in zip(draws.items(), group_names(view.panel), strict=True):
        words = f"{draw_words(draw)} {group} {who}"
        if isinstance(view, SchoolAhead):
            words += _where(view) + _when(view, scenario.draw_years)
        else:
            words += " move in"
        yield Chip((key,), words if draw else "")


def draw_words(draw: float) -> str:
    return f"{round(abs(draw) * 100, 4):g}% {'more' if draw > 0 else 'fewer'}"


def _responses(view: LookAhead[Any]) -> Iterator[Chip]:
    outcome, who = view.outcome, terms(view).choosers
    whose = zip(("response-white", "response-minority"), group_names(view.panel), strict=True)
    for (key, group), new, old in zip(
        whose, outcome.responses, outcome.usual_responses, strict=True
    ):
        was = "estimated as" if outcome.meaning == "estimate" else "changed to"
        words = f"{capital(group)} {who}’ response {was} {signed(new)}"
        yield Chip((key,), words if abs(new - old) > 1e-9 else "")
    pace, usual = outcome.scenario.turnover, outcome.baseline.turnover
    words = "" if pace in (None, usual) else f"{pace:.0%} of {who} choose anew each year"
    yield Chip(("turnover",), words)


def _at_a_school(view: SchoolAhead) -> Iterator[Chip]:
    outcome, scenario = view.outcome, view.outcome.scenario
    for key, lever in amenity_levers(outcome.market.file, scenario.own_amenities).items():
        words = ""
        if change := scenario.amenity.get(key):
            words = (
                amenity_change(lever.amenity, change)
                + _where(view)
                + _when(view, scenario.draw_years)
            )
        yield Chip((f"amenity-{key}",), words)
    band = seats = partner = close = ""
    if scenario.band != WIDE_OPEN:
        band = f"New students {_between(*scenario.band)} {group_names(view.panel)[1]}{_where(view)}"
    if scenario.seats < NO_LIMIT:
        seats = f"Seats limited to {scenario.seats:.0%} of today’s{_where(view)}"
    if outcome.partner is not None:
        how = "Paired" if scenario.partnership == "pair" else "Combined"
        partner = f"{how} with {outcome.units.names[outcome.partner]}"
    if scenario.close:
        close = "School closed"
    for lever_key, words in {
        "band": band,
        "seats": seats,
        "partner": partner,
        "close": close,
    }.items():
        span = getattr(scenario, f"{lever_key}_years")
        yield Chip((lever_key, f"{lever_key}-years"), words and words + _when(view, span))


def _at_a_tract(view: LookAhead[Any]) -> Iterator[Chip]:
    scenario, group = view.outcome.scenario, group_names(view.panel)[1]
    arriving = counted(scenario.households, f"{group} household")
    yield Chip(("households",), f"{arriving} added" if scenario.households else "")
    evener = f"Other tracts {scenario.integration:.0%} of the way to an even mix"
    yield Chip(("integration",), evener if scenario.integration else "")


def _between(low: float, high: float) -> str:
    if low <= 0:
        return f"at most {percent(high)}"
    return f"at least {percent(low)}" if high >= 1 else f"{percent(low)} to {percent(high)}"


def scope_words(outcome: Outcome) -> dict[str, str]:
    """Each finishes "The change is made …"."""
    level = schools_of_level(level_of(outcome))
    return {
        "school": "at this school only",
        "district-level": f"at its district’s {level}",
        "district": "in its whole district",
        "city": "at every school",
    }


def _where(view: SchoolAhead) -> str:
    scope = view.outcome.scenario.scope
    return "" if scope == "school" else f" {scope_words(view.outcome)[scope]}"


def _when(view: SchoolAhead, span: tuple[int, int] | None) -> str:
    """Nothing, for a change that holds in every year on the screen."""
    first = view.path.years[0] + 1
    if span is None or (span[0] <= first and span[1] >= view.year):
        return ""
    if span[0] <= first:
        return f", until {span[1]}"
    return f", from {span[0]}" if span[1] >= view.year else f", {span[0]} to {span[1]}"


def precedent_words(view: LookAhead[Any], found: Precedents | None) -> str:
    """How usual a draw of this size is."""
    kind = view.panel.kind
    if found is None:
        return f"These data cannot say how many {kind} have seen such a change."
    similar = f"{found.similar:,} similar {kind}"
    who = f"{found.seen:,} of {similar}" if found.seen else f"Not one of {similar}"
    return f"{who} saw such a change in {periods(found.until - found.since, 'schools')}."


def examples_heading(view: LookAhead[Any], found: Precedents) -> str:
    which = "These saw such a change" if found.seen else "These came nearest"
    return (
        f"Similar {view.panel.kind} had about this one’s mix in {found.since}, and we measure "
        f"their change to {found.until} against the {terms(view).city}’s. {which}:"
    )


def example_words(view: LookAhead[Any], side: int, example: Example) -> str:
    who = f"{group_names(view.panel)[side]} {terms(view).people[:-1]}"
    return f"from {example.before:,.0f} to {counted(round(example.after), who)}"
