"""The controls of a tract's scenario."""

from dash import html
from dash.development.base_component import Component

from segdash.models.tracts import Variant
from segdash.scenarios.mixes import counts_by_group
from segdash.scenarios.tracts import TractOutcome, TractScenario, evaluate_tract
from segdash.scenarios.tracts.places import named_units, open_metros
from segdash.web.components import content, controls, levers
from segdash.web.components.parts_bar import mix_parts, parts_bar
from segdash.web.components.units import unit_choices
from segdash.web.pages import PageRequest
from segdash.web.pages.ahead import Ahead
from segdash.wording.names import capital, group_names, unit_size
from segdash.wording.tracts.paper_terms import WEIGHTS

PATH = "/neighborhoods"


def sidebar(page: Ahead) -> list[Component | None]:
    view, outcome = page.view, page.view.outcome
    choices = tract_choices(page.request, "unit", "")
    return [
        metro_menu(outcome),
        controls.search_box(
            "unit", "Tract", outcome.scenario.unit, choices, name="picker", clears=["year"]
        ),
        _profile(outcome),
        levers.draws(view, "Change in who moves in"),
        _at_once(outcome),
        levers.responses(view, _model(page)),
        page.footer(_advanced(page)),
    ]


def about(outcome: TractOutcome) -> str:
    year = outcome.place.year
    size, of_the_pair = unit_size(outcome.panel, year, outcome.scenario.unit or "")
    return f"{size} in {year}{of_the_pair}"


def _profile(outcome: TractOutcome) -> Component:
    place = outcome.place
    counts = counts_by_group(place.panel, place.year, place.city.positions[[outcome.unit]])
    return content.following("profile", [html.P(about(outcome)), parts_bar(mix_parts(counts))])


def tract_choices(
    request: PageRequest[TractScenario], key: str, typed: str
) -> list[dict[str, str]]:
    """The metro's tracts or, if none of them matches, those of every metro."""
    outcome, chosen = evaluate_tract(request.dataset, request.scenario), request.scenario.unit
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


def _at_once(outcome: TractOutcome) -> Component:
    scenario, group = outcome.scenario, group_names(outcome.panel)[1]
    return controls.section(
        "What changes at once",
        controls.slider(
            "households",
            f"{capital(group)} households added",
            scenario.households,
            span=(0, 1000),
            step=1,
        ),
        controls.slider(
            "integration",
            "Other tracts move toward an even mix",
            scenario.integration,
            span=(0, 1),
            step=0.01,
            scale=100,
            suffix="%",
        ),
    )


def _model(page: Ahead) -> Component | None:
    scenario = page.view.outcome.scenario
    paper = "published" if scenario.responses == "published" else "estimated"
    if not scenario.offers.history:
        return None
    return levers.model_choice(page.view, {paper: "2016 paper"})


def _advanced(page: Ahead) -> Component:
    outcome, scenario = page.view.outcome, page.view.outcome.scenario
    paths = {"curve": "Its own curve", "paper": "All tracts at once"}
    chosen = "curve" if outcome.follows_its_curve else "paper"
    return controls.more(
        "Advanced",
        census_menu(outcome),
        *levers.expert_settings(page.view),
        None if page.view.model else controls.menu("dynamics", "The path follows", chosen, paths),
        controls.section("Blair’s point", *measure_choices(scenario)),
        opened=scenario.variant != Variant(),
    )
