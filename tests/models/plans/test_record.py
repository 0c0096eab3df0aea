"""The rule for receivers: fitted to California's closures, and tried on Chicago's of 2013.

Run with `-s` to see each figure.
"""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares

import segdash
from segdash.models.plans.receivers import constants, miles_between, weights
from segdash.panels.labels import SCHOOL_LEVELS
from segdash.scenarios.districts.directory import districts_of, levels_of


def closures_in(panel, years, levels):
    """Each district's at one level in one year, where none opened and three or more stayed."""
    totals = np.nan_to_num(panel.totals)
    for district in districts_of(panel).values():
        for level in levels:
            own = district.members
            own = own[(levels_of(panel)[own] == level) & panel.units.placed[own]]
            for t in map(panel.period, years):
                before, after = totals[t, own], totals[t + 1, own]
                closed = own[(before >= 100) & ~totals[t + 1 :, own].any(axis=0)]
                stayed = own[(before > 0) & (after > 0)]
                if len(closed) and len(stayed) >= 3 and before[after > 0].all():
                    miles, peaks = (
                        miles_between(panel.units, closed)[:, stayed],
                        totals[: t + 1].max(axis=0),
                    )
                    yield totals[t, closed], miles, *totals[t : t + 2, stayed], peaks[stayed]


@pytest.mark.slow
def test_the_constants_are_those_that_californias_closures_give(california, real_file):
    earlier = segdash.load(real_file("history/california_secondary_2003_2016.csv.gz")).schools
    recent = list(closures_in(california.schools, range(2011, 2016), SCHOOL_LEVELS))
    cases = [*recent, *closures_in(earlier, range(2003, 2011), ("middle", "high"))]

    def misses(guess):
        power, kept, growth = guess
        for students, miles, before, after, _ in cases:
            parts = weights(miles, before, np.ones_like(miles, dtype=bool), power)
            gained = kept * students @ (parts / parts.sum(axis=1, keepdims=True))
            yield from (after - before - gained - growth * before) / np.sqrt(before)

    fit = least_squares(lambda guess: list(misses(guess)), [1, 0.7, 0], loss="soft_l1", f_scale=2).x
    filled = np.median(
        np.concatenate(
            [(after / peaks)[miles.argmin(axis=1)] for _, miles, _, after, peaks in recent]
        )
    )
    print(
        f"\n{sum(len(case[0]) for case in cases)} closures: power, kept, growth",
        fit,
        "filled",
        filled,
    )
    assert constants().power == pytest.approx(fit[0], abs=0.05)
    assert constants().room == pytest.approx(filled, abs=0.05)


def test_chicagos_closures_unfitted_beside_all_to_the_nearest(real_file):
    city = segdash.load(real_file("history/chicago_1999_2017.csv.gz"))
    named = pd.read_csv(real_file("history/chicago_2013_closures.csv"), dtype=str)
    receivers = named.groupby("closed_id")["receiver_id"].agg(list).to_dict()
    asked = segdash.Plan(year=2012, close=list(receivers))
    ours = segdash.evaluate_plan(city, asked)
    roster, closed = ours.roster, ours.first_day.transfer.closed
    miles = np.where(roster.levels[closed, None] == roster.levels, roster.miles(closed), np.nan)
    miles[:, closed] = np.nan
    nearest = {
        roster.units.ids[school]: [roster.units.ids[np.nanargmin(row)]]
        for school, row in zip(closed, miles, strict=True)
        if np.isfinite(row).any()
    }
    rules = {
        "nothing": asked.emptied(),
        "ours": asked,
        "nearest": asked.updated(to=nearest),
        "named": asked.updated(to=receivers),
    }
    later = city.schools.totals[city.schools.period(2013), roster.positions]
    scored = (later > 0) & np.isin(roster.levels, roster.levels[closed]) & roster.units.placed
    scored[closed] = False
    actual = (later - roster.sizes)[scored]
    errors = {}
    for name, rule in rules.items():
        gained = (segdash.evaluate_plan(city, rule).first_day.sizes - roster.sizes)[scored]
        errors[name] = np.sqrt(np.mean((gained - actual) ** 2))
        alike = np.corrcoef(gained, actual)[0, 1] if gained.any() else 0
        print(
            f"\n{name}: RMSE {errors[name]:.1f}, MAE {np.abs(gained - actual).mean():.1f}, r "
            f"{alike:.2f}"
        )
    print(len(closed), "closed;", len(nearest), "placed;", scored.sum(), "scored")
    assert errors["ours"] < min(errors["nearest"], errors["nothing"])
