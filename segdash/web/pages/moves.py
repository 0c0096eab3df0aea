"""The Moves page: whether families chose zones differently after a policy changed."""

from dataclasses import replace

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures.moves import index_figure, odds_figure
from segdash.models.moves.odds import ROUNDED_TO
from segdash.panels.moves import SMALL_CELL
from segdash.scenarios.moves import MovesOutcome, MovesScenario, evaluate_moves
from segdash.scenarios.moves.scenario import ALL_LEVELS, policy_years, sample_of
from segdash.web.components import content, controls
from segdash.web.menu_words import notes_without_flags
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.summary import Change, Chart, Summary, Table, chosen
from segdash.wording.moves import verdict
from segdash.wording.moves.cautions import cautions
from segdash.wording.names import group_name

PATH = "/moves"
_ODDS_CHARTS = ("odds-white", "odds-minority")
_HOW = (
    "Each year a family stays, or picks one of the other attendance zones. A segregating move "
    "takes a white family to a whiter zone, or another family to a less white one. Odds of 2 mean "
    "that such a zone is twice as likely to be picked as one of the other kind.",
    "The model is a conditional logit with a trend that may jump and bend after the policy year. "
    "The test asks whether it did either, by more than years stray from the trend anyway.",
    "Segregation is measured by Clotfelter’s index. The simulated line moves residents by the "
    "earlier trends, and lets no child age out.",
)


def layout(request: PageRequest[MovesScenario]) -> Component:
    outcome = evaluate_moves(request.dataset, request.scenario)
    names = [*_ODDS_CHARTS[: len(outcome.estimates)], "index"]
    charts = [content.chart(name, caption="") for name in names]
    counts = _counts(outcome)
    parts = [
        html.H2(counts.title),
        content.caption(counts.caption),
        content.following("counts", content.table_of(counts)),
    ]
    return content.explorer(
        _sidebar(request, outcome), [*charts, html.Section(parts, className="card counts")]
    )


def _finding(outcome: MovesOutcome) -> Summary:
    supposed = outcome.index_if_unchanged()
    index = Chart(
        "index",
        verdict.index_finding(outcome, supposed),
        index_figure(outcome, supposed),
        "At 0 every zone has the same mix, and at 100 none has both groups. Any shading is the "
        "80% range.",
    )
    return Summary(*verdict.verdict(outcome), charts=[index])


def summary(request: PageRequest[MovesScenario]) -> Summary:
    outcome = evaluate_moves(request.dataset, request.scenario)
    found, notes = _finding(outcome), notes_without_flags(cautions(outcome))
    odds = [
        Chart(
            name,
            verdict.odds_finding(outcome, fit),
            odds_figure(outcome, group),
            f"At odds of 2, a family that moves is twice as likely to pick a given "
            f"{fit.segregating} zone as another. Each dot is a year, with its 95% interval.",
        )
        for name, (group, fit) in zip(_ODDS_CHARTS, outcome.estimates.items(), strict=False)
    ]
    return replace(
        found,
        caution=content.cautions_among(notes),
        changes=_changes(outcome.scenario),
        charts=[*odds, *found.charts],
        tables=[_counts(outcome)],
        origins=["Estimated here"],
        assumptions=notes,
    )


def _changes(asked: MovesScenario) -> list[Change]:
    words = {
        "policy_year": f"The policy changed in {asked.policy_year}",
        "level": f"{asked.level.capitalize()} schools only",
        "undone": f"{asked.undone:.0%} of the change in behavior undone",
        "zones": "Compared among higher-scoring zones",
        "achievement": "The child’s score held equal",
    }
    return chosen(asked, words)


def live(request: PageRequest[MovesScenario]) -> Updates:
    return content.show_finding(_finding(evaluate_moves(request.dataset, request.scenario)))


def settled(request: PageRequest[MovesScenario]) -> Updates:
    return content.show_summary(request, summary(request))


def _sidebar(request: PageRequest[MovesScenario], outcome: MovesOutcome) -> list[Component | None]:
    scenario, moves = outcome.scenario, request.dataset.moves
    years = {year: str(year) for year in policy_years(request.dataset)}
    levels = [level for level in sample_of(request.dataset).levels if level]
    named = {ALL_LEVELS: "All together"} | {level: level.capitalize() for level in levels}
    zones = {"lower": "Zones scoring no higher", "higher": "Scoring higher"}
    scores = {"without": "Ignore the child’s score", "with": "Allow for it"}
    among = "Each zone’s test scores are set against those of the family’s own zone."
    comparisons = [
        controls.choice("zones", "The zones’ scores", scenario.zones, zones, hint=among)
        if outcome.zones.achievement is not None
        else None,
        controls.choice("achievement", "The child’s score", scenario.achievement, scores)
        if moves and moves.has_achievement
        else None,
    ]
    undone = controls.slider(
        "undone",
        "Undo their change",
        scenario.undone,
        span=(0, 1),
        step=0.01,
        scale=100,
        unit="%",
        mark=(0, "none"),
        hint="At 100%, families keep to the trends of the years up to the policy.",
        disabled=len(outcome.pooled) != 2,
    )
    plain = MovesScenario(policy_year=scenario.policy_year, data=scenario.data)
    presets = {"Undo half of the change": plain.updated(undone=0.5)}
    presets |= {f"{level.capitalize()} schools": plain.updated(level=level) for level in levels}
    return [
        controls.menu("policy-year", "Year of the policy", outcome.estimates.policy_year, years),
        controls.menu("level", "School level", scenario.level, named) if len(levels) > 1 else None,
        controls.section("What if families had not changed?", undone),
        controls.section("Allow for test scores", *comparisons) if any(comparisons) else None,
        controls.more("How this works", *map(content.caption, _HOW)),
        controls.actions(
            request.link(PATH, plain), {k: request.link(PATH, v) for k, v in presets.items()}
        ),
    ]


def _counts(outcome: MovesOutcome) -> Table:
    wide = outcome.counts.set_index(["year", "group"]).unstack("group")
    kinds = {"stayed": "Stayed", "to_whiter_zone": "Whiter", "to_less_white_zone": "Less white"}
    columns = [(kind, group) for group in outcome.estimates for kind in kinds]
    rows = [
        [str(year), *("hidden" if pd.isna(count) else f"{count:,}" for count in counts)]
        for year, *counts in wide[columns].itertuples()
    ]
    groups = {f"{group_name(group)} families": len(kinds) for group in outcome.estimates}
    rule = f"Counts are rounded to {ROUNDED_TO}. A row with a count under {SMALL_CELL} is hidden."
    title = "Who stayed, and the kind of zone that others moved to"
    return Table(title, ["Year", *(kinds[kind] for kind, _ in columns)], rows, rule, groups)


PAGE = Page(
    path=PATH,
    title="How families moved",
    order=48,
    scenario=MovesScenario,
    layout=layout,
    summary=summary,
    live=live,
    settled=settled,
    section="Research",
    needs=("individual families’ moves",),
)
