"""The controls of a tract's scenario."""

from dash.development.base_component import Component

from segdash.models.tracts import Variant
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.tracts import TractOutcome, TractScenario, evaluate_tract
from segdash.scenarios.tracts.history_outcome import HistoryTractOutcome
from segdash.scenarios.tracts.places import named_units, open_metros
from segdash.scenarios.tracts.scenario import USUAL_TURNOVER, USUAL_YEARS
from segdash.web.components import content, controls, levers
from segdash.web.components.units import unit_choices
from segdash.web.pages import Visit
from segdash.wording.names import INDEX_NAMES, capital, group_names
from segdash.wording.tracts.paper_terms import WEIGHTS
from segdash.wording.tracts.presets import presets
from segdash.wording.tracts.thresholds import Thresholds, thresholds

PATH = "/neighborhoods"


def _how_it_works(names: Thresholds) -> list[str]:
    return [
        "Residents choose among the metro’s tracts. The exit curve is the part of the first group "
        "who would choose elsewhere after a loss of appeal τ, in log odds (Blair 2016, eq. 11 to "
        "14). The model samples tastes afresh, so its height is no moving rate: only its steepest "
        "point, τ*, matters. Other tracts count by their residents (eq. 13), or else equally.",
        f"▲ {capital(names.blairs)}: the share that brings that loss. It is s + τ* / g by the "
        "linear method (eq. 16), where g is the second group’s response less the first’s. The "
        "inverse method reads it from a fitted curve (eq. 18).",
        f"○ The {names.crossing} is another idea: where S(s), the share that the tract would draw "
        "next, crosses the diagonal from below. A tract drifts away from it on either side.",
    ]


def sidebar(visit: Visit[TractScenario], outcome: TractOutcome) -> list[Component | None]:
    ready = {title: visit.link(PATH, preset) for title, preset in presets(outcome).items()}
    scenario, choices = outcome.scenario, tract_choices(visit, "unit", "")
    return [
        metro_menu(outcome),
        controls.search_box("unit", "Tract", scenario.unit, choices, name="picker"),
        _this_tract(outcome),
        _responses(outcome),
        _around_it(outcome),
        _settings(outcome),
        controls.more("How this works", *map(content.caption, _how_it_works(thresholds(scenario)))),
        controls.actions(visit.link(PATH, scenario.unchanged()), ready),
    ]


def tract_choices(visit: Visit[TractScenario], key: str, typed: str) -> list[dict[str, str]]:
    """The metro's tracts or, if none of them matches, those of every metro."""
    outcome, chosen = evaluate_tract(visit.dataset, visit.scenario), visit.scenario.unit
    if unit_choices(outcome.place.units, typed, None):
        return unit_choices(outcome.place.units, typed, chosen)
    return unit_choices(named_units(outcome.panel), typed, chosen)


def metro_menu(outcome: TractOutcome) -> Component | None:
    metros = {name: name for name in open_metros(outcome.panel)}
    if len(metros) < 2:
        return None
    clears = ["unit", *levers.RESPONSE_KEYS]
    return controls.menu("metro", "Metro", outcome.scenario.metro, metros, clears=clears)


def census_menu(outcome: TractOutcome) -> Component | None:
    years = {year: str(year) for year in reversed(outcome.panel.years)}
    return controls.menu("year", "Census", outcome.place.year, years) if len(years) > 1 else None


def measure_choices(scenario: TractScenario) -> list[Component]:
    methods = {"inverse": "Inverse", "linear": "Linear"}
    sizes = {"actual": "As in the paper", "adjusted": "Size-adjusted"}
    return [
        controls.choice("method", "Method", scenario.method, methods),
        controls.choice("size", "Tracts’ size", scenario.size, sizes),
        controls.choice("weights", "Other tracts count", scenario.weights, WEIGHTS),
    ]


def _around_it(outcome: TractOutcome) -> Component:
    return controls.section(
        "Where else residents could go",
        controls.slider(
            "integration",
            "The rest of the metro",
            outcome.scenario.integration,
            span=(0, 1),
            step=0.01,
            scale=100,
            unit="% of the way to even",
            mark=(0, "today"),
        ),
    )


def _this_tract(outcome: TractOutcome) -> Component:
    scenario, groups = outcome.scenario, group_names(outcome.panel)
    draws = {"draw-white": scenario.draw_white, "draw-minority": scenario.draw_minority}
    return controls.section(
        "This tract’s amenities and newcomers",
        *(
            levers.draw(key, f"Draw of {group} residents", value)
            for (key, value), group in zip(draws.items(), groups, strict=True)
        ),
        controls.slider(
            "households",
            f"{groups[1].capitalize()} households",
            scenario.households,
            span=(0, 1000),
            step=1,
            unit="move in",
            mark=(0, "none"),
        ),
    )


def _responses(outcome: TractOutcome) -> Component:
    groups = group_names(outcome.panel)
    labels = [f"{group.capitalize()} residents" for group in groups]
    if isinstance(outcome, HistoryTractOutcome):
        gap, tipping = outcome.basis.gap, outcome.tipping_gap
        sliders = levers.history_responses(labels, outcome.responses, gap, tipping)
    else:
        sliders = [
            levers.response(key, label, value, (usual, "assumed"))
            for key, label, value, usual in zip(
                levers.RESPONSE_KEYS,
                labels,
                outcome.responses,
                outcome.usual_responses,
                strict=True,
            )
        ]
    scenario = outcome.scenario
    paper = "published" if scenario.responses == "published" else "estimated"
    meanings = {"estimate": "Our estimate is off", "change": "Residents change"}
    return controls.section(
        f"Response to the {groups[1]} share",
        None if scenario.v == FIRST_VERSION else levers.source(scenario, {paper: "2016 paper"}),
        *sliders,
        controls.choice("meaning", "Suppose that", outcome.meaning, meanings),
    )


def _settings(outcome: TractOutcome) -> Component:
    scenario = outcome.scenario
    return controls.more(
        "The census, measure and years ahead",
        census_menu(outcome),
        *measure_choices(scenario),
        levers.turnover(scenario.turnover, USUAL_TURNOVER),
        levers.horizon(scenario.years, USUAL_YEARS),
        controls.menu("index", "Index", scenario.index, INDEX_NAMES),
        opened=scenario.variant != Variant(),
    )
