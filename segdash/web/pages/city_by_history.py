"""“Which schools can tip” under the history model: whether schools tip, and where each is going."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from segdash.arrays import Shares
from segdash.dynamics.demand import TIPPING_GAP
from segdash.figures import theme
from segdash.figures.prevalence import histogram_figure
from segdash.figures.spread import gaps_figure
from segdash.scenarios.history_basis import borrowing_note
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.tables import schools_table
from segdash.web.components import content, grid
from segdash.web.pages import PageRequest
from segdash.web.summary import Chart, Summary
from segdash.wording.history import GAP_DOUBT, VERDICT_YEARS, gap_basis, gap_size, too_few
from segdash.wording.history_notes import trend_note
from segdash.wording.look_ahead.sureness import origins_of
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import counted, percent, signed

_MIXED = (0.2, 0.8)
_AHEAD = VERDICT_YEARS["schools"]


def stable_chart(stable: Shares, others: Mapping[int, Shares], share: str) -> Chart:
    """Its title gives no count, since there are more stable points than schools."""
    low, high = _MIXED
    mixed = ((stable > low) & (stable < high)).sum()
    part = (
        f"{percent(mixed / len(stable))} of stable points lie" if mixed else "No stable point lies"
    )
    return Chart(
        "equilibria",
        f"{part} between {low:.0%} and {high:.0%}",
        histogram_figure(stable, others, share, theme.SCENARIO),
        "A stable point is a mix at which the model lets a school rest. A school can have two.",
    )


def _headline(outcome: HistoryOutcome) -> str:
    gap, market = outcome.model.gap, outcome.model.market.name
    if gap.borrowed:
        return too_few(outcome.model)
    count = int(outcome.crossings.tipping.sum())
    some = f"{count:,} of" if count else "none of the"
    where = f"in the {market} market" if market else "here"
    finding = f"{some} {counted(len(outcome.city), 'school')} {where} could tip in {outcome.year}"
    if gap.low90 <= TIPPING_GAP <= gap.high90:
        return f"Our best estimate is that {finding}, but their history leaves room for doubt."
    return f"By their own history, {finding}."


def history_summary(outcome: HistoryOutcome) -> Summary:
    found = outcome.crossings
    tipping, stable = found.share[found.tipping], found.share[found.stable]
    first, second = group_names(outcome.panel)
    share = f"{capital(second)} share"
    gap = outcome.model.gap
    text = (
        "A school tips when a small change in its mix feeds on itself, which takes a wide gap "
        "between the two groups’ responses to that mix. "
        f"{borrowing_note(gap, 'schools') or gap_basis(outcome.model)} {trend_note(outcome.model)}"
    )
    whose = "Borrowed" if gap.borrowed else "Local history"
    charts = [
        Chart(
            "gaps-chart",
            f"{'The borrowed' if gap.borrowed else 'The'} gap, {signed(gap.gap, 1)}% per point, is "
            f"{gap_size(gap.low90, gap.high90)} to tip schools",
            gaps_figure({whose: (gap.gap, gap.low90, gap.high90)}),
            caption=f"The gap is how much the ratio of {second} to {first} new students rises when "
            f"a school’s {second} share rises by one point. {GAP_DOUBT}",
        ),
        stable_chart(stable, {}, share),
    ]
    if len(tipping):
        title = f"Tipping points run from {percent(tipping.min())} to {percent(tipping.max())}"
        drawn = histogram_figure(tipping, {}, share, theme.TIPPING)
        charts.insert(0, Chart("tipping-points", title, drawn))
    return Summary(
        _headline(outcome),
        text.strip(),
        charts=charts,
        origins=origins_of(outcome),
        doubts=[GAP_DOUBT],
    )


def projected_table(outcome: HistoryOutcome) -> pd.DataFrame:
    projected = dict(
        zip(outcome.units.ids, outcome.model.baseline_path(_AHEAD).shares[-1], strict=True)
    )
    schools = schools_table(outcome)
    return schools.assign(projected=schools["id"].map(projected))


def projected_schools(request: PageRequest[Any], outcome: HistoryOutcome) -> Component:
    schools = projected_table(outcome)
    schools["link"] = request.links("/schools", outcome.scenario, "unit", schools["id"])
    schools["change"] = (schools["projected"] - schools["share"]) * 100
    note = "Choose a school to explore it, or a heading to sort."
    if tips := schools["tipping_point"].notna().any():
        note += (
            " A projection also follows the trend of all the schools together, which can outweigh "
            "the push away from a tipping point."
        )
    else:
        schools = schools.sort_values("change", key=np.abs, ascending=False, kind="stable")
    change = grid.number_column("change", "Change, points", ".1f")
    columns = [
        grid.text_column("name", "School", link="link"),
        grid.number_column("tipping_point", "Tipping point", ".1%") if tips else change,
        grid.number_column("share", f"{capital(group_names(outcome.panel)[1])} share", ".1%"),
        grid.number_column("projected", f"Projected, {outcome.year + _AHEAD}", ".1%"),
        *([change] if tips else []),
        grid.number_column("total", "Students", ",.0f"),
        *([grid.text_column("district", "District")] if schools["district"].any() else []),
    ]
    return content.card(
        f"Every school, {'nearest to its tipping point' if tips else 'the fastest changing'} first",
        content.caption(note),
        grid.grid("schools", schools, columns, content.table_link(request, "/city")),
    )
