"""Blair's tables for one census, from these data, with the published figures beside them."""

from collections.abc import Callable
from typing import Any

import pandas as pd
from dash.development.base_component import Component

from segdash.models.tracts import MetroComparison
from segdash.models.tracts.published_values import CITATION
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.tracts import TractScenario
from segdash.scenarios.tracts.places import notes_of
from segdash.web.components import content, controls
from segdash.web.pages.neighborhoods.sidebar import measure_choices
from segdash.web.summary import Cell, Change, Table, chosen
from segdash.wording.numbers import percent, signed
from segdash.wording.tracts.paper_terms import TERMS, WEIGHTS

_TABLES = {"split": "Table 9", "difference": "Table 8"}
_PUBLISHED = (
    f"Published figures are from {CITATION}, for 123 US metros on other tract boundaries. Those "
    "for metros use the inverse method, and none is adjusted for size. On the national census of "
    "2000 our median linear point matches the paper’s, and our inverse points are lower; with "
    "equal weights, it is the median inverse point that matches."
)
_ODD_COUNT = "The paper itself counts 124 metros in this table, and 123 in its others."
_SIDES = {"Here": 3, "Published": 3}
_SAMPLES = {"all": "all", "in_range": "in range", "in_range_last": "in range at the last census"}
_FIXED_POINTS = {
    "fixed_point": "Fixed point",
    "fixed_point_less_mean": "Less the mean tract’s point",
    "fixed_point_less_median": "Less the median tract’s",
    "fixed_point_less_marginal_mean": "Less the marginal tracts’ mean",
    "fixed_point_less_marginal_median": "Less the marginal tracts’ median",
}


def _figure(value: float, error: float = float("nan"), places: int = 2) -> Cell:
    if pd.isna(value):
        return Cell("–")
    return Cell(signed(value, places), "" if pd.isna(error) else f"({error:.3f})")


def _share(value: float, error: float = float("nan")) -> Cell:
    if pd.isna(value):
        return Cell("–")
    return Cell(f"{signed(100 * value, 0)}%", "" if pd.isna(error) else f"({100 * error:.1f})")


def _count(count: float) -> str:
    return "–" if pd.isna(count) else f"{count:,.0f}"


def _sides(title: str, caption: str, rows: pd.DataFrame, label: Callable[[Any, Any], str]) -> Table:
    """The published side is left out if the paper has nothing for these rows."""
    lines, sides = [], ["", "paper_"] if rows["paper_value"].notna().any() else [""]
    for (quantity, sample), group in rows.groupby(["quantity", "sample"], sort=False):
        mean, median = (group[group["statistic"] == key].iloc[0] for key in ("mean", "median"))
        cells: list[Any] = [label(quantity, sample)]
        spell = _figure if quantity == "preference" else _share
        for side in sides:
            cells += [spell(row[f"{side}value"], row[f"{side}se"]) for row in (mean, median)]
            cells.append(_count(mean[f"{side}count"]))
        lines.append(cells)
    header, groups = ["", *["Mean", "Median", "Count"] * len(sides)], _SIDES if sides[1:] else {}
    note = _ODD_COUNT if (rows["paper_count"] == 124).any() else ""
    return Table(title, header, lines, caption, groups, note)


def tracts_table(summaries: pd.DataFrame) -> Table:
    def label(quantity: str, sample: str) -> str:
        if quantity == "preference":
            return "Relative response, over metros"
        return f"{quantity.capitalize()} point, {_SAMPLES[sample]}"

    return _sides(
        "Responses and Blair’s points",
        "The paper’s Tables 1 to 3, with standard errors in parentheses. A point is in range if it "
        "lies from 0% to 100%. The relative response is how much more white residents’ demand "
        "changes than minority residents’, in percent, for each point of minority share.",
        summaries[summaries["quantity"].isin(["preference", "linear", "inverse"])],
        label,
    )


def weights_table(comparison: MetroComparison, year: int) -> Table | None:
    """For `year` and, if the paper does not cover it, the last census that both do."""
    table, lines = comparison.weights, []
    shared = sorted(set(table.loc[table["paper_median"].notna(), "year"]))
    years = [year] if year in shared else [year, *shared[-1:]]
    for row in table[table["year"].isin(years)].to_dict("records"):
        cells: list[str | Cell] = [
            f"{row['year']}: {row['method']}, {WEIGHTS[row['weights']].lower()}"
        ]
        for side in ("", "paper_"):
            inside = row[f"{side}in_range"]
            cells += [_share(row[f"{side}mean"]), _share(row[f"{side}median"])]
            cells.append("–" if pd.isna(inside) else percent(inside))
        lines.append(cells)
    if not lines:
        return None
    return Table(
        "The two readings of equation 13",
        ["", *["Mean", "Median", "In range"] * 2],
        lines,
        "Tables 2 and 3. As printed, the equation makes a tract a likelier place to move to "
        "the more white residents it has. With equal weights, all are equally likely. "
        "A point is in range if it lies from 0% to 100%.",
        _SIDES,
    )


def regions_table(summaries: pd.DataFrame) -> Table:
    def label(quantity: str, sample: str) -> str:
        return f"{sample.capitalize()}, by {quantity.removeprefix('metro_')} tract"

    return _sides(
        "Blair’s points, by region",
        "Tables 5 and 6. A metro’s point is that of its mean or its median tract.",
        summaries[summaries["quantity"].str.startswith("metro_")],
        label,
    )


def fixed_point_table(comparison: MetroComparison) -> Table | None:
    """At every census but the last, since a fixed point needs the next one."""
    summaries = comparison.summaries
    rows = summaries[summaries["quantity"].isin(_FIXED_POINTS)].sort_values("year", kind="stable")
    if rows.empty:
        return None
    by_year = rows.assign(sample=rows["year"])
    return _sides(
        "Against the fixed point of Card, Mas and Rothstein",
        "Section 5.3. The fixed point is the share beyond which a metro’s tracts gained fewer "
        "white residents than average by the next census. A marginal tract lies within five "
        "points of its own Blair’s point.",
        by_year,
        lambda quantity, year: f"{year}: {_FIXED_POINTS[quantity].lower()}",
    )


def regressions_table(regressions: pd.DataFrame) -> Table | None:
    if regressions.empty:
        return None
    rows: list[list[str | Cell]] = [
        [
            f"{row['year']}, {_TABLES[row['regression']]}: {TERMS[row['term']].lower()}",
            _figure(row["beta"], row["se"], 3),
            _count(row["count"]),
            _figure(row["paper_beta"], row["paper_se"], 3),
            _count(row["paper_count"]),
        ]
        for row in regressions.to_dict("records")
    ]
    return Table(
        "Regressions across metros",
        ["", *["Effect", "Metros"] * 2],
        rows,
        "Table 9 explains a metro’s mean point, per standard deviation and with region "
        "effects. Table 8 explains the fixed point less that mean.",
        dict.fromkeys(_SIDES, 2),
    )


def correlations_table(correlations: pd.DataFrame) -> Table | None:
    if correlations.empty:
        return None
    rows: list[list[str | Cell]] = [
        [
            f"{row['level'].capitalize()}, {row['earlier']} and {row['later']}",
            _figure(row["value"]),
            _figure(row["paper_value"]),
        ]
        for row in correlations.to_dict("records")
    ]
    return Table(
        "Correlation of Blair’s points between censuses", ["", *_SIDES], rows, "Tables 4 and 7."
    )


def notes(comparison: MetroComparison, panel: Panel, scenario: TractScenario) -> list[str]:
    own = [*comparison.notes, *notes_of(panel, scenario.weights)]
    return [*own, _PUBLISHED] if panel.groups == RACE_GROUPS else own


def published_origin(panel: Panel) -> list[str]:
    return ["Published"] if panel.groups == RACE_GROUPS else []


def advanced(scenario: TractScenario) -> Component:
    """The choices of how Blair's point is worked out, folded unless the link has made one."""
    meaning = content.caption(
        "The inverse and linear methods are the paper’s two ways to find the point. Adjusting for "
        "size keeps a tract’s point from depending on how large the tract is. Other tracts count "
        "as places to move to, either by their residents or all equally."
    )
    choices = controls.toolbar(*measure_choices(scenario))
    opened = bool(variant_changes(scenario))
    return controls.more("How the point is worked out", choices, meaning, opened=opened)


def variant_changes(scenario: TractScenario) -> list[Change]:
    """Where the link departs from the usual way of finding Blair's point."""
    words = {
        "method": f"By the {scenario.method} method",
        "size": "Adjusted for tracts’ size",
        "weights": "All other tracts count equally",
    }
    return chosen(scenario, words)
