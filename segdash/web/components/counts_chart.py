"""The chart of people by group over time, which every page of a place shows."""

from segdash.arrays import Indices, Mask
from segdash.figures.group_sizes import headcounts_figure
from segdash.panels import Panel
from segdash.scenarios.group_sizes import headcounts
from segdash.web.summary import Chart
from segdash.wording.group_sizes import largest_changes, total_finding
from segdash.wording.names import people


def counts_chart(
    panel: Panel, units: Indices | Mask, until: int | None = None, name: str = "counts"
) -> Chart:
    """A chart of these units' total counts. One of them must have had someone by `until`."""
    found, who = headcounts(panel, units, until), people(panel.kind)
    title, caption = total_finding(found, who), largest_changes(found, who)
    return Chart(name, title, headcounts_figure(found, who), caption, shape="headcounts")
