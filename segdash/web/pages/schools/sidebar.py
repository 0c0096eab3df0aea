"""The controls of a school's scenario."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.datasets import Panel
from segdash.scenarios.schools import Outcome, Scenario
from segdash.scenarios.schools.amenities import AmenityLever, amenity_levers
from segdash.scenarios.schools.presets import presets
from segdash.scenarios.schools.scenario import Setting
from segdash.scenarios.wording import INDEX_NAMES, group_names, signed
from segdash.web.components import controls
from segdash.web.components.units import unit_choices
from segdash.web.page import Visit

_UNITS = {
    "share": ("change, points", 100),
    "per_pupil": ("change per 100 pupils", 100),
    "number": ("change", 1),
}
_RESPONSE_KEYS = ("response-white", "response-minority")


def sidebar(visit: Visit[Scenario], outcome: Outcome) -> list[Component]:
    ready = {title: visit.link("/schools", preset) for title, preset in presets(outcome).items()}
    return [
        school_picker(visit),
        year_menu(outcome.panel, outcome.year),
        _this_school(outcome),
        _responses(outcome),
        _over_time(outcome),
        controls.actions(visit.link("/schools", outcome.scenario.unchanged()), ready),
    ]


def school_choices(visit: Visit[Any], key: str, typed: str) -> list[dict[str, str]]:
    return unit_choices(
        visit.dataset.require("schools").units, typed, visit.scenario.query().get(key)
    )


def school_picker(visit: Visit[Any]) -> Component:
    choices = school_choices(visit, "unit", "")
    return controls.search_box("unit", "School", visit.scenario.unit, choices, name="picker")


def year_menu(panel: Panel, year: int) -> Component:
    years = {each: f"{each}–{(each + 1) % 100:02d}" for each in reversed(panel.years)}
    return controls.menu("year", "School year", year, years)


def responses_choice(setting: Setting) -> Component:
    sources = {"estimated": "Estimated here", "published": "Published"}
    sources.setdefault(setting.responses, "Assumed")
    return controls.choice(
        "responses", "Responses", setting.responses, sources, clears=_RESPONSE_KEYS, rebuilds=True
    )


def _this_school(outcome: Outcome) -> Component:
    scenario = outcome.scenario
    draws = [
        controls.slider(
            key,
            f"Draw of {group} families",
            value,
            span=(-0.9, 2),
            step=0.01,
            scale=100,
            unit="% change",
            mark=(0, "today"),
        )
        for key, group, value in zip(
            ("draw-white", "draw-minority"),
            group_names(outcome.panel),
            (scenario.draw_white, scenario.draw_minority),
            strict=True,
        )
    ]
    levers = amenity_levers(outcome.panel, scenario.responses == "estimated")
    amenities = [_amenity(outcome, lever) for lever in levers.values()]
    scopes = {"school": "This school", "district": "Its district", "city": "The city"}
    return controls.section(
        "Change what draws families",
        controls.choice("scope", "Applies to", scenario.scope, scopes),
        *draws,
        controls.more(f"Amenities ({len(amenities)})", *amenities, opened=bool(scenario.amenity)),
    )


def _amenity(outcome: Outcome, lever: AmenityLever) -> Component:
    amenity = lever.amenity
    unit, scale = _UNITS[amenity.scale]
    effects = "; ".join(
        "{} {} to {}".format(
            group, *(signed(end * 100 / scale, 1) + "%" for end in effect.interval())
        )
        for group, effect in zip(group_names(outcome.panel), lever.effects, strict=True)
    )
    origin = "Estimated here" if lever.origin == "estimated" else "Borrowed"
    hint = [
        f"{origin}. One more changes demand by: {effects} (95% intervals). ",
        html.Strong(lever.caution) if lever.caution else None,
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
    basis = outcome.basis
    origin = "borrowed" if basis.origin == "published" else basis.origin
    sliders = [
        controls.slider(
            key,
            f"{group.capitalize()} families",
            start + change,
            span=(-12, 12),
            step=0.05,
            unit="% of demand per point",
            mark=(start, origin),
        )
        for key, group, start, change in zip(
            _RESPONSE_KEYS,
            group_names(outcome.panel),
            basis.averages,
            outcome.response_change,
            strict=True,
        )
    ]
    meanings = {"estimate": "The estimate differs", "change": "Families change"}
    return controls.section(
        f"Response to the {group_names(outcome.panel)[1]} share",
        responses_choice(outcome.scenario),
        *sliders,
        controls.choice("meaning", "Suppose that", outcome.meaning, meanings),
    )


def _over_time(outcome: Outcome) -> Component:
    scenario = outcome.scenario
    dynamics = {"projection": "Projection", "paper": "The paper’s"}
    return controls.more(
        "Turnover and the years ahead",
        controls.choice("dynamics", "Dynamics", scenario.dynamics, dynamics, clears=["turnover"]),
        controls.slider(
            "turnover",
            "Turnover",
            outcome.turnover,
            span=(0, 1),
            step=0.01,
            scale=100,
            unit="% who choose anew each year",
            mark=(outcome.baseline.turnover, "assumed"),
        ),
        controls.slider(
            "years",
            "Look ahead",
            scenario.years,
            span=(1, 40),
            step=1,
            unit="years",
            mark=(15, "usual"),
        ),
        controls.menu("index", "Index", scenario.index, INDEX_NAMES),
    )
