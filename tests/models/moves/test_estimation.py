import numpy as np
import pandas as pd
import pytest
from scipy.special import log_softmax

from segdash.errors import EstimationError, InputError
from segdash.models.moves import estimate_moves, link
from segdash.panels import moves_from_table, zones_from_table
from tests.support.movers import TASTES, move_table, term_values, zone_table

ZONES = zone_table()
MOVES = move_table(ZONES, TASTES)


def estimate(moves=MOVES, zones=ZONES, policy_year=2003, achievement=False, by_year=False, **how):
    sample = link(moves_from_table(moves), zones_from_table(zones), **how)
    return estimate_moves(sample, policy_year, achievement=achievement, by_year=by_year)


def zone_by_zone(moves, fit):
    """The log-likelihood, each family's score and the information, with every zone written out."""
    positions = {zone: at for at, zone in enumerate(ZONES["id"].unique())}
    likelihood, scores, information = 0, [], 0
    for year, rows in moves.groupby("year"):
        origin, chosen = (rows[key].map(positions).to_numpy() for key in ("origin", "destination"))
        scored = rows["achievement"].to_numpy()
        x = np.dstack([term_values(term, ZONES, origin, year, 2003, scored) for term in fit.terms])
        logs = log_softmax(x @ fit.beta, axis=1)
        centered = x - np.einsum("fz,fzt->ft", np.exp(logs), x)[:, None]
        each = np.arange(len(rows))
        likelihood += logs[each, chosen].sum()
        scores.append(pd.DataFrame(centered[each, chosen], index=rows["family"]))
        information += np.tensordot(centered * np.exp(logs)[..., None], centered, ([0, 1], [0, 1]))
    return likelihood, pd.concat(scores).groupby(level=0).sum().to_numpy(), information


@pytest.mark.parametrize("by_year", [False, True])
@pytest.mark.parametrize("achievement", [False, True])
def test_the_fit_on_classes_is_the_fit_on_every_zone(achievement, by_year):
    moves = MOVES.query("group == 'white'").assign(achievement=lambda t: t["achievement"] + 2)
    fit = estimate(moves, achievement=achievement, by_year=by_year)["white"]
    likelihood, scores, information = zone_by_zone(moves, fit)
    inverse = np.linalg.inv(information)
    assert len(fit.terms) == 4 * (8 if by_year else 4) * (1 + achievement)
    assert fit.log_likelihood == pytest.approx(likelihood, rel=1e-12)
    assert np.abs(inverse @ scores.sum(axis=0)).max() < 1e-4
    np.testing.assert_allclose(fit.covariance, inverse @ scores.T @ scores @ inverse, atol=1e-8)


def test_known_terms_are_recovered():
    truth = {
        "white": TASTES["white"] | {"less_white:post:year": -0.15, "less_white:achievement": -0.3},
        "minority": TASTES["minority"] | {"stay:year": 0.1, "less_white:hi_ach": 0.4},
    }
    estimates = estimate(move_table(ZONES, truth, families=6000), achievement=True)
    for group, fit in estimates.items():
        for term in fit.terms:
            assert abs(fit[term].beta - truth[group].get(term, 0)) < 3.5 * fit[term].se, term
    assert estimates["white"]["less_white:post"].se < 0.12


def test_the_test_finds_the_change_that_was_made_and_no_other():
    estimates = estimate(move_table(ZONES, TASTES, families=10_000))
    white, minority = estimates["white"].change(), estimates["minority"].change()
    assert white.p_value < 0.01 < minority.p_value
    assert white.interval()[0] < np.exp(0.6) < white.interval()[1]
    assert estimates["white"].log_odds(2001).beta == pytest.approx(0.5, abs=0.15)
    assert estimates["minority"].log_odds(2001).beta == pytest.approx(0.3, abs=0.15)
    assert estimate(by_year=True)["white"].change() is None


def test_raw_test_scores_give_the_same_odds_as_standard_ones():
    raw = MOVES.assign(achievement=MOVES["achievement"] * 10 + 350)
    found, expected = (
        estimate(moves, achievement=True)["white"].change() for moves in (raw, MOVES)
    )
    assert found.odds_ratio == pytest.approx(expected.odds_ratio)


def test_families_choose_only_among_zones_of_their_level():
    others = zone_table(zones=7, seed=1)
    zones = pd.concat([ZONES.assign(level="Elementary"), others.assign(level="High")])
    moves = pd.concat([MOVES.assign(level="ES"), move_table(others, TASTES).assign(level="HS")])
    sample = link(moves_from_table(moves), zones_from_table(zones)).at_level("Elementary")
    found = estimate_moves(sample, 2003, achievement=False)["white"]
    assert found.log_likelihood == pytest.approx(estimate()["white"].log_likelihood)
    with pytest.raises(InputError, match="Add a column level"):
        estimate(zones=zones)


def test_other_groups_are_pooled_unless_each_is_asked_for():
    halves = np.where(MOVES["family"].str[-1] < "5", "Black", "Latino")
    moves = MOVES.assign(group=MOVES["group"].where(MOVES["group"] == "white", halves))
    assert estimate(moves)["minority"].log_likelihood == estimate()["minority"].log_likelihood
    assert list(estimate(moves, each_group=True)) == ["white", "black", "hispanic"]


def test_zones_without_scores_give_the_shorter_model():
    estimates = estimate(zones=ZONES.drop(columns="achievement"))
    assert len(estimates["white"].terms) == 8
    assert "no achievement" in estimates.notes[0]


def test_rows_without_achievement_are_counted_out():
    moves = MOVES.assign(achievement=MOVES["achievement"].where(MOVES.index >= 30))
    estimates = estimate(moves, achievement=True)
    assert estimates["white"].observations == 12_000 - 30
    assert "30 rows" in estimates.notes[0]


def test_an_unknown_zone_is_named_or_skipped():
    moves = MOVES.copy()
    moves.loc[5, "destination"] = "Z99"
    with pytest.raises(InputError, match=r'Unknown zone.*"Z99" in 2000') as refused:
        estimate(moves)
    assert "PRIVATE" not in str(refused.value)
    assert estimate(moves, skip_unknown=True)["white"].observations == 12_000 - 1
    with pytest.raises(InputError, match="in 2007"):
        estimate(zones=ZONES.query("year < 2007"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"policy_year": 2006}, "collinear. Choose a policy year from 2001 to 2005"),
        ({"zones": ZONES.assign(achievement=ZONES["white"] / ZONES["total"])}, "Collinear.*hi_ach"),
        ({"moves": MOVES.assign(achievement=1.0), "achievement": True}, "--no-achievement"),
        ({"moves": MOVES.query("origin != destination")}, "Perfect separation.* stay"),
        ({"moves": MOVES.assign(destination=MOVES["origin"])}, "Perfect separation"),
        ({"moves": MOVES[MOVES["family"].str.fullmatch(r"\D*\d")][1:8]}, "fewer than 10 families"),
    ],
)
def test_what_cannot_be_estimated_is_explained(changes, message):
    with pytest.raises(EstimationError, match=message):
        estimate(**changes)


@pytest.mark.slow
def test_errors_are_honest_and_the_test_keeps_its_size():
    fits = [estimate(move_table(ZONES, TASTES, 1000, seed=seed)) for seed in range(200)]
    tables = pd.concat([fit["white"].table() for fit in fits])
    truth = tables["term"].map(TASTES["white"]).fillna(0)
    assert 0.935 <= truth.between(tables["low95"], tables["high95"]).mean() <= 0.965
    assert 0.01 <= np.mean([fit["minority"].change().p_value < 0.05 for fit in fits]) <= 0.09
