"""The Tipping page under the history model: whether schools tip, and where each is going."""

from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures import theme
from segdash.figures.prevalence import histogram_figure
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.tables import schools_table
from segdash.web.components import content, grid
from segdash.web.pages import PageRequest
from segdash.web.summary import Chart, Summary
from segdash.wording.history import VERDICT_YEARS, gap_finding
from segdash.wording.history_notes import trend_note
from segdash.wording.look_ahead.sureness import origins_of
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import counted, percent

_MIXED = (0.2, 0.8)
_AHEAD = VERDICT_YEARS["schools"]


def history_summary(outcome: HistoryOutcome) -> Summary:
    found, (heading, text) = outcome.crossings, gap_finding(outcome.model)
    tipping, stable = found.share[found.tipping], found.share[found.stable]
    count = (
        f"{len(tipping):,} of {counted(len(outcome.city), 'school')}"
        if len(tipping)
        else "no school"
    )
    text = (
        f"{text} At that gap, {count} had a tipping point in {outcome.year}. "
        f"{trend_note(outcome.model)}"
    )
    share = f"{capital(group_names(outcome.panel)[1])} share"
    low, high = _MIXED
    mixed = ((stable > low) & (stable < high)).sum()
    charts = [
        Chart(
            "equilibria",
            f"{mixed:,} of {len(stable):,} stable points lie between {low:.0%} and {high:.0%}",
            histogram_figure(stable, {}, share, theme.SCENARIO),
            caption="A stable point is where a school would settle if the city stood still.",
        )
    ]
    if len(tipping):
        title = f"Tipping points run from {percent(tipping.min())} to {percent(tipping.max())}"
        drawn = histogram_figure(tipping, {}, share, theme.TIPPING)
        charts.insert(0, Chart("tipping-points", title, drawn))
    return Summary(heading, text.strip(), charts=charts, origins=origins_of(outcome))


def history_findings(request: PageRequest[Any], outcome: HistoryOutcome) -> list[Component]:
    found = history_summary(outcome)
    papers = request.link("/city", outcome.scenario.updated(responses="published"))
    link = html.A("See what the 2012 paper’s responses give, year by year.", href=papers)
    return [
        content.lede(request, found.headline, [found.detail, " ", link], *found.origins),
        content.row(*map(content.chart_card, found.charts)),
        _schools(request, outcome),
    ]


def projected_table(outcome: HistoryOutcome) -> pd.DataFrame:
    projected = dict(
        zip(outcome.units.ids, outcome.model.baseline_path(_AHEAD).shares[-1], strict=True)
    )
    schools = schools_table(outcome)
    return schools.assign(projected=schools["id"].map(projected))


def _schools(request: PageRequest[Any], outcome: HistoryOutcome) -> Component:
    schools = projected_table(outcome)
    schools["link"] = request.links("/schools", outcome.scenario, "unit", schools["id"])
    tips = schools["tipping_point"].notna().any()
    if not tips:
        schools = schools.iloc[
            np.argsort(-(schools["projected"] - schools["share"]).abs().to_numpy(), kind="stable")
        ]
    columns = [
        grid.text_column("name", "School", link="link"),
        *([grid.text_column("district", "District")] if schools["district"].any() else []),
        grid.number_column("total", "Students", ",.0f"),
        grid.number_column("share", f"{capital(group_names(outcome.panel)[1])} share", ".1%"),
        grid.number_column("projected", f"Projected, {outcome.year + _AHEAD}", ".1%"),
        *([grid.number_column("tipping_point", "Tipping point", ".1%")] if tips else []),
        grid.number_column("destination", "Would settle at", ".0%"),
    ]
    return content.card(
        f"Every school, {'nearest to its tipping point' if tips else 'the fastest changing'} first",
        content.caption("Choose a school to explore it, or a heading to sort."),
        grid.grid("schools", schools, columns, content.table_link(request, "/city")),
    )
