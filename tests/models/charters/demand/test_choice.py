from dataclasses import replace

import numpy as np
import pytest

from segdash.models.charters.demand.choice import Choices, Roster, equilibrium
from segdash.models.charters.demand.inversion import NoInversionError, invert
from segdash.models.charters.inputs.market import CHARTER, PUBLIC
from segdash.models.charters.supply.forecasts import ENTRANT_NODES, INCUMBENT_NODES, Forecasts
from tests.support.markets import demo_fit, small_fit


def students_one_household_at_a_time(fit, roster, level):
    """Eq. 12 to 15, written out from the named terms."""
    market, values = fit.market, fit.demand.estimates.values
    households, schools = market.households, market.schools
    students = np.zeros((len(households), len(roster)))
    for kind in range(len(households)):
        own = np.array(households.trait_names)[households.traits[:, kind] == 1]
        utility = roster.quality[level].copy()
        for column in range(len(roster)):
            sector = ("public", "charter", "private")[roster.sector[column]]
            kinds = ("any", sector, schools.focuses[roster.focus[column]])
            utility[column] += sum(values.get(f"{t}:{k}", 0) for t in own for k in kinds)
            for peers, share in zip(households.trait_names, roster.mix[:, column], strict=True):
                terms = [f"peers_{peers}", *(f"{trait}:peers_{peers}" for trait in own)]
                utility[column] += share * sum(values.get(term, 0) for term in terms)
            left = max(1 - roster.tuition[column] / households.income[kind], 0.05)
            utility[column] += values["budget"] * np.log(left)
        for home, place in enumerate(market.homes.T):
            miles = np.hypot(*(roster.places - place[:, None]))
            allowed = (roster.sector != PUBLIC) | (roster.school == market.zones[level, home])
            odds = np.exp(utility + values["distance"] * miles) * allowed
            students[kind] += market.children[-1, level, kind, home] * odds / (1 + odds.sum())
    return students


def test_enrollment_follows_the_papers_equations_and_matches_the_data():
    fit = demo_fit()
    stands = equilibrium(fit.setting(), fit.today)
    for level in range(3):
        slow = students_one_household_at_a_time(fit, fit.today, level)
        assert stands.students[level] == pytest.approx(slow, abs=1e-6)
        observed = fit.market.schools.students[-1, level, fit.today.school]
        assert slow.sum(axis=0) == pytest.approx(observed, abs=1e-6)


def test_the_observed_mix_is_an_equilibrium_that_families_return_to():
    fit = demo_fit()
    assert fit.tastes.values["black:peers_black"] > 1
    upset = replace(fit.today, mix=np.full_like(fit.today.mix, 0.2))
    stands = equilibrium(fit.setting(), upset)
    assert stands.converged
    assert stands.roster.mix == pytest.approx(fit.today.mix, abs=1e-4)


def test_a_mix_that_swings_for_ever_is_reported():
    fit = demo_fit()
    restless = replace(fit.tastes, values={**fit.tastes.values, "same_race": -60})
    assert not equilibrium(replace(fit.setting(), tastes=restless), fit.today).converged


@pytest.mark.parametrize("distance", [-0.1, -1, -6])
def test_inversion_recovers_quality_even_when_few_stay_outside(distance):
    rng = np.random.default_rng(0)
    schools, homes = rng.uniform(0, 12, (2, 40, 1)), rng.uniform(0, 12, (2, 1, 90))
    proximity = np.exp(distance * np.hypot(*(schools - homes)))
    children, utility = rng.uniform(5, 50, (3, 90)), rng.normal(size=(3, 40))
    quality = rng.normal(2 - distance, 1, 40)
    enrollment = Choices(children, np.exp(utility + quality), proximity).students.sum(axis=0)
    found, _ = invert(children, utility, proximity, enrollment, np.zeros(40))
    assert found == pytest.approx(quality, abs=1e-5)


def test_more_students_than_children_is_a_failure_to_converge():
    with pytest.raises(NoInversionError, match=r"did not converge.*outside_share"):
        invert(np.ones((1, 2)), np.zeros((1, 2)), np.ones((2, 2)), np.full(2, 5.0), np.zeros(2))


def last_school_enrolls(fit, roster, nodes, spread):
    def given(luck):
        quality = roster.quality.copy()
        quality[:, -1] += luck
        return equilibrium(fit.setting(), replace(roster, quality=quality)).enrollment[-1]

    return nodes.mean(np.array([given(spread * point) for point in nodes.points]))


@pytest.mark.parametrize(("level", "focus", "site"), [(0, 0, 0), (1, 2, 5), (2, 3, 9)])
def test_an_entrants_forecast_is_close_to_the_full_equilibrium(level, focus, site):
    fit = demo_fit()
    prospects = fit.prospects()
    forecasts = Forecasts(equilibrium(fit.setting(), fit.today), prospects)
    quality = np.full((3, 1), -np.inf)
    quality[level] = prospects.quality[level, focus, site]
    place, mix = fit.market.sites[:, [site]], fit.today.mix[:, :1]
    roster = fit.today.joined(Roster.supposed(CHARTER, np.array([focus]), place, quality, mix))
    exact = last_school_enrolls(fit, roster, ENTRANT_NODES, prospects.spread)
    quick = ENTRANT_NODES.mean(forecasts.entrants)[level, focus, :, site].sum()
    assert quick == pytest.approx(exact, rel=0.02)


def test_an_incumbents_forecasts_are_exact_when_peers_do_not_matter():
    fit = demo_fit()
    values = {term: beta for term, beta in fit.tastes.values.items() if "peers" not in term}
    estimates = replace(fit.demand.estimates, estimated={}, assumed=values)
    fit = replace(fit, demand=replace(fit.demand, estimates=estimates))
    column = np.flatnonzero(fit.today.sector == CHARTER)[:1]
    forecasts = Forecasts(equilibrium(fit.setting(), fit.today), fit.prospects())
    expected, spread = forecasts.incumbents(column), fit.prospects().yearly_spread
    others, own = fit.today.take(np.arange(len(fit.today)) != column), fit.today.take(column)
    staying = last_school_enrolls(fit, others.joined(own), INCUMBENT_NODES, spread)
    assert expected.staying.sum() == pytest.approx(staying, rel=1e-6)
    for site in (0, 4, 8):
        moved = others.joined(replace(own, places=fit.market.sites[:, [site]]))
        moving = last_school_enrolls(fit, moved, INCUMBENT_NODES, spread)
        assert expected.moving[..., site].sum() == pytest.approx(moving, rel=0.01)


def test_a_strong_response_to_peers_makes_todays_mix_unstable():
    assert small_fit(same_race=1.5).is_stable
    assert not small_fit(same_race=5).is_stable
