"""All metros side by side, with the paper's figures beside ours."""

from dataclasses import replace

import pandas as pd
from dash.development.base_component import Component

from segdash.figures.tracts.metro_comparison import censuses_figure, metros_figure
from segdash.models.tracts import MetroComparison
from segdash.models.tracts.published_values import published
from segdash.models.tracts.sample import LARGE_METRO
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.tracts import TractOutcome, TractScenario, evaluate_tract
from segdash.scenarios.tracts.places import comparison_of
from segdash.web.components import content, controls, grid
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.neighborhoods import paper_tables
from segdash.web.pages.neighborhoods.sidebar import PATH, census_menu
from segdash.web.summary import Chart, Summary
from segdash.wording.names import capital, group_names, in_its_groups
from segdash.wording.numbers import percent
from segdash.wording.tracts.paper_terms import leaving_fastest, papers_groups

_WEAK_CORRELATION = 0.3
_ENOUGH = 20
"""With fewer metros than this, one of them can decide a regression or a correlation."""


def _metros(outcome: TractOutcome) -> pd.DataFrame:
    metros = comparison_of(outcome.panel, outcome.variant).metros
    return metros[metros["year"] == outcome.place.year]


def summary(request: PageRequest[TractScenario]) -> Summary:
    outcome = evaluate_tract(request.dataset, request.scenario.unchanged())
    comparison, metros = comparison_of(outcome.panel, outcome.variant), _metros(outcome)
    summaries = comparison.summaries[comparison.summaries["year"] == outcome.place.year]
    fitted = comparison.regressions, comparison.correlations
    regressions, correlations = (each[each["count"] >= _ENOUGH] for each in fitted)
    notes = paper_tables.notes(comparison, outcome.panel, request.scenario)
    if any((each["count"] < _ENOUGH).any() for each in fitted):
        notes.append(f"A regression or a correlation is shown only for {_ENOUGH} places or more.")
    tables = [
        paper_tables.tracts_table(summaries),
        paper_tables.weights_table(comparison, outcome.place.year),
        paper_tables.regions_table(summaries) if len(metros) > 1 else None,
        paper_tables.fixed_point_table(comparison),
        paper_tables.regressions_table(regressions),
        paper_tables.correlations_table(correlations),
    ]
    return Summary(
        *_finding(outcome, metros),
        changes=paper_tables.variant_changes(request.scenario),
        charts=_charts(outcome, comparison, metros),
        tables=[
            replace(each, caption=in_its_groups(each.caption, outcome.panel))
            for each in tables
            if each
        ],
        origins=["Estimated here", *paper_tables.published_origin(outcome.panel)],
        assumptions=notes,
    )


def layout(request: PageRequest[TractScenario]) -> Component:
    outcome, found = evaluate_tract(request.dataset, request.scenario.unchanged()), summary(request)
    notes = content.bullets(found.assumptions)
    findings = [
        content.row(*map(content.chart_card, found.charts)),
        _every_metro(request, outcome, _metros(outcome)),
        *map(content.table_card, found.tables),
        content.card("What to know", notes) if found.assumptions else None,
    ]
    census = census_menu(outcome)
    return content.article(
        content.following("answer", [content.summary_lede(request, found)]),
        None if census is None else controls.toolbar(census),
        paper_tables.advanced(request.scenario),
        content.following("findings", findings, "stack"),
    )


def _finding(outcome: TractOutcome, metros: pd.DataFrame) -> tuple[str, str]:
    known = metros.dropna(subset="median")
    large = known[known["large"]] if known["large"].any() else known
    heading = f"In {outcome.place.year} no metro has tracts enough to compare."
    if len(large):
        ends = dict.fromkeys(percent(end) for end in (large["median"].min(), large["median"].max()))
        heading = leaving_fastest(outcome.panel, outcome.place.year, " to ".join(ends))
        heading += ", depending on the metro." if len(ends) > 1 else "."
    text = (
        "We call that share Blair’s point; his paper calls it a tract’s tipping point. It comes "
        f"from a model, and not from observed moves. Summaries cover the metros with {LARGE_METRO} "
        f"tracts or more, and these data have {int(known['large'].sum()):,}."
    )
    if outcome.panel.groups != RACE_GROUPS:
        text += papers_groups(outcome.panel)
    return heading, text


def _charts(
    outcome: TractOutcome, comparison: MetroComparison, metros: pd.DataFrame
) -> list[Chart]:
    group = group_names(outcome.panel)[1]
    ours, paper = (
        table[
            (table["quantity"] == outcome.method)
            & (table["sample"] == "all")
            & (table["statistic"] == "median")
        ]
        for table in (comparison.summaries, published("summaries", outcome.panel.groups))
    )
    ends = dict.fromkeys(
        f"{percent(row['value'])} in {row['year']}"
        for row in (*ours.head(1).to_dict("records"), *ours.tail(1).to_dict("records"))
    )
    faint = "" if metros["large"].all() else f" Faint ones have under {LARGE_METRO} tracts."
    scatter = Chart(
        "metros",
        _against_share(metros, group),
        metros_figure(metros, outcome.place.name, group),
        caption=f"Each dot is a metro.{faint} On the line, its point would equal its share.",
    )
    return [
        *([scatter] if len(metros) > 1 else []),
        Chart(
            "censuses",
            f"The median tract’s point was {', and '.join(ends)}" if ends else "No median to show",
            censuses_figure(ours, paper),
            caption=f"By the {outcome.method} method. The paper studied other tracts.",
        ),
    ]


def _against_share(metros: pd.DataFrame, group: str) -> str:
    known = metros[["share", "median"]].dropna()
    if len(known) < 3 or (known.nunique() < 2).any():
        return "Too few metros to relate Blair’s points to shares"
    correlation = known["share"].corr(known["median"])
    if abs(correlation) < _WEAK_CORRELATION:
        return f"Blair’s point has little to do with a metro’s {group} share"
    way = "higher" if correlation > 0 else "lower"
    return f"Blair’s point tends to be {way} in metros with a larger {group} share"


def _every_metro(
    request: PageRequest[TractScenario], outcome: TractOutcome, metros: pd.DataFrame
) -> Component:
    start = outcome.scenario.updated(unit=None)
    rows = metros.assign(
        link=[request.link(PATH, start, metro=name) for name in metros["metro"]],
        marginal=metros["marginal_below"] + metros["marginal_above"],
    )
    columns = [
        grid.text_column("metro", "Metro", link="link")
        | {"flex": 3, "wrapText": True, "autoHeight": True, "cellClass": "wrapped"},
        grid.number_column("median", "Median Blair’s point", ".1%"),
        grid.number_column("share", f"{capital(group_names(outcome.panel)[1])} share", ".0%"),
        grid.number_column("marginal", "Tracts near their point", ".0%"),
        grid.number_column("preference", "Relative response", ".2f"),
        grid.number_column("tracts", "Tracts", ",.0f", sort="desc"),
    ]
    if rows["fixed_point"].notna().any():
        columns.append(grid.number_column("fixed_point", "Fixed point", ".1%"))
    if rows["region"].any():
        columns.append({"field": "region", "headerName": "Region", "width": 110})
    return content.card(
        "Every metro",
        content.caption(
            "Choose a metro to explore it, or a heading to sort. “Near” is within 5 points."
        ),
        grid.grid("every-metro", rows, columns),
    )


PAGE = Page(
    path=f"{PATH}/metros",
    title="Tipping points by metro",
    order=43.3,
    family="tracts",
    scenario=TractScenario,
    layout=layout,
    summary=summary,
    section="Research",
    also_in="Neighborhood",
    needs=("tracts",),
    heavy=True,
)
