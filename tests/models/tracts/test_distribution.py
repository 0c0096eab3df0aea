import numpy as np
import pytest
from statsmodels.nonparametric.kde import KDEUnivariate

from segdash.models.tracts.distribution import Distribution

VALUES = np.random.default_rng(0).standard_t(2, 5000)


def test_the_density_is_statsmodels_by_silvermans_rule():
    peer, at = KDEUnivariate(VALUES).fit(bw="silverman"), np.linspace(-4, 4, 9)
    assert Distribution("", VALUES).density(at) == pytest.approx(peer.evaluate(at))


def test_trimming_keeps_the_5th_to_the_95th_percentile():
    low, high = np.percentile(VALUES, [5, 95])
    kept = np.sort(VALUES[(low <= VALUES) & (high >= VALUES)])
    assert list(Distribution("", VALUES, trim=0.05).smoothed) == list(kept)


@pytest.mark.parametrize("values", [[], [1, 2, 3, 4], [1] * 9])
def test_a_few_values_or_equal_ones_have_no_density(values):
    assert not Distribution("", np.array(values, dtype=float)).has_density
