"""The titles and captions of the three charts. None is a second forecast."""

from typing import Any

import numpy as np

from segdash.scenarios.look_ahead import LookAhead, SchoolAhead
from segdash.scenarios.market_split import markets_of
from segdash.scenarios.outlook import Outlook
from segdash.wording.look_ahead.headline import mixes_two_models
from segdash.wording.look_ahead.terms import is_today, peers_words, terms
from segdash.wording.names import (
    INDEX_NAMES,
    capital,
    group_names,
    is_everyone,
    pair_people,
)
from segdash.wording.numbers import percent

# The paper's curve crosses exactly at the share of a place that has shown no move.
_SAME = 1e-6
_VISIBLE = 0.005


def curve_caption(view: LookAhead[Any]) -> str:
    """The title names the year of any other curve, and a paper's has no year."""
    if view.curve is None:
        return "The dashed curve is the one that it would have if it stayed open."
    if view.model and not (view.gap_change or np.ptp(view.outcome.usual_responses)):
        return "Both groups respond to the mix alike, so the curve is flat."
    if view.model and not view.curve_year:
        return "Next year’s curve. Where it is above the diagonal, the share rises."
    return "Where the curve is above the diagonal, the share rises."


def curve_title(curve: Outlook | None, usual: Outlook, year: int | None) -> str:
    """Whether there is a tipping point, and what that means. Next year's curve has no `year`."""
    if curve is None:
        return "A closed school has no curve"
    points, when = " and ".join(map(percent, curve.tipping_points)), f" in {year}" if year else ""
    if len(curve.tipping_points) > 1:
        return f"Tipping points at {points}{when}: a push past one grows"
    if points:
        return f"A tipping point at {points}{when}: a push past it grows"
    if usual.tipping_points:
        return f"No tipping point{when}: your changes remove it"
    if curve.destination.kind == "oscillating":
        return f"No tipping point{when}: the share swings back and forth"
    return f"No tipping point{when}: a small push fades"


def curve_axes(view: LookAhead[Any]) -> tuple[str, str]:
    words, share = terms(view), f"{capital(group_names(view.panel)[1])} share"
    return f"{share} of the {words.unit}, s", f"{share} of new {words.people}, S(s)"


def start_name(view: LookAhead[Any]) -> str:
    """That of the share at which the curve's dotted line stands."""
    if view.curve_year:
        return f"In {view.curve_year}:" if view.curve else f"In {view.curve_year}, no change:"
    if view.curve and abs(view.curve.share - view.path.baseline[0]) > 1e-9:
        return "Together" if isinstance(view, SchoolAhead) else "After the move"
    return "Today" if is_today(view) else f"In {view.path.years[0]}:"


def why_the_path_strays(view: LookAhead[Any]) -> str:
    """Empty while the path heads for the stable point on the curve, and stops short of it."""
    if view.curve is None or len(view.path.years) == 1:
        return ""
    if any(abs(point - view.curve.share) < _SAME for point in view.curve.tipping_points):
        return f"The {terms(view).unit} is right at the tipping point, so any push decides its way."
    # Rounded numbers would have the sentence come and go at every notch of a slider.
    start = view.path.scenario[0] if view.curve_year else view.curve.share
    stable, end, own = view.curve.destination.share, view.path.scenario[-1], view.path.baseline[0]
    pull, move = stable - start, end - start
    if (pull * move < 0 or abs(pull) < _SAME) and max(abs(move), abs(pull) / 2) > _VISIBLE:
        return f"The share ends away from the stable point, because {_cause(view)}."
    if pull * move > 0 and abs(move) - abs(pull) > _VISIBLE:
        return f"The share passes the stable point, because {_cause(view)}."
    if abs(start - own) > _VISIBLE and (stable - own) * (end - own) < 0:
        return f"The share first jumps to {percent(start)}, and then heads for the stable point."
    return ""


def _cause(view: LookAhead[Any]) -> str:
    if mixes_two_models(view):
        return "in this link it follows recent trends"
    if isinstance(view, SchoolAhead) and _some_change_is_timed(view):
        return "your changes hold in only some years"
    if view.model:
        return "the curve drifts each year"
    if view.outcome.follows_its_curve:
        return "each year’s step overshoots it"
    return f"all {view.panel.kind} move at once in this link"


def _some_change_is_timed(view: SchoolAhead) -> bool:
    scenario, first = view.outcome.scenario, view.path.years[1]
    spans = (scenario.draw_years, scenario.band_years, scenario.partner_years, scenario.close_years)
    return any(span and (span[0] > first or span[1] < view.year) for span in spans)


def path_title(view: LookAhead[Any]) -> str:
    where = "at this school" if isinstance(view, SchoolAhead) else "in this tract"
    among = "" if is_everyone(view.panel) else f" of {pair_people(view.panel)}"
    return f"{capital(group_names(view.panel)[1])} share{among} {where}"


def index_title(view: LookAhead[Any]) -> str:
    index = view.outcome.scenario.index
    measure = "Segregation" if index == "dissimilarity" else INDEX_NAMES[index]
    if not (isinstance(view, SchoolAhead) and view.peers):
        return f"{measure} in the whole {terms(view).city}"
    return f"{measure} in {peers_words(view)}, and the {terms(view).city}"


def index_caption(view: LookAhead[Any]) -> str:
    words, (first, second) = terms(view), group_names(view.panel)
    if not view.outcome.segregation.baseline[0] >= 0:
        return "With only one group here, there is no segregation to measure."
    whose = {"exposure": first, "isolation": second}.get(view.outcome.scenario.index)
    if whose:
        return f"The percent {second} in the average {whose} {words.people[:-1]}’s {words.unit}."
    scale = "0 is an even mix, and 100 complete separation."
    if isinstance(view, SchoolAhead) and not view.outcome.market.name and markets_of(view.panel):
        return f"{scale} The whole file is one area."
    return scale
