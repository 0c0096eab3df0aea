import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import fsolve

from segdash.dynamics.three_groups import Surfaces, find_fixed_points, own_path, triangle_grid

PUBLISHED = np.array([[-4.76, -0.12], [4.82, 3.22], [5.93, 6.65]])


def made_up(seed, schools=12):
    rng = np.random.default_rng(seed)
    counts = rng.integers(1, 900, (3, schools)).astype(float)
    return counts, counts[1:] / counts.sum(axis=0), PUBLISHED + rng.normal(0, 2, (3, 2))


def slow_map(counts, earlier, responses, school, shares):
    """Eq. 4 to 6 with two shares."""
    drawn = []
    for group, response in zip(counts, responses, strict=True):
        own = group[school] * np.exp(response @ (shares - earlier[:, school]))
        drawn.append(group.sum() * own / (own + group.sum() - group[school]))
    return np.array(drawn[1:]) / sum(drawn)


@settings(max_examples=12)
@given(st.integers(0, 10_000))
def test_every_fixed_point_that_scipy_finds_is_found_and_classified(seed):
    counts, earlier, responses = made_up(seed)
    found = find_fixed_points(Surfaces.of(counts, earlier, responses))

    def following(shares):
        return slow_map(counts, earlier, responses, 0, np.clip(shares, -1, 2))

    ours = found.shares[:, found.unit == 0].T
    for start in triangle_grid(9, 0.2).T:
        point, _, solved, _ = fsolve(
            lambda shares: following(shares) - shares, start, full_output=True
        )
        if solved == 1:
            assert np.abs(ours - point).max(axis=1).min() < 1e-6
    for point, eigenvalues, kind in zip(ours, found.eigenvalues, found.kind, strict=False):
        assert following(point) == pytest.approx(point, abs=1e-8)
        numeric = np.linalg.eigvals(
            [(following(point + h) - following(point - h)) / 2e-6 for h in 1e-6 * np.eye(2)]
        )
        assert np.sort_complex(numeric) == pytest.approx(np.sort_complex(eigenvalues), abs=1e-5)
        assert (kind == "stable") == (np.abs(numeric).max() < 1)


def test_a_path_starts_today_and_ends_at_a_stable_point():
    counts, earlier, _ = made_up(1)
    surface = Surfaces.of(counts, earlier * 0.95, PUBLISHED).take(np.array([0]))
    path, found = own_path(surface, counts[:, 0], 0.5, 300), find_fixed_points(surface)
    assert path[:, 0] == pytest.approx(earlier[:, 0])
    assert np.abs(found.shares[:, found.kind == "stable"] - path[:, -1:]).max(axis=0).min() < 1e-6
