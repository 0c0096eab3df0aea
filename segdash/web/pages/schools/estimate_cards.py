"""Cards of the Estimates page: how far the estimate swings, and the schools that it rests on."""

import numpy as np

from segdash.figures import theme
from segdash.figures.prevalence import histogram_figure
from segdash.figures.spread import spread_figure
from segdash.models.schools import Design
from segdash.models.schools.spread import spread_of_estimates
from segdash.panels import Panel
from segdash.panels.amenities import describe_amenity
from segdash.scenarios.market_model import MarketModel
from segdash.scenarios.schools.summary import summary_table
from segdash.web.summary import Chart, Table
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import percent
from segdash.wording.schools.spread import spread_cells, spread_finding

_YEARS_SHOWN = 5


def swing(panel: Panel, design: Design, model: MarketModel) -> tuple[Chart, Table] | None:
    """A chart and its table; or nothing, if the form is not linear or cannot be fitted."""
    if design.form != "linear":
        return None
    spread = spread_of_estimates(panel, amenities=design.amenities, balanced=design.balanced)
    if spread.empty:
        return None
    weak = int(spread["weak_instrument"].sum())
    whose = f"for {model.market.name}" if model.market.name else "here"
    caption = (
        "School effects compare a school with its own average, and first differences with its "
        f"previous year. Lines are 90% intervals, and the band is that of history {whose}."
    )
    if weak:
        caption += f" {weak} of the {len(spread)} runs have too little to go on, and are not drawn."
    drawn = spread_figure(spread, model.gap)
    chart = Chart("spread-chart", spread_finding(spread), drawn, caption, shape="tall")
    return chart, Table("The responses by base year and form", *spread_cells(spread, panel))


def described_schools(panel: Panel, year: int) -> tuple[Chart, Table]:
    """The paper's Table 1 and Figure 5, up to `year`."""
    share = f"{capital(group_names(panel)[1])} share"
    shares = {
        each: values[present]
        for each, values, present in zip(panel.years, panel.shares, panel.present, strict=True)
    }
    today = shares.pop(year)
    table = summary_table(panel)
    years = [each for each in panel.years if each <= year][-_YEARS_SHOWN:]
    rows = [
        [
            share if name == "share" else describe_amenity(name).label,
            *(_cell(*table.loc[name].loc[each, ["mean", "std"]]) for each in years),
        ]
        for name in table.index.unique(0)
    ]
    rows.append(["Schools", *(f"{panel.present[panel.period(each)].sum():,}" for each in years)])
    chart = Chart(
        "shares-chart",
        f"In {year}, half of the schools were over {percent(np.median(today))} "
        f"{group_names(panel)[1]}",
        histogram_figure(today, shares, share, theme.SCENARIO),
        f"Bars are {year}; thin lines are the other years.",
    )
    caption = "Means over all open schools, with standard deviations in brackets."
    return chart, Table("The schools", ["", *map(str, years)], rows, caption)


def _cell(mean: float, spread: float) -> str:
    return f"{mean:,.2f} ({spread:,.2f})" if np.isfinite(mean + spread) else "–"
