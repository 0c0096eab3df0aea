from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from segdash.demo import charter_truth as truth
from segdash.demo import demo_city
from segdash.demo.charters import WASHINGTON_SIZE, simulated_market
from segdash.errors import EstimationError
from segdash.models.charters import Assumptions, build_market, fit_market
from segdash.models.charters.achievement import estimate_achievement
from segdash.models.charters.backtest import hold_out, ranking
from segdash.models.charters.demand import gmm
from segdash.models.charters.demand.sample import Sample
from segdash.models.charters.fit import with_supply
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.supply.estimation import estimate_supply
from segdash.models.charters.supply.forecasts import ENTRANT_NODES
from segdash.models.charters.supply.past_decisions import replay
from segdash.models.charters.supply.potential_entrants import log_entrants
from segdash.models.charters.supply.profits import Profits
from tests.support.markets import small_fit, small_market, small_town

KNOWN = truth.TASTES | truth.COMMON_TASTES | truth.QUALITIES | truth.COSTS
# The demo's generator has the paper's one founder at each site, and its costless closing.
AS_GENERATED = Assumptions(entrants_by_children=0, fixed_cost=truth.COSTS["fixed_cost"])


def misses(estimates, known):
    """How many standard errors each estimate lies from the truth."""
    return {term: (e.beta - known.get(term, 0)) / e.se for term, e in estimates.estimated.items()}


def washington(seed):
    town = simulated_market(demo_city().tracts, seed, WASHINGTON_SIZE)
    return build_market(town.schools, town.tracts, Assumptions())


def test_known_parameters_are_recovered_in_a_city_of_washingtons_size():
    fit = fit_market(washington(seed=0), AS_GENERATED)
    assert (fit.market.homes.shape[1], len(fit.market.years)) == (433, 5)
    assert 265 < len(fit.market.schools) < 300
    assert fit.demand.largest_share_error < 1e-10
    stages = [(fit.demand.estimates, KNOWN), (fit.supply, KNOWN), (fit.achievement, truth.SCORES)]
    for estimates, known in stages:
        assert max(map(abs, misses(estimates, known).values())) < 3.5
    # Wide errors would make that easy.
    demand, supply = fit.demand.estimates.estimated, fit.supply.estimated
    assert set(truth.TASTES) <= set(demand)
    assert demand["distance"].se < 0.03
    assert demand["black:peers_black"].distinct_from_zero
    # This city's fixed cost is assumed, so the paper's cost of opening takes the paper's terms.
    paper = with_supply(fit, Assumptions.of({}, released=True)).supply.estimated
    assert paper["entry_cost"].se < 300_000
    assert supply["moving_cost"].se < 400_000


@pytest.mark.slow
def test_intervals_cover_the_truth_over_many_cities():
    markets = [washington(seed) for seed in range(1, 61)]
    fits = [fit_market(market, AS_GENERATED) for market in markets[:20]]
    # Achievement has only nine terms, which err together, so it takes more cities to judge.
    scores = [estimate_achievement(Sample(market), Assumptions()) for market in markets]
    stages = {
        "demand": [misses(fit.demand.estimates, KNOWN) for fit in fits],
        "supply": [misses(fit.supply, KNOWN) for fit in fits],
        "achievement": [misses(each, truth.SCORES) for each in scores],
    }
    for name, cities in stages.items():
        covered = np.mean([abs(miss) < 1.96 for city in cities for miss in city.values()])
        bias = {term: np.mean([city.get(term, 0) for city in cities]) for term in cities[0]}
        print(name, f"covers {covered:.3f}; worst bias", max(bias.items(), key=lambda b: abs(b[1])))
        assert covered > 0.9
        assert max(map(abs, bias.values())) < 1


@pytest.mark.parametrize("instrumented", [True, False])
def test_the_moments_derivatives_match_finite_differences(instrumented):
    sample = Sample(small_market())
    for_mixes = sample.composition_instruments() if instrumented else None
    terms = ["distance", "budget", "black:charter", "peers_black", "other:peers_other", "same_race"]
    objective = gmm.Objective(
        sample, gmm.Moments(sample, sample.share_instruments(), for_mixes), terms, {}
    )
    values = np.array([-0.7, 1.5, 0.3, -0.5, 1.0, 0.8])
    analytic = objective.jacobian(values)
    steps = 1e-4 * np.eye(len(terms))
    numeric = np.transpose([(objective(values + h) - objective(values - h)) / 2e-4 for h in steps])
    assert analytic == pytest.approx(numeric, abs=1e-5 * np.abs(numeric).max())


def test_the_costs_maximize_the_likelihood_as_the_paper_writes_it():
    fit = small_fit()
    market = fit.market
    years = [
        replay(fit.demand, fit.qualities, fit.setting(period), fit.prospects, period, moves=True)
        for period in range(len(market.years))
    ]
    found = estimate_supply(market, years, Assumptions())
    terms = list(found.estimated)
    best, errors = np.array([(each.beta, each.se) for each in found.estimated.values()]).T

    def log_likelihood(shift):
        values, total = found.values | dict(zip(terms, best + shift * errors, strict=True)), 0
        for year in years:
            profits = Profits.of(market, values, year.period)
            founders = log_entrants(market, values, market.years[year.period])
            entering = profits.entry_chances(ENTRANT_NODES.mean(year.entrants), founders)
            total += np.log(np.where(year.entered, entering, 1 - entering)).sum()
            chances = profits.action_chances(year.incumbents, year.site)
            total += np.log(chances[np.arange(len(year.action)), year.action]).sum()
        return total

    def gradient(shift):
        return approx_fprime(shift, log_likelihood, 1e-5)

    assert {"entry_cost", "closing_cost", "moving_cost"} <= set(terms)
    assert gradient(0 * best) == pytest.approx(0, abs=1e-3)
    curvature = approx_fprime(0 * best, gradient, 1e-3)
    assert np.diag(np.linalg.inv(-curvature)) == pytest.approx(1, rel=0.02)


def test_achievement_is_assumed_where_instruments_are_weak():
    assert small_fit().achievement.assumed["low_income"] == 0
    assert "each school keeps its score" in " ".join(small_fit().notes)


def test_achievement_agrees_with_linearmodels(monkeypatch):
    from linearmodels.iv import IV2SLS

    monkeypatch.setattr("segdash.models.charters.achievement.WEAK_F", 1e-9)
    sample = Sample(small_market())
    schools = sample.market.schools
    school, period = np.nonzero(np.isfinite(schools.scores).T)
    effects = np.hstack([school[:, None] == np.unique(school), period[:, None] == [1, 2, 3, 4]])
    columns = (values[period, :, school] for values in (sample.mix, sample.mix_instruments))
    model = IV2SLS(schools.scores[period, school], effects.astype(float), *columns)
    reference = model.fit(cov_type="clustered", clusters=school)
    plain = model.fit(cov_type="unadjusted", debiased=True)
    errors = np.maximum(reference.std_errors, plain.std_errors)[-4:].tolist()
    ours = estimate_achievement(sample, Assumptions()).estimated
    traits = sample.market.households.trait_names
    assert [ours[trait].beta for trait in traits] == pytest.approx(reference.params[-4:].tolist())
    assert [ours[trait].se for trait in traits] == pytest.approx(errors, rel=0.01)


def test_entries_exits_and_moves_are_those_in_the_rows():
    fit, panel = small_fit(), small_town().schools
    charter = np.array(panel.units.label("sector")) == "charter"
    year = replay(fit.demand, fit.qualities, fit.setting(3), fit.prospects, 3, moves=True)
    before, after = panel.present[2] & charter, panel.present[3] & charter
    assert year.entered.sum() == (after & ~before).sum()
    assert (year.action == 0).sum() == (before & ~after).sum()
    sites = [nearest(places, fit.market.sites) for places in fit.market.schools.places[2:4]]
    assert (year.action > 1).sum() == ((sites[0] != sites[1]) & before & after).sum()


def test_running_out_of_steps_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(gmm, "_EVALUATIONS", 1)
    with pytest.raises(EstimationError, match=r"did not converge.*add years"):
        fit_market(small_market(), Assumptions())


def test_progress_only_rises_and_can_cancel():
    seen = []

    def progress(done, doing):
        seen.append(done)
        if len(seen) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fit_market(small_market(), Assumptions(), progress)
    assert seen == sorted(seen)


def test_a_ranking_counts_the_pairs_that_it_orders():
    opened = np.array([True, False, False, True, False])
    found = ranking(np.array([5.0, 4, 2, 2, 1]), opened)
    assert (found.auc, found.in_top_fifth) == (pytest.approx((3 + 1.5) / 6), 1)


def test_the_last_years_openings_are_held_out():
    town = small_town()
    result = hold_out(town.schools, town.tracts, Assumptions())
    assert result.openings == town.schools.units.label("opened").count("2024")
    assert set(result.rankings) == {"model", "children", "charters"}
    undated = replace(town.schools.units, labels={})
    with pytest.raises(EstimationError, match="nothing to test against"):
        hold_out(replace(town.schools, units=undated), town.tracts, Assumptions(out_of_zone=1))
