"""Where the two school models meet: whom a new charter pushes toward a tipping point."""

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Shares
from segdash.dynamics import Curves, find_crossings
from segdash.models.charters import Market, Opened
from segdash.models.charters.inputs.market import SECTORS
from segdash.scenarios.charters.tipping import SchoolCurves

_LEAST_LOSS = 0.5
# A gap that narrows by less than this is within the model's rounding.
_LEAST_PUSH = 0.002


def losers(market: Market, opened: Opened, curves: SchoolCurves) -> pd.DataFrame:
    """The schools that lose students, most first, with share and tipping point before and after.

    The loss of each group enters S(s) as a shift in its demand, so the tipping point moves too.
    `pushed` is "toward" where the gap between the two narrows, and "across" where it changes sign.
    """
    lost = (opened.before - opened.after).sum(axis=0)
    order = np.argsort(-lost)[: np.count_nonzero(lost >= _LEAST_LOSS)]
    school, before, after = opened.schools[order], opened.before[:, order], opened.after[:, order]
    ids = [market.schools.ids[each] for each in school]

    city, panel = curves.city, curves.panel
    units = np.searchsorted(city.positions, np.array([panel.position(each) for each in ids], int))
    shifts = np.zeros_like(city.counts)
    shifts[:, units] = np.log((after + 0.5) / (before + 0.5))
    share, share_after = (counts[1] / counts.sum(axis=0) for counts in (before, after))
    point = _tipping_points(curves.given(0 * shifts), units, share)
    point_after = _tipping_points(curves.given(shifts), units, point)
    gap, gap_after = share - point, share_after - point_after
    narrows = np.abs(gap) - np.abs(gap_after) > _LEAST_PUSH
    return pd.DataFrame(
        {
            "id": ids,
            "name": [market.schools.names[each] for each in school],
            "sector": np.array(SECTORS)[market.schools.sector[school]],
            # As release 0.1 named `students`, in the place that it had.
            "pupils": before.sum(axis=0),
            "lost": lost[order],
            "share": share,
            "share_after": share_after,
            "tipping_point": point,
            "tipping_point_after": point_after,
            "pushed": np.select([gap * gap_after < 0, narrows], ["across", "toward"], ""),
            "students": before.sum(axis=0),
        }
    )


def _tipping_points(curves: Curves, units: Indices, near: Shares) -> Shares:
    if not len(units):
        return near
    crossings = find_crossings(curves.take(units))
    return crossings.nearest(np.nan_to_num(near), crossings.tipping)
