"""The figures by which someone who knows the place can tell that a reading is right."""

from collections.abc import Collection

import numpy as np
from dash import html
from dash.development.base_component import Component

from segdash.arrays import Counts
from segdash.panels import Kind, Panel
from segdash.readers import FileReport
from segdash.web.components import content
from segdash.web.summary import Cell
from segdash.wording.names import capital, group_name, people
from segdash.wording.numbers import counted, percent

_GROUPS = ("white", "black", "hispanic", "asian", "minority", "low_income")
_LARGEST_SHOWN = 5


def of_panel(panel: Panel, new_years: Collection[int] = ()) -> Component:
    """The totals by year and race, beside the largest units."""
    everyone = panel.extras.get("everyone", panel.totals)
    parts = {
        f"{capital(people(panel.kind))} by year and race": _by_year(panel, everyone, new_years),
        f"The largest {panel.kind}": _largest(panel, everyone),
    }
    sections = [html.Div([html.H3(title), table]) for title, table in parts.items()]
    return html.Div(sections, className="totals")


def of_file(report: FileReport) -> Component | None:
    """A file's totals before any cut, so that they can be compared with the file's own."""
    keys = list(dict.fromkeys(key for sums in report.totals.values() for key in sums))
    rows = [
        [str(year), *(f"{sums[key]:,.0f}" if key in sums else "–" for key in keys)]
        for year, sums in sorted(report.totals.items())
    ]
    return content.table(["Year", *map(_heading, keys)], rows) if keys else None


def _heading(key: str) -> str:
    return capital(group_name(key))


def _by_year(panel: Panel, everyone: Counts, new_years: Collection[int]) -> Component:
    held = {**panel.extras, **dict(zip(panel.groups, panel.counts.swapaxes(0, 1), strict=True))}
    counts = {"total": everyone} | {key: held[key] for key in _GROUPS if key in held}
    rows = [
        [
            Cell(str(year), beside="new" if year in new_years else ""),
            *(_sum(values[at], everyone[at], panel.kind) for values in counts.values()),
            f"{(everyone[at] > 0).sum():,}",
        ]
        for at, year in enumerate(panel.years)
    ]
    return content.table(["Year", *map(_heading, counts), capital(panel.kind)], rows)


def _sum(values: Counts, everyone: Counts, kind: Kind) -> Cell:
    """A sum that lacks some units says how many, since it would otherwise pass for the whole."""
    if not np.isfinite(values).any():
        return Cell("–")
    unknown = int((np.isnan(values) & (everyone > 0)).sum())
    lacking = f"{counted(unknown, kind.removesuffix('s'))} missing" if unknown else ""
    return Cell(f"{np.nansum(values):,.0f}", below=lacking)


def _largest(panel: Panel, everyone: Counts) -> Component:
    """The largest units, each in its largest year, as a total may be in one year only."""
    sizes = np.nan_to_num(everyone)
    peaks = sizes.argmax(axis=0)
    rows = []
    for at in np.argsort(-sizes.max(axis=0), kind="stable")[:_LARGEST_SHOWN]:
        year, size = sizes[peaks[at]], sizes[peaks[at], at]
        part = percent(size / year.sum(), 1) if size else "–"
        rows.append([panel.units.names[at], str(panel.years[peaks[at]]), f"{size:,.0f}", part])
    header = [capital(panel.noun), "Year", capital(people(panel.kind)), "Part of all"]
    return content.table(header, rows)
