import numpy as np
import pytest

from segdash.measures import dissimilarity, theil
from segdash.measures.parts import contributions, dissimilarity_by_chance, theil_parts

WHITE = np.array([310.0, 90, 12, 205, 0, 77, 430, 55])
MINORITY = np.array([90.0, 560, 388, 195, 240, 123, 70, 345])
DISTRICTS = np.array([0, 0, 0, 1, 1, 2, 2, 3])


def test_theils_parts_match_pysal():
    """From `MultiInfoTheory` of segregation 2.5.4: on schools, on districts, and on the first."""
    parts = theil_parts(WHITE, MINORITY, DISTRICTS)
    assert (parts.total, parts.between) == pytest.approx((0.3805800258, 0.1248131142), abs=1e-9)

    def diversity(at):
        counts = np.array([WHITE[at].sum(), MINORITY[at].sum()])
        return -counts @ np.log(counts / counts.sum())

    weight = diversity(slice(3)) / diversity(slice(None))
    assert parts.within[0] == pytest.approx(weight * 0.3892136692, abs=1e-9)
    assert parts.within[3] == pytest.approx(0, abs=1e-12)


def test_a_districts_part_is_what_evening_out_its_schools_would_remove():
    sizes, white = WHITE + MINORITY, WHITE.copy()
    white[:3] = sizes[:3] * WHITE[:3].sum() / sizes[:3].sum()
    fall = theil(WHITE, MINORITY) - theil(white, sizes - white)
    assert theil_parts(WHITE, MINORITY, DISTRICTS).within[0] == pytest.approx(fall)


def test_a_contribution_is_the_fall_if_that_school_matched_the_whole():
    sizes = WHITE + MINORITY
    whole = MINORITY.sum() / sizes.sum()

    def index(shares):
        return sizes @ np.abs(shares - whole) / (2 * sizes.sum() * whole * (1 - whole))

    shares = MINORITY / sizes
    falls = [index(shares) - index(np.where(np.arange(8) == at, whole, shares)) for at in range(8)]
    assert contributions(WHITE, MINORITY) == pytest.approx(falls)
    assert sum(falls) == pytest.approx(dissimilarity(WHITE, MINORITY))


@pytest.mark.parametrize("fewer", [5, 40, 1500])
def test_dissimilarity_by_chance_is_near_that_of_lotteries(fewer):
    sizes = (WHITE + MINORITY).astype(int)
    lotteries = np.random.default_rng(0).multivariate_hypergeometric(sizes, fewer, 4000)
    expected = dissimilarity(lotteries, sizes - lotteries).mean()
    found = dissimilarity_by_chance(lotteries[0] * 1.0, sizes - lotteries[0] * 1.0)
    assert found == pytest.approx(expected, rel=0.08)
