"""The card "Did it work?", and its part of the District page's summary."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.errors import ScenarioError
from segdash.figures.impact import impact_figure
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.districts.impact import Impact, impact_of, series_of
from segdash.web.components import content, controls
from segdash.web.pages import PageRequest
from segdash.web.summary import Chart, Finding, Summary
from segdash.wording.impact import NO_CAUSE, notes, sentence, title
from segdash.wording.names import past_word

_TITLE = "Did it work?"


def card(request: PageRequest[Any], outcome: DistrictOutcome) -> Component:
    asked, (found, said) = outcome.scenario, _answer(outcome)
    measured = series_of(outcome.market.file, asked).measured
    years = [year for year in measured if year <= outcome.year]
    starts = _labeled([*years[1:], asked.since])
    since = controls.optional(
        "since", "Policy began", asked.since, starts, "Year", clears=["until"], rebuilds=True
    )
    menus, below = [since] if starts else [], []
    if asked.since and (until := (found.scenario if found else asked).until):
        ends = _labeled([*(year for year in years if year >= asked.since), until])
        menus.append(controls.menu("until", "Measured in", until, ends, rebuilds=True))
    if found:
        chart = _chart(found, outcome)
        about = content.caption(" ".join(notes(found, outcome.panel)))
        below = [html.P(NO_CAUSE, className="cautions"), content.chart_card(chart), about]
    parts = [html.H2(_TITLE), controls.toolbar(*menus), html.P(said, id="impact-finding"), *below]
    return html.Section(parts, className="card", id="impact")


def _labeled(years: list[int | None]) -> dict[int, str]:
    latest_first = sorted(filter(None, years), reverse=True)
    return {year: f"{year}–{(year + 1) % 100:02d}" for year in latest_first}


def added_to(summary: Summary, outcome: DistrictOutcome) -> Summary:
    """Once a policy's year is chosen, its finding and chart stand together, in a table's room."""
    found, said = _answer(outcome)
    if found is None:
        return summary
    finding = Finding(_TITLE, " ".join([said, NO_CAUSE, *notes(found, outcome.panel)]))
    charts, tables = [_chart(found, outcome), *summary.charts], summary.tables[:1]
    return replace(summary, findings=[*summary.findings, finding], charts=charts, tables=tables)


def _answer(outcome: DistrictOutcome) -> tuple[Impact | None, str]:
    """A year that does not suit this district spoils the card alone, and not the page."""
    try:
        found = impact_of(outcome.market.file, outcome.scenario)
    except ScenarioError as error:
        return None, str(error)
    return found, sentence(found, outcome.panel)


def _chart(found: Impact, outcome: DistrictOutcome) -> Chart:
    caption = "Shaded: the likely range, from the years before."
    if not found.peers.empty:
        caption += " Gray lines: the same gap in similar-sized districts."
    drawn = impact_figure(found, past_word(outcome.panel))
    return Chart("impact-chart", title(found), drawn, caption)
