"""Each pair of groups borrows its own constants, and is tested on the loaded data's past."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import segdash
from segdash.dynamics.projection import Projection
from segdash.dynamics.recent_past import History
from segdash.models.history import SchoolDrift, constants_of, fit_gap
from segdash.panels.groups import PAIRS, compared
from segdash.resources import DATA
from segdash.scenarios.backtest import own_record
from segdash.scenarios.market_model import market_model
from segdash.scenarios.market_split import market_named
from segdash.wording.history import losing_caution
from segdash.wording.history_notes import model_notes
from tests.support.page_words import cautions, how_sure
from tests.support.panels import dataset_of, drifting_city

INCOME = ("other", "low_income")
TABLE = pd.read_csv(DATA / "history" / "pairs.csv").set_index(["kind", "first", "second"])


def city_moving_by(*steps):
    """Sixty schools of 1,000, whose log odds of both minority and lunch take these steps."""
    shares = expit(np.linspace(-1, 1, 60) + np.cumsum([0, *steps])[:, None])
    minority = np.round(1000 * shares)
    return dataset_of(1000 - minority, minority, amenities={"lunch": minority / 1000})


def model_of(dataset, year=None):
    return market_model(market_named(dataset.schools, ""), year or dataset.schools.years[-1])


def outcome_of(dataset, **settings):
    return segdash.evaluate(dataset, segdash.Scenario(**settings))


@pytest.mark.parametrize("pair", PAIRS[1:])
def test_every_pair_on_the_menu_has_constants_of_its_own(pair):
    for kind in ("schools",) if pair == INCOME else ("schools", "tracts"):
        constants, row = constants_of(kind, pair), TABLE.loc[kind, *pair]
        assert (constants.pair, constants.tested) == (pair, True)
        assert [constants.gap, constants.markets, constants.band] == [
            *row[["gap", "markets", "band"]]
        ]
        assert constants.low90 < constants.gap < constants.high90


@pytest.mark.parametrize(
    ("asked", "nearest", "tested"),
    [
        (("minority", "white"), ("white", "minority"), True),
        (("other", "white"), ("white", "minority"), True),
        (("low_income", "other"), INCOME, True),
        (("hispanic+black", "asian+white"), ("white+asian", "black+hispanic"), True),
        (("white", "black+hispanic"), ("white+asian", "black+hispanic"), False),
        (("black+hispanic+asian", "white"), ("white", "minority"), False),
    ],
)
def test_any_other_pair_takes_the_nearest_ones(asked, nearest, tested):
    assert constants_of("schools", asked) == replace(
        constants_of("schools", nearest), tested=tested
    )


def test_an_untested_pair_is_labeled_and_given_no_record():
    dataset = compared(drifting_city(0, schools=60, years=4), ("white", "black+hispanic"))
    for words in (how_sure(outcome_of(dataset)), " ".join(model_notes([model_of(dataset)]))):
        assert "tested: Black and Hispanic with white and Asian students" in words
        assert "We hid" not in words


def test_a_jump_in_lunch_counts_wears_off_and_one_in_race_is_carried_on():
    dataset = city_moving_by(0, 0, 0, 0, 0.5)
    by_race, by_income = (
        model_of(each).moves(5)[-1] for each in (dataset, compared(dataset, INCOME))
    )
    assert by_race.min() > 0.1
    assert by_income.max() < 0


def test_the_parts_of_a_drift_are_carried_as_the_constants_say():
    past = History.through(city_moving_by(0.1, 0.1, 0.1).schools, 2003)
    constants = replace(
        constants_of("schools"),
        drift_carried=0.5,
        own_drift_carried=0,
        blip_undone=1,
        own_drift_kept=0.5,
    )
    moves = SchoolDrift(Projection(past, np.arange(60)), constants).moves(2)
    assert moves[-1] == pytest.approx(2 * 0.05 - 0.1 * (0.5 + 0.25), abs=0.005)


def test_a_gap_is_borrowed_where_a_group_is_scarce_in_every_school():
    scarce = np.random.default_rng(0).binomial(1000, 0.03, (9, 60))
    past = History.through(dataset_of(1000 - scarce, scarce).schools, 2008)
    gap = fit_gap(past, constants_of("schools", ("other", "black"))).gap
    assert (gap.shortage, gap.gap) == ("mixed", TABLE.loc["schools", "other", "black"]["gap"])


def test_a_projection_that_lost_says_so_by_the_headline():
    dataset = city_moving_by(0.2, 0.2, -0.1, -0.1)
    shares, errors = dataset.schools.shares, segdash.backtest(dataset).mae
    still = np.abs(shares[-1] - shares[2]).mean()
    assert own_record(model_of(dataset)) == pytest.approx((2002, errors["projection"], still))
    assert cautions(outcome_of(dataset))[0] == (
        "Here the projection did no better than assuming no change in the mix: from 2002 to 2004 "
        f"it missed a school’s share by {100 * errors['projection']:.1f} points, against "
        f"{100 * still:.1f}."
    )
    assert "US law" in cautions(outcome_of(dataset, band=(0.4, 0.6)))[0]
    assert not losing_caution(model_of(dataset, 2002))


@pytest.mark.parametrize(
    ("steps", "said"),
    [((0.1, 0.1, 0.1), "Run here from 2002 to 2003"), ((0.1,), "too short a past to test")],
)
def test_one_that_won_or_cannot_be_tested_has_no_caution(steps, said):
    outcome = outcome_of(city_moving_by(*steps))
    assert cautions(outcome) == []
    assert said in how_sure(outcome)


def test_the_test_fits_no_second_gap(monkeypatch):
    model = model_of(drifting_city(0, schools=60, years=13))
    model.baseline_path(5)
    monkeypatch.setattr("segdash.scenarios.market_model.fit_gap", None)
    assert own_record(model).origin == 2007
