import numpy as np
import pytest
from scipy.special import expit

from segdash.dynamics.recent_past import History
from segdash.models.history import TractDrift, constants_of


def moves(censuses, years=40):
    """Of tracts whose log odds have all risen by 0.04 a year."""
    odds = np.linspace(-2, 2, 41) + 0.04 * (np.array(censuses)[:, None] - 2020)
    history = History(
        np.array(censuses, dtype=float), 4000 * np.stack([expit(-odds), expit(odds)], axis=1)
    )
    return TractDrift(history, np.arange(41), constants_of("tracts")).moves(years)


def test_a_drift_fades_and_tracts_draw_together():
    path = moves([2010, 2020])
    decades = np.diff(path[::10, 20])
    assert 0.25 < decades[0] < 0.4
    assert (decades[1:] < 0.9 * decades[:-1]).all()
    assert path[10, 0] > path[10, -1]


@pytest.mark.parametrize("censuses", [[1980, 2013, 2020], [2005, 2020], [2009, 2018, 2019, 2020]])
def test_censuses_may_be_unevenly_spaced(censuses):
    assert moves(censuses)[10] == pytest.approx(moves([2010, 2020])[10], abs=0.04)


def test_one_census_is_flat():
    assert not moves([2020]).any()
