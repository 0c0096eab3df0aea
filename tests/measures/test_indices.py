import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash.measures import INDICES, clotfelter, dissimilarity

cities = st.lists(st.tuples(st.integers(1, 900), st.integers(1, 900)), min_size=2, max_size=12)


def entropy(share):
    return -sum(part * math.log(part) for part in (share, 1 - share))


@given(cities)
def test_each_index_equals_its_textbook_sum(city):
    whites, minorities = sum(w for w, _ in city), sum(m for _, m in city)
    everyone = whites + minorities
    exposure = sum(w / whites * m / (w + m) for w, m in city)
    diversity = entropy(minorities / everyone)
    expected = {
        "dissimilarity": sum(abs(w / whites - m / minorities) for w, m in city) / 2,
        "exposure": exposure,
        "isolation": sum(m / minorities * m / (w + m) for w, m in city),
        "clotfelter": 1 - exposure / (minorities / everyone),
        "theil": sum((w + m) * (diversity - entropy(m / (w + m))) for w, m in city)
        / (everyone * diversity),
    }
    # An empty school must change nothing.
    white, minority = np.array([*city, (0, 0)], dtype=float).T
    assert {name: index(white, minority) for name, index in INDICES.items()} == pytest.approx(
        expected, abs=1e-12
    )


@pytest.mark.parametrize("name", ["dissimilarity", "clotfelter", "theil"])
def test_evenness_runs_from_zero_to_one(name):
    white = np.array([[10.0, 30.0], [40.0, 0.0]])
    minority = np.array([[20.0, 60.0], [0.0, 80.0]])
    assert INDICES[name](white, minority) == pytest.approx([0, 1])


def test_a_city_of_one_group_has_no_index():
    assert np.isnan(dissimilarity(np.zeros(3), np.ones(3)))


def test_los_angeles_in_2016(la_secondary):
    white, minority = np.nan_to_num(la_secondary.schools.counts[-1])
    assert dissimilarity(white, minority) == pytest.approx(0.592392, abs=1e-6)
    assert clotfelter(white, minority) == pytest.approx(0.281060, abs=1e-6)
