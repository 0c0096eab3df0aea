"""The District page's charts. One that the data cannot feed is left out."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.figures import theme
from segdash.figures.mixes import MOST_NAMED, mixes_figure
from segdash.figures.trajectory import hundredths_figure
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.mixes import counts_by_group
from segdash.web.components import content
from segdash.web.components.counts_chart import counts_chart
from segdash.web.components.parts_bar import Part, mix_parts, parts_bar, parts_key
from segdash.web.pages import PageRequest
from segdash.web.pages.district.tables import school_scenario
from segdash.web.summary import Chart
from segdash.wording.districts.cards import (
    largest_steps,
    mixes_finding,
    path_finding,
    split_finding,
)
from segdash.wording.names import pair_people, past_word

_ROW, _AROUND_ROWS = 17, 140
# Each part of each bar is a shape for the browser to draw.
_MOST_BROKEN_DOWN = 1_000


def over_time(outcome: DistrictOutcome) -> list[Chart]:
    if not outcome.has_index or outcome.model.trend == "one year":
        return []
    band = outcome.segregation_band
    ahead = f"projected<br> for {outcome.segregation.years[-1]}"
    drawn = hundredths_figure(outcome.segregation, band, past_word(outcome.panel), ahead)
    drawn["layout"]["yaxis"]["title"]["text"] = "Index"
    said = ["0 is an even mix, and 100 complete separation.", largest_steps(outcome)]
    caption = " ".join(filter(None, [*said, "The band is the likely range." if band else ""]))
    return [Chart("trajectory", path_finding(outcome), drawn, caption)]


def counts(outcome: DistrictOutcome) -> list[Chart]:
    if outcome.year == outcome.panel.years[0]:
        return []
    return [counts_chart(outcome.panel, outcome.members, outcome.year)]


def _groups(outcome: DistrictOutcome) -> dict[str, Any]:
    """Each group's students, by school."""
    if len(outcome.positions) <= _MOST_BROKEN_DOWN:
        return counts_by_group(outcome.panel, outcome.year, outcome.positions)
    first, second = outcome.panel.groups
    return {second: outcome.counts[1], first: outcome.counts[0]}


def mixes(outcome: DistrictOutcome) -> Chart:
    units, counts = outcome.panel.units.take(outcome.positions), _groups(outcome)
    drawn = mixes_figure(units.names, units.ids, counts, "district" if outcome.name else "all")
    drawn["layout"]["xaxis"]["title"]["text"] = f"Part of its {pair_people(outcome.panel)}"
    caption = f"From left to right: {', '.join(label for label, *_ in mix_parts(counts))}."
    return Chart("mixes", mixes_finding(outcome), drawn, caption, crowded=True)


def mixes_card(request: PageRequest[Any], outcome: DistrictOutcome) -> Any:
    key, whole = parts_key(mix_parts(_groups(outcome))), pair_people(outcome.panel)
    card: Any = content.chart_card(
        mixes(outcome),
        caption=[f"From left to right, with each group’s part of all {whole}: ", *key],
        picks="unit",
        opens=request.link("/schools", school_scenario(outcome, None)),
    )
    rows = len(outcome.positions) if len(outcome.positions) <= MOST_NAMED else 0
    card.style = {"minHeight": f"max(360px, {rows * _ROW + _AROUND_ROWS}px)"}
    return card


def split(request: PageRequest[Any], outcome: DistrictOutcome) -> Component:
    heading, text = split_finding(request.dataset, outcome)
    parts: list[Component] = [html.H2(heading), html.P(text, className="finding")]
    if found := outcome.split:
        own = [Part(f"Within {outcome.name}", found.own, theme.TIPPING)] if outcome.name else []
        others = Part(f"Within {'other ' if own else ''}districts", found.others, theme.FAINT)
        between = Part("Between districts", found.between, theme.SCENARIO)
        meaning = (
            f"By Theil’s index, which is {found.theil:.3f}: the average school is "
            f"{found.theil:.0%} less diverse than all {found.districts:,} districts together."
        )
        parts += [parts_bar([between, *own, others]), content.caption(meaning)]
    return html.Section(parts, className="card", id="split")
