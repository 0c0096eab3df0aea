"""All metros side by side, with the paper's figures beside ours."""

from dataclasses import replace

import pandas as pd
from dash.development.base_component import Component

from segdash.figures.intervals import intervals_figure
from segdash.figures.tracts.metro_comparison import censuses_figure, metros_figure
from segdash.inference import Coefficient
from segdash.models.tracts import MetroComparison
from segdash.models.tracts.published_values import published
from segdash.models.tracts.sample import LARGE_METRO
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.tracts import TractOutcome, TractScenario, evaluate_tract
from segdash.scenarios.tracts.paper_results import slopes_of_the_split
from segdash.scenarios.tracts.places import comparison_of
from segdash.web.components import content, controls, grid
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.neighborhoods import paper_tables
from segdash.web.pages.neighborhoods.sidebar import PATH, census_menu
from segdash.web.summary import Chart, Summary
from segdash.wording.names import capital, group_names, in_its_groups
from segdash.wording.numbers import percent
from segdash.wording.tracts.paper_terms import TERMS, leaving_fastest, papers_groups

_WEAK_CORRELATION = 0.3


def _metros(outcome: TractOutcome) -> pd.DataFrame:
    metros = comparison_of(outcome.panel, outcome.variant).metros
    return metros[metros["year"] == outcome.place.year]


def summary(request: PageRequest[TractScenario]) -> Summary:
    outcome = evaluate_tract(request.dataset, request.scenario.unchanged())
    comparison, metros = comparison_of(outcome.panel, outcome.variant), _metros(outcome)
    summaries = comparison.summaries[comparison.summaries["year"] == outcome.place.year]
    tables = [
        paper_tables.tracts_table(summaries),
        paper_tables.weights_table(comparison, outcome.place.year),
        paper_tables.regions_table(summaries),
        paper_tables.fixed_point_table(comparison),
        paper_tables.regressions_table(comparison.regressions),
        paper_tables.correlations_table(comparison.correlations),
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
        assumptions=paper_tables.notes(comparison, outcome.panel, request.scenario),
    )


def layout(request: PageRequest[TractScenario]) -> Component:
    outcome, found = evaluate_tract(request.dataset, request.scenario.unchanged()), summary(request)
    notes = content.bullets(found.assumptions)
    findings = [
        content.summary_lede(request, found),
        content.row(*map(content.chart_card, found.charts)),
        _every_metro(request, outcome, _metros(outcome)),
        *map(content.table_card, found.tables),
        content.card("What to know", notes) if found.assumptions else None,
    ]
    census = census_menu(outcome)
    return content.article(
        None if census is None else controls.toolbar(census),
        paper_tables.advanced(request.scenario),
        content.following("findings", findings, "stack"),
    )


def _finding(outcome: TractOutcome, metros: pd.DataFrame) -> tuple[str, str]:
    known = metros.dropna(subset="median")
    large = known[known["large"]] if known["large"].any() else known
    points, group = large["median"], group_names(outcome.panel)[1]
    heading = f"In {outcome.place.year} no metro has tracts enough to compare."
    opening = f"In {outcome.place.year}, {leaving_fastest(outcome.panel)} at"
    if len(large) == 1:
        heading = f"{opening} {percent(points.min())} {group}."
    elif len(large):
        span = f"{percent(points.min())} to {percent(points.max())} {group}"
        heading = f"{opening} {span}, depending on the metro."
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
    return [
        Chart(
            "metros",
            _against_share(metros, group),
            metros_figure(metros, outcome.place.name, group),
            caption=f"Each dot is a metro. Faint ones have under {LARGE_METRO} tracts.",
        ),
        Chart(
            "censuses",
            f"The median tract’s point was {', and '.join(ends)}" if ends else "No median to show",
            censuses_figure(ours, paper),
            caption=f"By the {outcome.method} method. The paper studied other tracts.",
        ),
        *_split(comparison.regressions, outcome.place.year),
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


def _split(regressions: pd.DataFrame, year: int) -> list[Chart]:
    """Eq. 21, where there are metros enough to estimate it."""
    terms = slopes_of_the_split(regressions[regressions["year"] == year]).set_index("term")
    if terms.empty:
        return []
    rows = {}
    for term, row in terms.iterrows():
        name = TERMS[str(term)]
        rows[name] = Coefficient(100 * row["beta"], 100 * row["se"])
        if pd.notna(row["paper_beta"]):
            rows[f"{name}, paper"] = Coefficient(100 * row["paper_beta"], 100 * row["paper_se"])
    leader = TERMS[str(terms["beta"].abs().idxmax())]
    borrowed = {name for name in rows if name.endswith(", paper")}
    return [
        Chart(
            "split",
            f"{leader} does most to explain why metros differ",
            intervals_figure(rows, borrowed, "Points per standard deviation"),
            caption="A group that clusters in a few tracts has fewer places to go. Clustering "
            "also falls with a metro’s size. The lines are 95% intervals.",
        )
    ]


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
        | {"flex": 3, "wrapText": True, "autoHeight": True},
        *(
            [{"field": "region", "headerName": "Region", "width": 110}]
            if rows["region"].any()
            else []
        ),
        grid.number_column("tracts", "Tracts", ",.0f", sort="desc"),
        grid.number_column("share", f"{capital(group_names(outcome.panel)[1])} share", ".0%"),
        grid.number_column("preference", "Relative response", ".2f"),
        grid.number_column("median", "Median Blair’s point", ".1%"),
        grid.number_column("mean", "Mean Blair’s point", ".1%"),
        grid.number_column("marginal", "Tracts near their point", ".0%"),
    ]
    if rows["fixed_point"].notna().any():
        columns.append(grid.number_column("fixed_point", "Fixed point", ".1%"))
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
