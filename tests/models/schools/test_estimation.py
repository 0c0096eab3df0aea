from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from linearmodels.iv import IV2SLS

from segdash import EstimationError, estimate, load
from segdash.demo import SEED
from segdash.demo.schools import demo_schools
from segdash.inference.resampling import times_drawn
from segdash.models.schools.published_values import published_fit
from segdash.panels import to_table
from tests.support.panels import dataset_of, drifting_city, run_equation_2

KNOTS = (0, 0.3, 0.7, 0.9, 1)


def written_out(dataset, form):
    """The regression's rows, built afresh from eq. 2, 3, 8 and 9."""
    rows = to_table(dataset.schools).sort_values(["id", "year"])
    rows["minority"] = rows["total"] - rows["white"]
    groups = ["white", "black", "hispanic"] if form == "three-groups" else ["white", "minority"]
    base = rows[rows["year"] == rows["year"].min()].set_index("id")[groups]
    city = rows.groupby("year")[groups].transform("sum")
    expected = (base / base.sum()).loc[rows["id"]].to_numpy() * city

    def terms(counts, name):
        shares = counts[groups[1:]].div(counts[groups].sum(axis=1), axis=0)
        if form == "spline":
            pieces = pairwise(KNOTS)
            shares = pd.DataFrame(
                {low: (shares["minority"] - low).clip(0, high - low) for low, high in pieces}
            )
        return shares.groupby(rows["id"]).shift().add_prefix(name)

    controls = rows[list(dataset.schools.amenities)].groupby(rows["id"]).shift()
    kept = rows["year"] >= rows["year"].min() + 3
    parts = (
        np.log(rows[groups].replace(0, 0.5)),
        terms(rows, "x"),
        terms(expected, "z"),
        controls,
        rows[["id", "year"]],
    )
    return [part[kept] for part in parts]


def on_dummies(outcome, shares, instruments, controls, keys, weights=None):
    effects = [
        pd.get_dummies(keys["id"]),
        pd.get_dummies(keys["year"].astype(str), drop_first=True),
    ]
    exogenous = pd.concat([controls, *effects], axis=1).astype(float)
    if instruments is None:
        model = IV2SLS(outcome, pd.concat([shares, exogenous], axis=1), None, None)
    else:
        model = IV2SLS(outcome, exogenous, shares, instruments, weights=weights)
    return model.fit(cov_type="clustered", clusters=pd.factorize(keys["id"])[0])


@pytest.mark.parametrize("form", ["linear", "spline", "three-groups"])
def test_every_form_matches_linearmodels_on_explicit_dummies(form):
    dataset = (
        drifting_city(1, schools=60, years=8) if form != "linear" else run_equation_2(1, schools=60)
    )
    outcomes, shares, instruments, controls, keys = written_out(dataset, form)
    estimates = estimate(dataset, form=form)
    terms = [*shares.columns, *controls.columns]
    for fit, used in ((estimates.ols, None), (estimates.iv, instruments)):
        for at, group in enumerate(fit.groups):
            peer = on_dummies(outcomes[group], shares, used, controls, keys)
            assert fit.beta[at] == pytest.approx(peer.params[terms].to_numpy(), rel=1e-5)
            assert fit.se[at] == pytest.approx(peer.std_errors[terms].to_numpy(), rel=1e-5)


def test_a_resample_is_the_fit_on_schools_drawn_again():
    dataset = run_equation_2(2, schools=40)
    outcomes, *parts, keys = written_out(dataset, "linear")
    times = times_drawn(np.random.default_rng(5), 1, 40)[0][pd.factorize(keys["id"])[0]]
    drawn = times > 0
    peer = on_dummies(
        outcomes["white"][drawn], *(part[drawn] for part in (*parts, keys)), weights=times[drawn]
    )
    assert estimate(dataset).resample(1, seed=5)[0, 0] == pytest.approx(
        peer.params[["xminority", "teachers"]].to_numpy()
    )


@pytest.mark.parametrize(
    ("city", "schools", "betas", "errors", "f"),
    [
        (
            "la_secondary",
            414,
            [-2.25449, 2.63378, 0.74445, 6.15893],
            [0.40039, 0.24234, 0.89766, 0.48535],
            225.97,
        ),
        (
            "la_all_levels",
            1591,
            [-2.69554, 0.68322, -9.70332, 3.28913],
            [0.44926, 0.16387, 1.91009, 0.56889],
            96.15,
        ),
    ],
)
def test_los_angeles_reference_values(request, city, schools, betas, errors, f):
    estimates = estimate(request.getfixturevalue(city), amenities=False)
    assert estimates.units == schools
    assert np.r_[estimates.ols.beta, estimates.iv.beta].ravel() == pytest.approx(betas, abs=1e-5)
    assert np.r_[estimates.ols.se, estimates.iv.se].ravel() == pytest.approx(errors, abs=1e-5)
    assert estimates.first_stage_f == pytest.approx(f, abs=0.005)
    assert not estimates.weak_instrument


def test_new_yorks_instrument_is_weak_and_its_sets_unbounded(real_file):
    estimates = estimate(load(real_file("schools/nyc_snapshot_2006_2012.csv")), amenities=False)
    assert (estimates.units, round(estimates.first_stage_f, 2)) == (1274, 0.94)
    assert estimates.iv.beta.ravel() == pytest.approx([-17.33, 42.62], abs=0.005)
    assert "weak" in estimates.notes[0]
    assert not any(found.bounded for found in estimates.anderson_rubin().values())


def test_the_anderson_rubin_set_ends_where_the_instrument_starts_to_matter():
    dataset = run_equation_2(3, schools=60)
    outcomes, shares, instruments, controls, keys = written_out(dataset, "linear")
    for end in estimate(dataset).anderson_rubin()["white"].intervals[0]:
        left = outcomes["white"] - end * shares["xminority"]
        assert abs(
            on_dummies(left, instruments, None, controls, keys).tstats["zminority"]
        ) == pytest.approx(1.959964)


def test_2sls_recovers_known_responses_where_ols_is_biased():
    estimates = estimate(run_equation_2(4, schools=3000, teachers=(2.0, -1.0), rho=0.95))
    truth = np.array([[-1, 2], [2, -1]])
    assert (np.abs(estimates.iv.beta - truth) < 3 * estimates.iv.se).all()
    assert estimates.iv.se.max() < 0.1
    assert (np.abs(estimates.ols.beta - truth) > 4 * estimates.ols.se)[:, 0].all()


@pytest.mark.slow
def test_90_percent_intervals_cover_the_truth_nine_times_in_ten():
    truth, covered = np.array([-1.0, 2.0]), []
    for seed in range(600):
        estimates = estimate(run_equation_2(seed, rho=0.5))
        low, high = np.quantile(estimates.resample(400, seed)[..., 0], [0.05, 0.95], axis=0)
        errors = [estimates.iv[group].interval(0.9) for group in ("white", "minority")]
        robust = estimates.anderson_rubin(0.9).values()
        covered.append(
            [
                *((low <= truth) & (truth <= high)),
                *(ends[0] <= true <= ends[1] for ends, true in zip(errors, truth, strict=True)),
                *(true in found for found, true in zip(robust, truth, strict=True)),
            ]
        )
    print(np.mean(covered, axis=0))
    assert np.mean(covered, axis=0) == pytest.approx([0.9] * 6, abs=0.04)


def test_short_panels_are_refused_or_marked():
    with pytest.raises(EstimationError, match=r"too short.*load five"):
        estimate(run_equation_2(5, years=2))
    assert "Short panel" in " ".join(estimate(run_equation_2(5, years=4)).notes)
    with pytest.raises(EstimationError, match="Only 6 schools"):
        estimate(run_equation_2(5, schools=6))


def test_a_city_that_never_changes_has_nothing_to_estimate_from():
    sizes = np.tile(np.arange(10, 400, 10), (6, 1))
    with pytest.raises(EstimationError, match="does not vary"):
        estimate(dataset_of(sizes, sizes[:, ::-1]))


def test_schools_that_close_are_used_only_in_an_unbalanced_panel():
    counts = run_equation_2(6, schools=50).schools.counts.copy()
    counts[-2:, :, :10] = 0
    dataset = dataset_of(counts[:, 0], counts[:, 1])
    assert (estimate(dataset).units, estimate(dataset, balanced=False).units) == (40, 50)
    assert "10 schools were not enrolled" in " ".join(estimate(dataset).notes)


def test_published_tables_keep_their_shape():
    assert published_fit().beta[:, 0].tolist() == [-1.85, 5.86]
    assert len(published_fit().amenities) == 9
    assert published_fit("spline").beta.shape == (2, 4)
    assert published_fit("spline", "ols") is None


def test_the_demo_city_is_seeded_and_estimates_near_the_published_values():
    demo = load()
    assert demo.schools.fingerprint == demo_schools(SEED).fingerprint
    assert (len(demo.schools.years), demo.simulated) == (12, True)
    assert 570 < demo.schools.present[-1].sum() < 630
    assert estimate(demo).iv.beta[:, 0] == pytest.approx([-1.85, 5.86], abs=0.7)
