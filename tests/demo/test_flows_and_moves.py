import numpy as np

from segdash.demo import demo_city, flows, moves
from segdash.models.moves import estimate_moves, link
from segdash.models.sorting import estimate_sorting
from segdash.panels import flows_from_table


def test_the_demo_flows_are_valid_and_give_back_their_parameters():
    found = demo_city().flows
    assert found.provenance.simulated
    assert found.counts.shape == (180, 4, 224)
    assert flows_from_table(found.to_table()).fingerprint == found.fingerprint
    estimates = estimate_sorting(found)
    assert estimates.lags == 12
    assert (np.abs(estimates.iv.beta - flows.RESPONSES) < 3 * estimates.iv.se).all()
    costs = np.array([flows.moving_cost(year) for year in flows.YEARS]).T
    assert np.abs(estimates.moving_cost.value - costs).max() < 0.03


def test_the_demo_moves_give_back_their_terms():
    city = demo_city()
    assert city.moves.provenance.simulated
    assert city.zones.totals()[2020] == city.moves.totals()[2020]
    for group, fit in estimate_moves(link(city.moves, city.zones), moves.POLICY_YEAR).items():
        for term in fit.terms:
            assert abs(fit[term].beta - moves.TERMS[group].get(term, 0)) < 3 * fit[term].se, term
