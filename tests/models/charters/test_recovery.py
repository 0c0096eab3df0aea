"""Recovery from a user's two files, written by a simulator that shares no code with segdash."""

from dataclasses import replace

import numpy as np
import pytest

import segdash
from segdash.models.charters import Assumptions, Levers, build_market, fit_market, open_school
from segdash.models.charters.backtest import hold_out
from segdash.models.charters.counterfactuals.projection import project
from segdash.models.charters.demand.choice import equilibrium
from segdash.models.charters.inputs.market import CHARTER
from segdash.models.charters.parameters import Estimates
from segdash.models.charters.supply.forecasts import ENTRANT_NODES, Forecasts
from tests.support import charter_city as truth
from tests.support.markets import edited

CITIES = 30
# In spreads of quality, by the part of its variance that founders know: as the fit's note says.
SELECTION_BIAS = {0: 0, 0.5: 1 / 3, 1: 2 / 3}


@pytest.fixture
def city(tmp_path):
    return lambda seed, **plan: segdash.load(*truth.write_city(tmp_path, seed, **plan))


def fitted(data, **assumed):
    assumptions = Assumptions(**assumed)
    return fit_market(build_market(data.schools, data.tracts, assumptions), assumptions)


def at_center(fit, **levers):
    return open_school(fit, Levers(open_at=(40, -45), **levers))


def entrants_error(fit):
    quality = fit.demand.estimates.values["charter"] + fit.supply.values["entrant_quality"]
    return quality - truth.CHARTER_QUALITY


def test_the_defaults_recover_distance_where_local_scaling_does_not(city):
    data = city(1)
    fit = fitted(data)
    assert not fit.market.counted
    assert fit.tastes.distance == pytest.approx(truth.DISTANCE, abs=0.02)
    assert fit.tastes.values["minority:charter"] == pytest.approx(0.4, abs=0.06)
    assert fit.surroundings.part == "none"
    local = fitted(data, catchment=3)
    assert abs(local.tastes.distance - truth.DISTANCE) > 0.1
    assert np.array_equal(local.market.sites, fit.market.sites)


def test_the_odds_of_entry_rise_in_proportion_to_a_sites_children(city):
    fit = fitted(city(0))
    chances = project(fit, Levers(years=1)).chances
    values = fit.supply.values | {"entrants_by_children": 0}
    flat = replace(fit, supply=Estimates(assumed=values))
    even = project(flat, Levers(years=1)).chances
    sizes = fit.market.site_sizes[-1]
    gain = (chances / (1 - chances)) / (even / (1 - even))
    assert gain[0, 0] == pytest.approx(sizes / sizes.mean(), rel=0.01)
    assert np.ptp(gain) > 1


def test_a_fixed_cost_that_closings_cannot_show_is_assumed(city):
    data = city(0, closing_cost=2e6)
    fit, dearer = fitted(data), fitted(data, fixed_cost=truth.FIXED_COST)
    assert fit.assumed["fixed_cost"] == 250_000
    assert "The fixed cost is assumed" in " ".join(fit.notes)
    for term, true in (("closing_cost", 2e6), ("entry_cost", truth.ENTRY_COST)):
        found = dearer.supply.estimated[term]
        assert found.beta == pytest.approx(true, abs=2.5 * found.se)
    # It divides the same profits in another way, so only the accounts move.
    futures = [project(each, Levers(years=2)) for each in (fit, dearer)]
    assert futures[0].charters == pytest.approx(futures[1].charters)
    assert at_center(fit).surplus - at_center(dearer).surplus == pytest.approx(150_000, abs=10)
    assert at_center(fit).fixed_cost_assumed
    assert at_center(fit, rent_saving=1e6).fixed_cost == 0


def test_with_no_closing_both_of_its_costs_are_assumed(city):
    fit = fitted(city(0, closing_cost=1e9))
    assert {"fixed_cost", "closing_cost"} <= set(fit.assumed)
    assert "The fixed cost is assumed" in " ".join(fit.notes)


@pytest.mark.parametrize("seed", range(4))
def test_new_schools_are_of_a_likely_size_though_children_move(city, seed):
    fit = fitted(city(seed, miles=30, uneven=0.5, drift=0.15))
    schools = fit.market.schools
    new = (schools.sector == CHARTER) & (schools.opened >= 2010) & (schools.enrollment[-1] > 0)
    forecast = Forecasts(equilibrium(fit.setting(), fit.today), fit.prospects())
    students = ENTRANT_NODES.mean(forecast.entrants).sum(axis=-2)
    expected = np.average(students, weights=project(fit, Levers(years=1)).chances)
    assert expected == pytest.approx(schools.enrollment[-1, new].mean(), rel=0.35)
    assert "quality follows their place" in " ".join(fit.notes)


def test_with_few_charters_a_new_one_is_measured_against_its_neighbors(city):
    data = city(0, miles=30, uneven=1)
    kept = edited(
        data.schools, lambda t: t[(t.charter == "0") | t.id.isin(t.id[t.charter == "1"][:4])]
    )
    fit = fitted(replace(data, schools=kept))
    assert "quality_spread" in fit.assumed
    assert fit.surroundings.part == "all"


@pytest.mark.slow
def test_the_defaults_are_unbiased_over_many_cities(city):
    cities = [city(seed) for seed in range(CITIES)]
    fits = [fitted(data) for data in cities]
    known = {
        "distance": truth.DISTANCE,
        "minority:charter": truth.MINORITY_FOR_CHARTERS,
        "variable_cost:elementary": truth.VARIABLE_COST,
        "fixed_cost": truth.FIXED_COST,
        "entry_cost": truth.ENTRY_COST,
        "quality_spread": truth.QUALITY_SPREAD,
    }
    for term, true in known.items():
        found = np.array([fit.summary().set_index("term")["beta"][term] for fit in fits])
        print(f"{term}: {found.mean():.3f} for {true}, spread {found.std():.3f}")
        assert found.mean() == pytest.approx(true, abs=3 * found.std() / CITIES**0.5)
    distances = [fit.demand.estimates.estimated["distance"] for fit in fits]
    covered = np.mean([abs(each.beta - truth.DISTANCE) < 1.96 * each.se for each in distances])
    local = np.array([fitted(data, catchment=3).tastes.distance for data in cities])
    print(f"covered {covered:.2f}; local scaling", np.percentile(local, [0, 10, 50, 90, 100]))
    assert covered > 0.85


@pytest.mark.slow
def test_held_out_openings_are_ranked_better_with_founders_in_proportion(city):
    """A city has some five openings a year, so it takes a hundred to tell two maps apart."""
    scores = []
    for seed in range(100):
        data = city(seed)
        ours, papers = (
            hold_out(data.schools, data.tracts, Assumptions(entrants_by_children=power)).rankings
            for power in (1, 0)
        )
        scores.append([each.auc for each in (papers["model"], *ours.values())])
    one_each, model, children, charters = np.mean(scores, axis=0)
    print(f"AUC {model:.3f}; {one_each=:.3f}, {children=:.3f}, {charters=:.3f}")
    assert model > one_each + 0.02


@pytest.mark.slow
def test_distance_stays_near_the_truth_where_areas_grew_unevenly(city):
    fits = [fitted(city(seed, uneven=0.3)) for seed in range(CITIES)]
    found = np.array([fit.demand.estimates.estimated["distance"] for fit in fits])
    errors = np.array([each.beta - truth.DISTANCE for each in found])
    covered = np.mean(np.abs(errors) < [1.96 * each.se for each in found])
    print(f"error {errors.mean():.3f}, spread {errors.std():.3f}, covered {covered:.2f}")
    for term in ("variable_cost:elementary", "quality_spread"):
        print(term, np.mean([fit.supply.values[term] for fit in fits]))
    assert abs(errors.mean()) < 3 * errors.std() / CITIES**0.5
    assert errors.std() < 0.08


@pytest.mark.slow
@pytest.mark.parametrize("foresight", SELECTION_BIAS)
def test_the_bias_from_selection_is_the_one_stated(city, foresight):
    errors = [entrants_error(fitted(city(seed, foresight=foresight))) for seed in range(CITIES)]
    print(f"foresight {foresight}: {np.mean(errors):.3f} ({np.std(errors) / CITIES**0.5:.3f})")
    stated = SELECTION_BIAS[foresight] * truth.QUALITY_SPREAD
    assert np.mean(errors) == pytest.approx(stated, abs=3 * np.std(errors) / CITIES**0.5)
