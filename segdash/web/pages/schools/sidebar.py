"""The controls of a school's scenario."""

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.schools import Outcome, Scenario
from segdash.scenarios.schools.amenities import AmenityLever, amenity_levers
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.web.components import content, controls, levers
from segdash.web.pages import Visit
from segdash.web.pages.schools.policies import policy_levers
from segdash.web.pages.schools.shared_controls import (
    form_choice,
    market_menu,
    responses_choice,
    school_picker,
    year_menu,
)
from segdash.web.pages.schools.surroundings import profile
from segdash.wording.names import INDEX_NAMES, group_names
from segdash.wording.numbers import signed
from segdash.wording.schools.levers import amenity_caution
from segdash.wording.schools.presets import presets

_UNITS = {
    "share": ("change, points", 100),
    "per_student": ("change per 100 students", 100),
    "number": ("change", 1),
}


def sidebar(visit: Visit[Scenario], outcome: Outcome) -> list[Component]:
    ready = {title: visit.link("/schools", preset) for title, preset in presets(outcome).items()}
    return [
        school_picker(visit),
        profile(visit, outcome),
        _this_school(outcome),
        _responses(outcome),
        policy_levers(visit, outcome),
        _over_time(outcome),
        controls.actions(visit.link("/schools", outcome.scenario.unchanged()), ready),
    ]


def _this_school(outcome: Outcome) -> Component:
    scenario = outcome.scenario
    draws = [
        levers.draw(key, f"Draw of {group} families", value)
        for key, group, value in zip(
            ("draw-white", "draw-minority"),
            group_names(outcome.panel),
            (scenario.draw_white, scenario.draw_minority),
            strict=True,
        )
    ]
    offered = amenity_levers(outcome.market.file, scenario.own_amenities)
    amenities = [_amenity(outcome, lever) for lever in offered.values()]
    scopes = {"school": "This school", "district": "Its district", "city": "The city"}
    return controls.section(
        "Change what draws families",
        controls.choice("scope", "Applies to", scenario.scope, scopes),
        *draws,
        amenities[0],
        controls.more(
            "More amenities",
            content.caption("Under each: 95% intervals for the change in demand per unit."),
            *amenities[1:],
            opened=bool(scenario.amenity.keys() - {"teachers"}),
        ),
    )


def _amenity(outcome: Outcome, lever: AmenityLever) -> Component:
    amenity = lever.amenity
    unit, scale = _UNITS[amenity.scale]
    effects = ", ".join(
        "{} {} to {}%".format(group, *(signed(end * 100 / scale, 1) for end in effect.interval()))
        for group, effect in zip(group_names(outcome.panel), lever.effects, strict=True)
    )
    origin = "Estimated" if lever.origin == "estimated" else "Borrowed"
    meaning = "The change in each group’s demand per unit of this slider: 95% intervals"
    caution = amenity_caution(lever)
    hint = [
        html.Span(f"{origin} effect: {effects}. ", title=meaning),
        html.Strong(caution) if caution else None,
    ]
    return controls.slider(
        f"amenity-{amenity.key}",
        amenity.label,
        outcome.scenario.amenity.get(amenity.key, 0.0),
        span=(-lever.reach, lever.reach),
        step=lever.step,
        scale=scale,
        unit=unit,
        mark=(0, "today"),
        hint=hint,
    )


def _responses(outcome: Outcome) -> Component:
    basis, labels = (
        outcome.basis,
        [f"{name.capitalize()} families" for name in group_names(outcome.panel)],
    )
    responses = basis.averages + outcome.response_change
    if isinstance(outcome, HistoryOutcome):
        gap, tipping = outcome.basis.gap, outcome.tipping_gap
        sliders = levers.history_responses(labels, responses, gap, tipping)
    else:
        origin = "borrowed" if basis.origin == "published" else basis.origin
        sliders = [
            levers.response(key, label, value, (usual, origin))
            for key, label, value, usual in zip(
                levers.RESPONSE_KEYS, labels, responses, basis.averages, strict=True
            )
        ]
    meanings = {"estimate": "Our estimate is off", "change": "Families change"}
    return controls.section(
        f"Response to the {group_names(outcome.panel)[1]} share",
        responses_choice(outcome.scenario, basis),
        *sliders,
        controls.choice("meaning", "Suppose that", outcome.meaning, meanings),
    )


def _over_time(outcome: Outcome) -> Component:
    scenario = outcome.scenario
    dynamics = {"projection": "Projection", "paper": "The paper’s"}
    papers = [
        controls.choice("dynamics", "Dynamics", scenario.dynamics, dynamics, clears=["turnover"]),
        form_choice(scenario),
    ]
    return controls.more(
        "The year, the model and the years ahead",
        year_menu(outcome.panel, outcome.year),
        *market_menu(outcome.market, outcome.scenario),
        levers.turnover(outcome.turnover, outcome.usual_turnover),
        levers.horizon(scenario.years, 15),
        *([] if isinstance(outcome, HistoryOutcome) else papers),
        controls.menu("index", "Index", scenario.index, INDEX_NAMES),
    )
