"""The flows described, as in the paper's Table 1."""

import numpy as np
import pandas as pd

from segdash.panels import Flows

# Ten times the paper's neighborhoods, in households; and still four times, in people.
_LARGE_PLACE = 100_000


def size_notes(flows: Flows) -> tuple[str, ...]:
    """A warning, if the places are so large that their shares say little of anyone's neighbors."""
    size = flows.counts[-1].sum() / len(flows.units)
    note = (
        f"These places are no neighborhoods: the average one counts {size:,.0f}, where the paper’s "
        "hold about 10,000 households."
    )
    return (note,) if size > _LARGE_PLACE else ()


def flow_summary(flows: Flows) -> pd.DataFrame:
    """A row per group: the mean and standard deviation of a neighborhood's count, inflow and
    outflow, over the periods that have one before them."""
    outflows = np.maximum(flows.counts[:-1] - flows.stayers[1:], 0)
    measures = {"count": flows.counts[1:], "inflow": flows.inflows[1:], "outflow": outflows}
    table = pd.DataFrame({"group": flows.groups})
    for name, values in measures.items():
        table[name], table[f"{name}_sd"] = values.mean(axis=(0, 2)), values.std(axis=(0, 2), ddof=1)
    return table
