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
from segdash.web.pages.schools.shared_controls import (
    papers_names,
    school_choices,
    school_picker,
    year_menu,
)
from segdash.web.summary import Change, Chart, Summary, Tile, chosen
from segdash.wording.names import capital, group_name, three_group_name
from segdash.wording.numbers import counted, percent, signed
from segdash.wording.schools.responses import basis_notes
from segdash.wording.urgency import Caution

_PATH = "/schools/three-groups"
_KEYS = [f"response-{key}" for key in RESPONSE_KEYS]
_NOTES = (
    "The third group is everyone who is neither Black nor Hispanic. The paper calls it white.",
    Caution("This is not a forecast: the model lets no other school change."),
)
_STEADY = 0.03
"""A share that moves by less than this holds steady."""
_NEAR, _LONG_RUN = 0.1, 40


def layout(request: PageRequest[ThreeGroups]) -> Component:
    scenario = request.scenario
    outcome = evaluate_three_groups(request.dataset, scenario)
    draws = [
        levers.draw(
            f"draw-{group}",
            f"{capital(three_group_name(group))} families",
            getattr(scenario, f"draw_{group}"),
        )
        for group in GROUPS
    ]
    blind = scenario.unchanged().updated(response=dict.fromkeys(RESPONSE_KEYS, 0))
    magnet = scenario.unchanged().updated(draw_white=0.3)
    presets = {
        "A magnet draws 30% more white, Asian and other families": magnet,
        "No group responds to the mix": blind,
    }
    names = papers_names(outcome.scenario, outcome.basis)
    model = controls.choice("responses", "Model", scenario.responses, names, clears=_KEYS)
    sidebar = [
        school_picker(request),
        controls.section("Who applies", *draws),
        controls.section("Families’ responses", model),
        controls.more(
            "Advanced",
            year_menu(outcome.panel, scenario.year or 0),
            levers.horizon(scenario.years, 15),
            levers.turnover(scenario.turnover, 1 / 6),
            *_responses(outcome),
            opened=bool(scenario.response),
        ),
        controls.actions(
            request.link(_PATH, scenario.unchanged()),
            {title: request.link(_PATH, each) for title, each in presets.items()},
        ),
    ]
    charts = [content.chart(name, caption="", shape="large") for name in ("trajectory", "curve")]
    surfaces = [content.chart(f"surface-{name.lower()}", caption="") for name in NAMES]
    folded = controls.more("The paper’s figure: the two surfaces", content.row(*surfaces))
    return content.explorer(sidebar, [*charts, folded])


def _responses(outcome: ThreeGroupOutcome) -> list[Component]:
    basis = outcome.basis
    return [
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
            _KEYS, outcome.responses.ravel(), basis.responses.slopes.ravel(), strict=True
        )
    ]


def _response_label(key: str) -> str:
    _, group, _, share = key.split("-")
    return f"{capital(three_group_name(group))}, to the {group_name(share)} share"


def _mix(shares: Shares) -> str:
    return f"{percent(shares[0])} Black and {percent(shares[1])} Hispanic"


def _but_later(outcome: ThreeGroupOutcome) -> str:
    """A school leaves a tipping point slowly, so a steady start can hide a large move."""
    asked, points = outcome.scenario, outcome.fixed_points
    years = max(asked.years, _LONG_RUN)
    start, end = replace(outcome, scenario=asked.updated(years=years)).path.T[[0, -1]]
    most, clauses = int(abs(end - start).argmax()), []
    if (abs(points.shares.T - start).max(axis=1)[points.kind == "tipping"] < _NEAR).any():
        clauses.append("is beside a tipping point")
    if abs(end - start)[most] >= _NEAR:
        span = f"{percent(start[most])} {NAMES[most]} to {percent(end[most])}"
        clauses.append(f"would go from {span} by {(asked.year or 0) + years}")
    return f", but it {' and '.join(clauses)}" if clauses else ""


def _sentences(asked: ThreeGroups, outcome: ThreeGroupOutcome) -> tuple[str, str]:
    """The headline gives the one share that moves most, and the detail gives the whole mix."""
    name, first = outcome.panel.units.names[outcome.position], asked.year or 0
    start, end, usual = outcome.path[:, 0], outcome.path[:, -1], outcome.baseline.path[:, -1]
    last = first + asked.years
    detail = f"In {last} it would be {_mix(end)}, and the rest {three_group_name('white')}."
    if _mix(end) != _mix(usual):
        shown = [at for at in (0, 1) if percent(end[at]) != percent(usual[at])]
        most = max(shown, key=lambda at: abs(end[at] - usual[at]))
        return (
            f"With your changes, {name} would be {percent(end[most])} {NAMES[most]} in {last}, "
            f"instead of {percent(usual[most])}.",
            f"This is the 2012 paper’s model. {detail}",
        )
    most = int(abs(end - start).argmax())
    course = f"keep about the same mix from {first} to {last}{_but_later(outcome)}"
    if abs(end - start)[most] >= _STEADY:
        before, after = percent(start[most]), percent(end[most])
        course = f"go from {before} {NAMES[most]} in {first} to {after} in {last}"
    if _changes(asked):
        detail += " Your changes move neither share by as much as a point."
    return f"By the 2012 paper’s model, {name} would {course}.", detail


def _finding(asked: ThreeGroups, outcome: ThreeGroupOutcome) -> Summary:
    panel, path, baseline = outcome.panel, outcome.path, outcome.baseline.path
    first = asked.year or 0
    last = first + asked.years
    kinds = outcome.fixed_points.kind.tolist()
    caption = "Dots are counted, and the shaded years are the model’s."
    black, hispanic = map(_trend, path)
    trends = f"the Black share {black} and the Hispanic share {hispanic}"
    if black == hispanic:
        trends = f"both shares {black}"
    arrows = "Each spot is a mix, and its arrow shows which way that mix would move."
    if abs(path - path[:, :1]).max() >= _STEADY:
        arrows += f" The thick line is this school’s path from {first}."
    seen = observed_shares(panel)[:, :, outcome.position]
    ends = {str(first): path[:, 0], f"{last}, no change": baseline[:, -1]}
    tiles = [Tile(label, *_tile_words(shares)) for label, shares in ends.items()]
    if _mix(path[:, -1]) != _mix(baseline[:, -1]):
        caption += " Dashes leave out your changes."
        tiles.append(Tile(f"{last}, your changes", *_tile_words(path[:, -1]), yours=True))
    return Summary(
        *_sentences(asked, outcome),
        tiles=tiles,
        charts=[
            Chart(
                "trajectory",
                f"From {first} to {last}, the model has {trends}",
                shares_figure(panel.years, seen, first, baseline, path),
                caption,
            ),
            Chart(
                "curve",
                f"The school has {counted(kinds.count('tipping'), 'tipping point')} and "
                f"{counted(kinds.count('stable'), 'stable point')}",
                portrait_figure(outcome.surface, outcome.fixed_points, first, baseline, path),
                arrows,
            ),
        ],
    )


def _trend(shares: Shares) -> str:
    if abs(shares[-1] - shares[0]) < _STEADY:
        return "steady"
    return "rising" if shares[-1] > shares[0] else "falling"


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
        Change(f"{_response_label(key)}: a response of {signed(value)}% per point", (key,))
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
            "The height is the share that each mix would draw.",
            hint="Drag to turn it.",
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
