"""The controls of a sorting scenario."""

from collections.abc import Sized

from dash import html
from dash.development.base_component import Component

from segdash.models.sorting import MOVE_RATE, published_responses
from segdash.models.sorting.starting_city import sources
from segdash.scenarios.sorting import SortingOutcome, SortingScenario
from segdash.scenarios.sorting.scenario import group_keys, metros_of
from segdash.web.components import content, controls
from segdash.web.pages import PageRequest
from segdash.wording.names import group_name
from segdash.wording.numbers import signed
from segdash.wording.sorting import verdict
from segdash.wording.sorting.cautions import how_it_works

PATH = "/city/sorting"
_ORIGIN_HINTS = {
    "estimated": "An immediate response shows in the very next moves.",
    "accumulated": "A long-run response adds the effects that build up later.",
    "history": "“History” weakens the paper’s responses to fit how places have changed.",
    "published": "The paper’s are those of Bay Area homeowners.",
}


def with_rows(chart: Component, rows: Sized) -> Component:
    """A chart that is as tall as its named rows need."""
    return html.Div(chart, className="by-rows", style={"--rows": len(rows)})


def sidebar(
    request: PageRequest[SortingScenario], outcome: SortingOutcome
) -> list[Component | None]:
    scenario, city = outcome.scenario, outcome.city
    names = {key: verdict.titled(group) for key, group in group_keys(city.groups).items()}
    mix, today = verdict.mix(outcome), verdict.today(outcome)
    starts = {"today": f"Start from {today}", "integrated": "From an even mix"}
    readings = {"paper": "Only future changes", "revalue": f"{today.capitalize()}’s mix too"}
    cost = controls.slider(
        "cost",
        "Moving costs",
        scenario.cost,
        span=(0, 1.5),
        step=0.01,
        scale=100,
        unit=f"% of {today}’s",
        mark=(1, today),
        hint="A small change in cost makes a large change in how many people move.",
    )
    presets: dict[str, dict[str, object]] = {
        "No moving costs": {"cost": 0},
        f"Everyone ignores {mix}": {"blind": tuple(names), "reading": "revalue"},
        "Both of those": {"cost": 0, "blind": tuple(names), "reading": "revalue"},
        "Start from full integration": {"start": "integrated"},
    }
    plain, placed = scenario.unchanged(), city.units.placed.any()
    shown = controls.menu("show", "Group on the map", scenario.show or next(iter(names)), names)
    return [
        *_place(request, outcome),
        controls.section("Moving", cost, controls.choice("start", "Start", scenario.start, starts)),
        controls.section(
            f"Who ignores {mix} when moving",
            controls.switches("blind", f"Groups that ignore {mix}", scenario.blind, names),
            content.caption("What do they ignore?"),
            controls.choice(
                "reading",
                "What they ignore",
                "revalue" if outcome.what_if.revalue else "paper",
                readings,
                hint=f"If only future changes, each place keeps the appeal that {today}’s mix "
                "gives it. This choice also governs any response that you set.",
            ),
        ),
        controls.slider("years", "Look ahead", scenario.years, span=(1, 50), step=1, unit="years"),
        _responses(outcome),
        shown if placed else None,
        controls.more("Advanced", *assumed) if (assumed := _calibration(outcome)) else None,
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
    kinds = {
        kind: "Moves" if kind == "flows" else kind.capitalize() for kind in sources(request.dataset)
    }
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
        origins = {"estimated": "Immediate", "accumulated": "Long-run"}
    if outcome.unidentified:
        del origins["accumulated"]
    if published_responses(city.groups):
        # Beside a city's own estimates, a fourth choice would not fit, and is not needed.
        if outcome.scenario.offers.history and (city.borrowed or not origins):
            origins.pop("accumulated", None)
            origins["history"] = "History"
        origins["published"] = "2019 paper"
    return origins


def _origin(outcome: SortingOutcome) -> str:
    """That which was chosen, even where a strength has since been set by hand."""
    scenario = outcome.scenario
    if outcome.city.borrowed and scenario.offers.history:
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
        hint=" ".join(_ORIGIN_HINTS[origin] for origin in origins),
    )
    rows = [
        controls.more(
            f"Responses of {verdict.residents(group)}",
            *(_response(outcome, key, share) for share in list(keys)[1:]),
            opened=any(pair.startswith(f"{key}-") for pair in outcome.scenario.response),
        )
        for key, group in keys.items()
    ]
    usual = outcome.scenario.updated(strength=None).city(outcome.dataset)
    strength = controls.slider(
        "strength",
        "Strength of the responses",
        city.strength,
        span=(0, 1.5),
        step=0.01,
        scale=100,
        unit="% of the paper’s",
        mark=(usual.strength, "history" if usual.responses_origin == "history" else "borrowed"),
    )
    only = (
        "immediate responses that the moves show" if "estimated" in origins else "responses below"
    )
    return controls.section(
        "Responses to neighbors",
        choice if len(origins) > 1 else content.caption(f"The model uses the {only}."),
        strength if city.borrowed else None,
        controls.more("Set each response", *rows, opened=bool(outcome.scenario.response)),
    )


def _response(outcome: SortingOutcome, group: str, share: str) -> Component:
    city, names = outcome.city, group_keys(outcome.city.groups)
    pair = names[group], names[share]
    effect = city.responses[pair]
    first = group_name(city.groups[0])[:24]
    hint = f"The change in arrivals when that share gains a point from the {first} share."
    if pair[1] in city.responses.unidentified:
        mark, hint = (0.0, "assumed"), f"{hint} These moves do not reveal it."
    elif city.borrowed:
        mark = effect.beta, "borrowed"
    else:
        low, high = map(signed, effect.interval())
        mark, hint = (effect.beta, "estimated"), f"{hint} It is very likely {low}% to {high}%."
    if outcome.accumulated and city.responses_origin == "estimated":
        hint += f" In the long run it is {signed(outcome.accumulated.responses[pair].beta)}%."
    elif outcome.unidentified and not city.responses.unidentified:
        hint += " These moves do not reveal its long-run size."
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
        "Residents who move",
        scenario.move_rate or MOVE_RATE,
        span=(0.01, 0.5),
        step=0.01,
        scale=100,
        unit="% a year",
        mark=(MOVE_RATE, "assumed"),
    )
    baselines = {"rest": "The city is at rest", "trend": "Its trend goes on"}
    has_past = len(getattr(outcome.dataset, str(scenario.source)).years) > 1
    baseline = controls.choice("baseline", "With no change", scenario.baseline, baselines)
    return [rate, baseline] if has_past else [rate]
