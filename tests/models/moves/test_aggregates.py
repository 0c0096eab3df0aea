import numpy as np
import pytest
from scipy.special import softmax

from segdash.models.moves import (
    estimate_moves,
    index_if_unchanged,
    link,
    move_counts,
    observed_index,
    yearly_odds,
)
from segdash.panels import moves_from_table, zones_from_table
from tests.support.movers import TASTES, move_table, term_values, zone_table

ZONES = zone_table()
MOVES = move_table(ZONES, TASTES)
SAMPLE = link(moves_from_table(MOVES), zones_from_table(ZONES))
FITS = list(estimate_moves(SAMPLE, 2003, achievement=False).values())


def slow_index(white, minority):
    share = minority.sum() / (white + minority).sum()
    return (share - (white * minority / (white + minority)).sum() / white.sum()) / share


def counts_in(year):
    rows = ZONES[ZONES["year"] == year]
    return np.array([rows["white"], rows["total"] - rows["white"]])


def test_the_observed_index_is_the_appendix_formula():
    assert observed_index(SAMPLE.zones)[2] == pytest.approx(slow_index(*counts_in(2002)))


def test_keeping_the_whole_change_gives_the_observed_index():
    found = index_if_unchanged(SAMPLE.zones, FITS, kept=1, draws=3)
    np.testing.assert_allclose(found, np.tile(observed_index(SAMPLE.zones), (4, 1)))


def test_the_index_without_the_change_follows_the_moves_written_out():
    def chances(fit, year, post):
        terms = [term for term in fit.terms if post or "post" not in term]
        parts = [fit[t].beta * term_values(t, ZONES, np.arange(12), year, 2003) for t in terms]
        return softmax(sum(parts), axis=1)

    gap = np.zeros((2, 12))
    for year in (2004, 2005):
        for group, (fit, counts) in enumerate(zip(FITS, counts_in(year), strict=True)):
            supposed = (counts + gap[group]) @ chances(fit, year, post=False)
            gap[group] = supposed - counts @ chances(fit, year, post=True)
    found, observed = index_if_unchanged(SAMPLE.zones, FITS)[0], observed_index(SAMPLE.zones)
    assert found[6] == pytest.approx(slow_index(*(counts_in(2006) + gap)))
    np.testing.assert_allclose(found[:5], observed[:5])
    assert (found[5:] < observed[5:]).all()


def test_years_fitted_alone_agree_with_a_term_per_year():
    joint = estimate_moves(SAMPLE, 2003, achievement=False, by_year=True)["white"]
    alone, expected = (
        yearly_odds(SAMPLE, "white")[True][2005],
        joint.log_odds(2005, higher_scoring=True),
    )
    assert (alone.beta, alone.se) == pytest.approx((expected.beta, expected.se), rel=1e-4)


def test_counts_are_rounded_and_a_thin_year_is_hidden_whole():
    thin = MOVES[(MOVES["year"] != 2001) | (MOVES["family"].str[-2:] == "00")]
    sample = link(moves_from_table(thin), SAMPLE.zones)
    counts = move_counts(sample).set_index(["group", "year"])
    stayed = len(MOVES.query("group == 'white' and year == 2000 and origin == destination"))
    assert counts.loc[("white", 2000), "stayed"] == 5 * round(stayed / 5)
    assert counts.loc[("white", 2001)].isna().all()
    odds = yearly_odds(sample, "white")[False]
    assert [year for year, found in odds.items() if found is None] == [2001]
