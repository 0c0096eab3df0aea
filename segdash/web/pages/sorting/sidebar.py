"""The controls of a sorting scenario."""

from dash.development.base_component import Component

from segdash.models.sorting import MOVE_RATE, published_responses
from segdash.models.sorting.identification import NOT_IDENTIFIED
from segdash.models.sorting.starting_city import sources
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.sorting import SortingOutcome, SortingScenario
from segdash.scenarios.sorting.scenario import group_keys, metros_of
from segdash.web.components import content, controls
from segdash.web.pages import PageRequest
from segdash.wording.names import group_name
from segdash.wording.numbers import signed
from segdash.wording.sorting import verdict
from segdash.wording.sorting.cautions import how_it_works

PATH = "/city/sorting"


def sidebar(
    request: PageRequest[SortingScenario], outcome: SortingOutcome
) -> list[Component | None]:
    scenario, city = outcome.scenario, outcome.city
    names = {key: verdict.titled(group) for key, group in group_keys(city.groups).items()}
    starts = {"today": "Start from today", "integrated": "Fully integrated"}
    readings = {"paper": "From today on", "revalue": "To today’s appeal too"}
    cost = controls.slider(
        "cost",
        "Moving costs",
        scenario.cost,
        span=(0, 1.5),
        step=0.01,
        scale=100,
        unit="% of today’s",
        mark=(1, city.origin),
    )
    presets: dict[str, dict[str, object]] = {
        "No moving costs": {"cost": 0},
        "Everyone race-blind": {"blind": tuple(names)},
        "No moving costs, and race-blind": {"cost": 0, "blind": tuple(names)},
        "Start from full integration": {"start": "integrated"},
    }
    plain, placed = scenario.unchanged(), city.units.placed.any()
    shown = controls.menu("show", "Map", scenario.show or next(iter(names)), names)
    return [
        *_place(request, outcome),
        controls.section("Moving", cost, controls.choice("start", "Start", scenario.start, starts)),
        controls.section(
            "Who is race-blind",
            controls.switches("blind", "Race-blind groups", scenario.blind, names),
            content.caption("This, and any changed response, applies:"),
            controls.choice(
                "reading",
                "A change applies",
                "revalue" if outcome.what_if.revalue else "paper",
                readings,
            ),
        ),
        _responses(outcome),
        controls.more(
            "The map and the years ahead" if placed else "The years ahead",
            shown if placed else None,
            controls.slider(
                "years",
                "Look ahead",
                scenario.years,
                span=(1, 50),
                step=1,
                unit="years",
                mark=(20, "usual"),
            ),
            *_calibration(outcome),
        ),
        controls.more(
            "How this works", *map(content.caption, how_it_works(city.moving_cost.mean()))
        ),
        controls.actions(
            request.link(PATH, plain),
            {title: request.link(PATH, plain.updated(**own)) for title, own in presets.items()},
        ),
    ]


def _place(
    request: PageRequest[SortingScenario], outcome: SortingOutcome
) -> list[Component | None]:
    scenario = outcome.scenario
    kinds = {kind: kind.capitalize() for kind in sources(request.dataset)}
    metros = {name: name for name in sorted(metros_of(request.dataset, scenario.source))}
    # Other data may have other groups.
    grouped = ["blind", "show", *_response_keys(outcome)]
    settings = [*grouped, "metro", "responses", "strength", "move-rate", "baseline", "reading"]
    source = controls.choice(
        "source", "Data", scenario.source, kinds, clears=settings, rebuilds=True
    )
    metro = controls.menu("metro", "Metro", scenario.metro, metros, clears=grouped, rebuilds=True)
    return [source if len(kinds) > 1 else None, metro if metros else None]


def _response_keys(outcome: SortingOutcome) -> list[str]:
    keys = list(group_keys(outcome.city.groups))
    return [f"response-{group}-{share}" for group in keys for share in keys[1:]]


def _origins(outcome: SortingOutcome) -> dict[str, str]:
    """Where the responses may come from."""
    city, origins = outcome.city, {}
    if city.origin == "estimated":
        origins = {"estimated": "One-period", "accumulated": "Accumulated"}
    if outcome.unidentified:
        del origins["accumulated"]
    if published_responses(city.groups):
        # Beside a city's own estimates, a fourth choice would not fit, and is not needed.
        if outcome.scenario.v != FIRST_VERSION and (city.borrowed or not origins):
            origins.pop("accumulated", None)
            origins["history"] = "History"
        origins["published"] = "2019 paper"
    return origins


def _origin(outcome: SortingOutcome) -> str:
    """That which was chosen, even where a strength has since been set by hand."""
    scenario = outcome.scenario
    if outcome.city.borrowed and scenario.v != FIRST_VERSION:
        return scenario.responses or "history"
    return outcome.city.responses_origin


def _responses(outcome: SortingOutcome) -> Component:
    city, keys = outcome.city, group_keys(outcome.city.groups)
    choice = controls.choice(
        "responses",
        "Responses",
        _origin(outcome),
        origins := _origins(outcome),
        clears=[*_response_keys(outcome), "strength"],
        rebuilds=True,
    )
    rows = [
        controls.more(
            f"{verdict.titled(group)} residents’ responses",
            *(_response(outcome, key, share) for share in list(keys)[1:]),
            opened=any(pair.startswith(f"{key}-") for pair in outcome.scenario.response),
        )
        for key, group in keys.items()
    ]
    usual = outcome.scenario.updated(strength=None).city(outcome.dataset)
    strength = controls.slider(
        "strength",
        "Suppose they are really",
        city.strength,
        span=(0, 1.5),
        step=0.01,
        scale=100,
        unit="% of the paper’s",
        mark=(usual.strength, "history" if usual.responses_origin == "history" else "borrowed"),
    )
    return controls.section(
        "Responses to neighbors",
        choice if len(origins) > 1 else None,
        strength if city.borrowed else None,
        *rows,
    )


def _response(outcome: SortingOutcome, group: str, share: str) -> Component:
    city, names = outcome.city, group_keys(outcome.city.groups)
    pair = names[group], names[share]
    effect = city.responses[pair]
    hint = f"In place of {group_name(city.groups[0])[:24]} neighbors."
    if pair[1] in city.responses.unidentified:
        mark, hint = (0.0, "assumed"), f"{hint} Not identified by these flows."
    else:
        low, high = map(signed, effect.interval())
        mark = effect.beta, "borrowed" if city.borrowed else "estimated"
        hint += f" 95% interval {low} to {high}."
    if outcome.accumulated and city.responses_origin == "estimated":
        hint += f" Accumulated: {signed(outcome.accumulated.responses[pair].beta)}."
    elif outcome.unidentified and not city.responses.unidentified:
        hint += f" Accumulated: {NOT_IDENTIFIED}."
    blind = group in outcome.scenario.blind
    return controls.slider(
        f"response-{group}-{share}",
        f"{verdict.titled(pair[0])}, to the {group_name(pair[1])[:24]} share",
        0 if blind else outcome.scenario.response.get(f"{group}-{share}", mark[0]),
        span=(-12, 12),
        step=0.01,
        unit="% per point",
        mark=mark,
        hint=hint,
        disabled=blind,
    )


def _calibration(outcome: SortingOutcome) -> list[Component]:
    scenario = outcome.scenario
    if scenario.source in (None, "flows"):
        return []
    rate = controls.slider(
        "move-rate",
        "Move rate",
        scenario.move_rate or MOVE_RATE,
        span=(0.01, 0.5),
        step=0.01,
        scale=100,
        unit="% a year",
        mark=(MOVE_RATE, "assumed"),
    )
    baselines = {"rest": "At rest", "trend": "Observed trend"}
    has_past = len(getattr(outcome.dataset, str(scenario.source)).years) > 1
    return [
        rate,
        *[controls.choice("baseline", "Baseline", scenario.baseline, baselines)] * has_past,
    ]
