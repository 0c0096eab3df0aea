"""One school with white, Black and Hispanic students as three groups, live."""

from dataclasses import replace

from dash.development.base_component import Component

from segdash.arrays import Shares
from segdash.figures.three_groups import NAMES, portrait_figure, shares_figure, surface_figure
from segdash.scenarios.schools.three_groups import (
    GROUPS,
    RESPONSE_KEYS,
    ThreeGroupOutcome,
    ThreeGroups,
    evaluate_three_groups,
    observed_shares,
)
from segdash.web.components import content, controls, levers
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.schools.shared_controls import school_choices, school_picker, year_menu
from segdash.web.summary import Change, Chart, Summary, Tile, chosen
from segdash.wording.names import capital, group_name, three_group_name
from segdash.wording.numbers import counted, percent, signed
from segdash.wording.schools.responses import basis_notes
from segdash.wording.urgency import Caution

_PATH = "/schools/three-groups"
_NOTES = (
    "The third group is everyone who is neither Black nor Hispanic. The paper calls it white.",
    Caution(
        "This is the 2012 paper’s model, with the rest of the city held still: not a forecast."
    ),
)


def layout(request: PageRequest[ThreeGroups]) -> Component:
    scenario = request.scenario
    outcome = evaluate_three_groups(request.dataset, scenario)
    draws = [
        levers.draw(
            f"draw-{group}",
            f"Draw of {three_group_name(group)} families",
            getattr(scenario, f"draw_{group}"),
        )
        for group in GROUPS
    ]
    blind = scenario.unchanged().updated(response=dict.fromkeys(RESPONSE_KEYS, 0))
    presets = {
        "A magnet draws 30% more white, Asian and other families": scenario.unchanged().updated(
            draw_white=0.3
        ),
        "No group responds to the mix": blind,
    }
    sidebar = [
        school_picker(request),
        year_menu(outcome.panel, scenario.year or 0),
        controls.section("Change what draws families", *draws),
        _responses(outcome),
        controls.more(
            "Turnover and the years ahead",
            levers.turnover(scenario.turnover, 1 / 6),
            levers.horizon(scenario.years, 15),
        ),
        controls.actions(
            request.link(_PATH, scenario.unchanged()),
            {title: request.link(_PATH, each) for title, each in presets.items()},
        ),
    ]
    charts = ["curve", "trajectory", *(f"surface-{name.lower()}" for name in NAMES)]
    return content.explorer(sidebar, [content.chart(name, caption="") for name in charts])


def _responses(outcome: ThreeGroupOutcome) -> Component:
    basis = outcome.basis
    keys = [f"response-{key}" for key in RESPONSE_KEYS]
    sliders = [
        controls.slider(
            key,
            _response_label(key),
            value,
            span=(-12, 12),
            step=0.05,
            unit="% per point",
            mark=(usual, "borrowed" if basis.origin == "published" else basis.origin),
        )
        for key, value, usual in zip(
            keys, outcome.responses.ravel(), basis.responses.slopes.ravel(), strict=True
        )
    ]
    failed = outcome.scenario.responses == "estimated" and basis.origin == "published"
    own = "No estimate: borrowed" if failed else "Estimated here"
    sources = {"estimated": own, "published": "Published"}
    source = controls.choice(
        "responses", "Responses", outcome.scenario.responses, sources, clears=keys
    )
    return controls.section("Families’ responses", source, *sliders)


def _response_label(key: str) -> str:
    _, group, _, share = key.split("-")
    return f"{capital(three_group_name(group))}, to the {group_name(share)} share"


def _mix(shares: Shares) -> str:
    return f"{percent(shares[0])} Black and {percent(shares[1])} Hispanic"


def _finding(asked: ThreeGroups, outcome: ThreeGroupOutcome) -> Summary:
    panel, path, baseline = outcome.panel, outcome.path, outcome.baseline.path
    first = asked.year or 0
    last = first + asked.years
    kinds = outcome.fixed_points.kind.tolist()
    stable = kinds.count("stable")
    found = (
        f"{counted(kinds.count('tipping'), 'tipping point')} and "
        f"{counted(stable, 'point')} at which to settle"
    )
    ending, usual = _mix(path[:, -1]), _mix(baseline[:, -1])
    change = f"With your changes the model has it {ending} by {last}, instead of {usual}."
    rest = f"the other {percent(max(1 - path[:, 0].sum(), 0))} are {three_group_name('white')}"
    seen = observed_shares(panel)[:, :, outcome.position]
    ends = {"Today": path[:, 0], f"{last}, no change": baseline[:, -1]}
    tiles = [Tile(label, *_tile_words(shares)) for label, shares in ends.items()]
    if ending != usual:
        tiles.append(Tile(f"{last}, your changes", *_tile_words(path[:, -1]), yours=True))
    return Summary(
        f"{panel.units.names[outcome.position]} is {_mix(path[:, 0])}; {rest}.",
        change if ending != usual else f"The model has it {ending} by {last}.",
        tiles=tiles,
        charts=[
            Chart(
                "curve",
                f"By the paper’s model it has {found}",
                portrait_figure(outcome.surface, outcome.fixed_points, baseline, path),
            ),
            Chart(
                "trajectory",
                f"By {last}: {ending}",
                shares_figure(panel.years, seen, first, baseline, path),
            ),
        ],
    )


def _tile_words(shares: Shares) -> tuple[str, str]:
    return f"{percent(shares[0])} Black", f"and {percent(shares[1])} Hispanic"


def _changes(asked: ThreeGroups) -> list[Change]:
    draws = {group: getattr(asked, f"draw_{group}") for group in GROUPS}
    words = {
        f"draw_{group}": f"{abs(draw):.0%} {'more' if draw > 0 else 'fewer'} "
        f"{three_group_name(group)} families"
        for group, draw in draws.items()
    }
    words["turnover"] = f"{asked.turnover:.0%} of students are new each year"
    responses = {f"response-{key}": value for key, value in asked.response.items()}
    return chosen(asked, words) + [
        Change(f"{_response_label(key)}: a response of {signed(value)}", (key,))
        for key, value in responses.items()
    ]


def summary(request: PageRequest[ThreeGroups]) -> Summary:
    outcome = evaluate_three_groups(request.dataset, request.scenario)
    found, notes = _finding(request.scenario, outcome), [*basis_notes(outcome.basis), *_NOTES]
    surfaces = [
        Chart(
            f"surface-{name.lower()}",
            f"The {name} share rises where its surface is above the gray plane",
            surface_figure(outcome.surface, which),
        )
        for which, name in enumerate(NAMES)
    ]
    return replace(
        found,
        caution=content.cautions_among(notes),
        changes=_changes(request.scenario),
        charts=[*found.charts, *surfaces],
        origins=[outcome.basis.label],
        assumptions=notes,
    )


def live(request: PageRequest[ThreeGroups]) -> Updates:
    outcome = evaluate_three_groups(request.dataset, request.scenario)
    return content.show_finding(_finding(request.scenario, outcome))


def settled(request: PageRequest[ThreeGroups]) -> Updates:
    return content.show_summary(request, summary(request))


PAGE = Page(
    path=_PATH,
    title="One school with three groups",
    under="/city",
    order=43,
    family="schools",
    scenario=ThreeGroups,
    layout=layout,
    summary=summary,
    live=live,
    settled=settled,
    choices=school_choices,
    section="Research",
    needs=("Black and Hispanic students",),
)
