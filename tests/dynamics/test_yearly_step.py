import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash.dynamics import Demand, Responses, simulate
from tests.support.cities import city_of, random_city

seeds = st.integers(0, 10_000)
responses = st.floats(-30, 30)
PUBLISHED = Responses.linear(-1.85, 5.86)


@given(seeds, responses, responses, st.floats(0, 1))
def test_the_step_conserves_each_groups_total(seed, white, minority, turnover):
    city = random_city(seed)
    shifts = np.random.default_rng(seed).normal(0, 1, city.counts.shape)
    path = simulate(city, Demand(Responses.linear(white, minority), shifts), turnover, 15)
    assert (path >= 0).all()
    np.testing.assert_allclose(path.sum(axis=-1), [city.counts.sum(axis=-1)] * 16)


def test_the_step_equals_its_definition_written_out():
    city = city_of([0, 400, 100], [500, 100, 300], [0.98, 0.25, 0.7])
    shifts = np.array([[0, 0.2, 0], [0, 0, -0.1]])
    counts = city.counts.tolist()
    for _ in range(3):
        shares = [minority / (white + minority) for white, minority in zip(*counts, strict=True)]
        for group, response in enumerate((-1.85, 5.86)):
            weights = [
                (city.counts[group, k] or 0.5)
                * math.exp(response * (shares[k] - city.earlier_shares[k]) + shifts[group, k])
                for k in range(3)
            ]
            total = sum(counts[group])
            counts[group] = [
                0.75 * now + 0.25 * total * weight / sum(weights)
                for now, weight in zip(counts[group], weights, strict=True)
            ]
    np.testing.assert_allclose(simulate(city, Demand(PUBLISHED, shifts), 0.25, 3)[-1], counts)


def test_a_city_seen_once_stays_at_rest():
    city = city_of([0, 400, 100, 70], [500, 0, 300, 80])
    assert simulate(city, Demand(PUBLISHED), 1, 20)[-1] == pytest.approx(city.counts, abs=1e-4)


def test_draws_move_side_by_side():
    city = random_city(2)
    draws = np.array([[[-1.0], [4.0]], [[-3.0], [6.0]]])
    together = simulate(city, Demand(Responses(draws)), 0.2, 5)
    np.testing.assert_allclose(together[:, 1], simulate(city, Demand(Responses(draws[1])), 0.2, 5))
