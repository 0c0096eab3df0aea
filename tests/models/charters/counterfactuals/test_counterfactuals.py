from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from segdash.demo.charter_truth import COSTS
from segdash.errors import ScenarioError
from segdash.measures import dissimilarity
from segdash.models.charters import Levers, open_school, project
from segdash.models.charters.counterfactuals.city_measures import CityMeasures
from segdash.models.charters.counterfactuals.policies import Policy
from segdash.models.charters.demand.choice import Roster, equilibrium
from segdash.models.charters.inputs.geography import miles_between, nearest
from segdash.models.charters.inputs.market import CHARTER, PRIVATE, PUBLIC
from segdash.models.charters.supply.forecasts import ENTRANT_NODES, Forecasts
from tests.support.markets import small_fit, small_town


def fitted():
    return small_fit(same_race=1.5)


def future(**levers):
    return project(fitted(), Levers(years=2, **levers))


@cache
def baseline():
    return future()


def enrollment(**levers):
    """By id, once families have answered."""
    fit = fitted()
    policy = Policy.of(fit, Levers(**levers))
    stands = equilibrium(policy.setting, policy.roster)
    ids = np.array(fit.market.schools.ids)[stands.roster.school]
    return dict(zip(ids, stands.students.sum(axis=1).T, strict=True))


def center():
    return fitted().market.plane.lat, fitted().market.plane.lon


def test_the_projection_starts_from_what_was_observed():
    panel = small_town().schools
    counts = panel.counts[-1][:, panel.present[-1]]
    assert baseline().dissimilarity[0] == pytest.approx(dissimilarity(*counts))
    public = np.array(panel.units.label("sector")) == "public"
    children = small_town().tracts.extras["children"][-1].sum()
    assert baseline().sector_shares[0, PUBLIC] == pytest.approx(
        panel.totals[-1, public].sum() / children
    )
    assert baseline().scores[0, 0] == pytest.approx(
        np.nansum(panel.extras["score"][-1] * panel.totals[-1])
        / panel.totals[-1, np.isfinite(panel.extras["score"][-1])].sum()
    )
    assert baseline().converged


@pytest.mark.slow
def test_expected_values_agree_with_random_futures_of_whole_schools():
    fit, rng, ends = fitted(), np.random.default_rng(0), []
    levers = Levers(years=1, funding=2500)
    policy, prospects, sites = Policy.of(fit, levers), fit.prospects(), fit.market.sites
    forecasts = Forecasts(equilibrium(policy.setting, policy.roster), prospects)
    charters = np.flatnonzero(fit.today.sector == CHARTER)
    site = nearest(fit.today.places[:, charters], sites)
    fates = policy.profits.action_chances(forecasts.incumbents(charters), site)
    chances = policy.profits.entry_chances(
        ENTRANT_NODES.mean(forecasts.entrants).sum(axis=-2), policy.log_entrants
    )
    for _ in range(600):
        action, places = rng.multinomial(1, fates).argmax(axis=1), fit.today.places.copy()
        places[:, charters[action > 1]] = sites[:, action[action > 1] - 2]
        remains = ~np.isin(np.arange(len(fit.today)), charters[action == 0])
        level, focus, site = np.nonzero(rng.random(chances.shape) < chances)
        own = prospects.quality[level, focus, site] + rng.normal(0, prospects.spread, len(site))
        quality = np.where(np.arange(3)[:, None] == level, own, -np.inf)
        new = Roster.supposed(CHARTER, focus, sites[:, site], quality, np.full((4, len(site)), 0.2))
        roster = replace(fit.today, places=places).take(remains).joined(new)
        standing = CityMeasures(fit, equilibrium(policy.setting, roster, tolerance=1e-2))
        ends.append([standing.sector_shares[CHARTER], standing.dissimilarity])
    expected = project(fit, levers)
    share, index = np.mean(ends, axis=0)
    assert share - expected.sector_shares[0, CHARTER] > 0.015
    assert expected.sector_shares[1, CHARTER] == pytest.approx(share, abs=0.004)
    assert expected.dissimilarity[1] == pytest.approx(index, abs=0.003)


def test_funding_and_facilities_add_the_same_to_the_odds_of_entry():
    funded = future(funding=500)
    assert (funded.chances > baseline().chances).all()
    assert funded.exits[1] < baseline().exits[1]
    assert future(facilities=500).chances == pytest.approx(funded.chances)


def odds(projection):
    return projection.chances / (1 - projection.chances)


def test_cheaper_buildings_act_only_where_chosen():
    gain = odds(future(sites=(2,), rent_saving=300_000, entry_saving=200_000)) / odds(baseline())
    assert gain[..., 1] == pytest.approx(np.exp(500_000 / COSTS["profit_scale"]))
    assert np.delete(gain, 1, axis=-1) == pytest.approx(1)


def test_the_authorizer_multiplies_the_odds_of_a_focus():
    gain = odds(future(authorizer={"arts": 3, "science": 0})) / odds(baseline())
    assert gain.mean(axis=(0, 2)) == pytest.approx([1, 3, 1, 0])


def test_busing_lengthens_trips_and_leaves_everyone_better_off():
    bused = future(busing=0.5)
    assert (bused.miles[-1] > baseline().miles[-1] + 0.2).all()
    assert (bused.welfare[-1] > baseline().welfare[-1]).all()


def test_open_enrollment_draws_students_and_entry_from_charters():
    opened = future(open_enrollment=0.5)
    assert opened.sector_shares[1, PUBLIC] > baseline().sector_shares[1, PUBLIC] + 0.05
    assert opened.entries[1] < baseline().entries[1]


def test_vouchers_help_those_who_get_them():
    for_poor, for_all = future(voucher=6000), future(voucher=6000, voucher_for="all")
    private = [each.sector_shares[1, PRIVATE] for each in (baseline(), for_poor, for_all)]
    assert private[0] < private[1] < private[2]
    assert (for_poor.welfare - baseline().welfare)[1].argmax() == 5


def test_fewer_or_richer_children_move_the_market():
    assert future(children=-0.3).entries[1] < baseline().entries[1]
    assert future(income=0.5).sector_shares[1, PRIVATE] > baseline().sector_shares[1, PRIVATE]


def test_a_closed_schools_zone_goes_to_its_neighbors_or_its_heir():
    today, closed = enrollment(), enrollment(close=("M0001",))
    assert "M0001" not in closed
    assert sum(closed.values()).sum() > sum(today.values()).sum() - today["M0001"].sum() / 4
    schools = fitted().market.schools
    miles = miles_between(schools.places[-1][:, :1], schools.places[-1][:, :20])[0]
    heir = schools.ids[np.argsort(miles)[2]]
    assert enrollment(merge={"M0001": heir})[heir][0] > closed[heir][0] + 10


def test_a_public_school_can_change_its_levels_and_its_focus():
    assert (enrollment(regrade={"M0001": ("elementary", "middle")})["M0001"] > 0).tolist() == [
        1,
        1,
        0,
    ]
    fit = fitted()
    policy = Policy.of(fit, Levers(refocus={"M0001": "language"}))
    hispanic = equilibrium(policy.setting, policy.roster).roster.mix[1, 0]
    assert hispanic > fit.today.mix[1, 0] + 0.03


def test_a_new_schools_students_come_from_others_of_its_level():
    fit = fitted()
    opened = open_school(fit, Levers(open_at=center(), level="middle"))
    lost = (opened.before - opened.after).sum(axis=0)
    assert opened.enrollment_range[0] < opened.enrollment < opened.enrollment_range[1]
    assert 0.9 * opened.enrollment < lost.sum() < opened.enrollment
    assert lost[fit.today.teaches[1]].sum() == pytest.approx(lost.sum(), rel=0.02)
    assert opened.revenue == pytest.approx(opened.enrollment * (8002.06 + 2809.59))
    language = open_school(fit, Levers(open_at=center(), level="middle", focus="language"))
    assert language.mix["hispanic"] > opened.mix["hispanic"] + 0.1
    assert future(open_at=center()).charters[1] > baseline().charters[1] + 0.7


@pytest.mark.parametrize(
    ("levers", "message"),
    [
        ({"open_at": (0, 0)}, "miles from the nearest tract"),
        ({"close": ("nowhere",)}, 'No public school "nowhere"'),
        ({"close": ("M0002",), "merge": {"M0001": "M0002"}}, "is closing"),
        ({"authorizer": {"catholic": 2}}, 'no focus "catholic". Choose one of: core, arts'),
        ({"sites": (99,)}, "no site 99"),
    ],
)
def test_levers_that_do_not_fit_the_market_are_refused(levers, message):
    with pytest.raises(ScenarioError, match=message):
        future(**levers)
