"""The flows described, as in the paper's Table 1, and whether the model suits them."""

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats
from segdash.models.sorting.city import SortingCity
from segdash.models.sorting.trajectory import simulate_sorting
from segdash.panels import Flows

# Ten times the paper's neighborhoods, in households; and still four times, in people.
_LARGE_PLACE = 100_000
_WILDER, _NOTICEABLE = 3, 0.01


def size_notes(flows: Flows) -> tuple[str, ...]:
    """A warning, if the places are so large that their shares say little of anyone's neighbors."""
    size = flows.counts[-1].sum() / len(flows.units)
    note = (
        f"These places are far larger than neighborhoods: the average one counts {size:,.0f}, and "
        "the paper’s hold about 10,000 households."
    )
    return (note,) if size > _LARGE_PLACE else ()


def misfit_notes(city: SortingCity, flows: Flows) -> tuple[str, ...]:
    """A warning, if with nothing changed the first year is far wilder than any that was seen.

    Eq. 16 has people leave a small place sooner than a large one, and lets every mover choose
    among all places. Where most move within their own, as in states, the large ones then swell.
    """
    year = flows.periods_a_year
    if city.origin != "estimated" or len(flows.periods) <= year:
        return ()
    seen = _reshuffled(flows.counts[:-year], flows.counts[year:]).max()
    first = _reshuffled(*simulate_sorting(city, years=1).counts[[0, -1]])
    note = (
        f"The model does not fit these flows. With nothing changed, it shifts {first:.1%} of "
        f"everyone between places in one year, but no year in the data shifted over {seen:.1%}."
    )
    return (note,) if first > max(_WILDER * seen, _NOTICEABLE) else ()


def _reshuffled(before: Counts, after: Counts) -> Floats:
    """The part of everyone by which the places' parts of the whole differ."""
    old, new = (each.sum(axis=-2) / each.sum(axis=(-2, -1))[..., None] for each in (before, after))
    return np.asarray(np.abs(new - old).sum(axis=-1) / 2)


def flow_summary(flows: Flows) -> pd.DataFrame:
    """A row per group: the mean and standard deviation of a neighborhood's count, inflow and
    outflow, over the periods that have one before them."""
    outflows = np.maximum(flows.counts[:-1] - flows.stayers[1:], 0)
    measures = {"count": flows.counts[1:], "inflow": flows.inflows[1:], "outflow": outflows}
    table = pd.DataFrame({"group": flows.groups})
    for name, values in measures.items():
        table[name], table[f"{name}_sd"] = values.mean(axis=(0, 2)), values.std(axis=(0, 2), ddof=1)
    return table
