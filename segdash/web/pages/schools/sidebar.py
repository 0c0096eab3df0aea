"""The controls of a school's scenario."""

import math

from dash import html
from dash.development.base_component import Component

from segdash.panels.amenities import Amenity, describe_amenity
from segdash.scenarios.schools import Outcome
from segdash.scenarios.schools.amenities import AmenityLever, amenity_level, amenity_levers
from segdash.scenarios.schools.levers import BOUGHT
from segdash.web.components import content, controls, levers
from segdash.web.pages.ahead import Ahead
from segdash.web.pages.schools.policies import policy_levers
from segdash.web.pages.schools.shared_controls import (
    form_choice,
    market_menu,
    papers_names,
    school_picker,
    year_menu,
)
from segdash.web.pages.schools.surroundings import profile
from segdash.wording.look_ahead.changes import scope_words
from segdash.wording.look_ahead.headline import mixes_two_models
from segdash.wording.names import capital
from segdash.wording.schools.levers import amenity_label, amenity_scale

_DYNAMICS = {
    "curve": "Its own curve",
    "projection": "Recent trends",
    "paper": "All schools at once",
}


def sidebar(page: Ahead) -> list[Component]:
    request, view = page.request, page.view
    return [
        school_picker(request),
        profile(request, view.outcome),
        _what_it_offers(page),
        levers.draws(view, "Change in who applies"),
        levers.responses(view, *_model(page)),
        page.footer(policy_levers(request, view.outcome), _advanced(page)),
    ]


def _what_it_offers(page: Ahead) -> Component:
    """The first is one that a district can buy and, if any is, that these data measure."""
    outcome, scenario = page.view.outcome, page.view.outcome.scenario
    file = outcome.market.file
    offered = amenity_levers(file, scenario.own_amenities)
    if "low_income" in file.groups and "lunch" not in scenario.amenity:
        # Then it is the share itself.
        offered = {key: lever for key, lever in offered.items() if key != "lunch"}
    first = next((key for key in BOUGHT if key in file.amenities and key in offered), BOUGHT[0])
    others = sorted(offered.keys() - {first}, key=lambda key: (key not in file.amenities, key))
    unknown = [_unknown_effect(outcome, key) for key in file.amenities if key not in offered]
    scopes = {scope: capital(words) for scope, words in scope_words(outcome).items()}
    return controls.section(
        "What it offers",
        _amenity(outcome, offered[first]),
        controls.more(
            "More amenities",
            *(_amenity(outcome, offered[key]) for key in others),
            *unknown,
            opened=bool(scenario.amenity.keys() - {first}),
        ),
        aside=controls.menu("scope", "Where changes apply", scenario.scope, scopes),
    )


def _level(outcome: Outcome, amenity: Amenity) -> float:
    file = outcome.market.file
    return amenity_level(
        file, amenity.key, outcome.year, file.position(outcome.scenario.unit or "")
    )


def _amenity(outcome: Outcome, lever: AmenityLever) -> Component:
    """An amenity's slider: the school's own level or, if the data have none, the amount added."""
    amenity, key = lever.amenity, f"amenity-{lever.amenity.key}"
    level, label = _level(outcome, amenity), amenity_label(amenity)
    low, high = -lever.largest_change, lever.largest_change
    if known := math.isfinite(level):
        level = round(level / lever.step) * lever.step
        low = max(low, -level) if level >= 0 else low
        high = min(high, 1 - level) if amenity.scale == "share" else high
    return controls.slider(
        key,
        label,
        outcome.scenario.amenity.get(amenity.key, 0.0),
        span=(low, high),
        step=lever.step,
        scale=amenity_scale(amenity),
        offset=float(f"{level * amenity_scale(amenity):.12g}") if known else 0,
        suffix="%" if amenity.scale == "share" else None,
        mark=(0, " "),
        shown_label=content.following(f"{key}-label", label if known else f"{label} (change)"),
    )


def _unknown_effect(outcome: Outcome, key: str) -> Component:
    """A column whose effect no paper gives, and these data cannot show."""
    amenity = describe_amenity(key)
    level = _level(outcome, amenity)
    level = level if math.isfinite(level) else 0
    largest_change = abs(level) or 1
    return controls.slider(
        f"amenity-{key}",
        amenity_label(amenity),
        0,
        span=(-largest_change, largest_change),
        step=10 ** (math.floor(math.log10(largest_change)) - 2),
        scale=amenity_scale(amenity),
        offset=level * amenity_scale(amenity),
        disabled=True,
        hint="Its effect is unknown. Estimating it takes three years in which it changes.",
    )


def _model(page: Ahead) -> list[Component]:
    """The refitted paper is offered under Advanced, and named here while it is in use."""
    view, scenario = page.view, page.view.outcome.scenario
    names = papers_names(scenario, view.outcome.basis)
    if scenario.responses != "estimated" and scenario.offers.history:
        del names["estimated"]
    offer = None
    if mixes_two_models(view):
        address = page.request.link(page.path, page.request.scenario.updated(dynamics="curve"))
        offer = html.A("Use the paper’s model for the path too", href=address)
    return [levers.model_choice(view, names), content.following("one-model", offer, "caption")]


def _advanced(page: Ahead) -> Component:
    outcome, scenario = page.view.outcome, page.view.outcome.scenario
    papers: list[Component] = []
    if not page.view.model:
        dynamics = controls.menu(
            "dynamics", "The path follows", scenario.dynamics, _DYNAMICS, clears=["turnover"]
        )
        papers = [dynamics, form_choice(scenario)]
    refit = None
    if scenario.responses != "estimated":
        address = page.link(responses="estimated", dynamics="curve")
        refit = html.A("Refit the 2012 paper to these data", href=address)
    return controls.more(
        "Advanced",
        year_menu(outcome.panel, outcome.year),
        *market_menu(outcome.market, scenario),
        *levers.expert_settings(page.view),
        *papers,
        content.following("refit", refit),
    )
