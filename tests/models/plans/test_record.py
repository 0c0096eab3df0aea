"""Plans that were really carried out, against what segdash would have said the year before.

Run with `--slow -s` to see each figure.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import segdash
from segdash.models.plans.receivers import constants
from segdash.scenarios.market_model import FEWEST_FOR_A_TREND
from segdash.wording.plans.track_record import figures
from tests.support.past_plans import (
    STATES,
    cases,
    dataset_through,
    index_of,
    mergers_later,
    rows_of,
)

# Measured in a district other than Chicago, whose own part is the one being predicted.
FOLLOW_ELSEWHERE = 0.61
# What `mergers_later` gives with the package at bbc57f1, as root mean squared errors.
MERGERS_BEFORE = {"share": 3.7913, "index": 6.8987}


@pytest.fixture(scope="module")
def folder(real_file):
    return real_file("history/events.csv").parent


def rmse(errors):
    return float(np.sqrt(np.nanmean(np.square(errors))))


def over(came, promised):
    """The ratio of two sums, and its standard error."""
    ratio = came.sum() / promised.sum()
    return ratio, (came - ratio * promised).std() * np.sqrt(len(came)) / abs(promised.sum())


def report(title, **measured):
    print(f"\n{title}:", ", ".join(f"{name} {value:.4g}" for name, value in measured.items()))
    return measured


def assert_the_page_says(kind, measured, but=()):
    said = {name: value for name, value in figures(kind).items() if name not in but}
    assert said == pytest.approx({name: measured[name] for name in said}, abs=0.006)


def test_chicagos_closures_with_and_without_the_named_receivers(real_file):
    city = segdash.load(real_file("history/chicago_1999_2017.csv.gz"))
    named = pd.read_csv(real_file("history/chicago_2013_closures.csv"), dtype=str)
    receivers = named.groupby("closed_id")["receiver_id"].agg(list).to_dict()
    panel = city.schools
    past = replace(city, schools=panel.select(years=np.array(panel.years) <= 2012))
    unnamed = segdash.evaluate_plan(past, segdash.Plan(close=list(receivers)))
    sent = segdash.evaluate_plan(past, segdash.Plan(to=receivers, follow=FOLLOW_ELSEWHERE))
    roster, closed = unnamed.roster, unnamed.timetable.shut
    later = panel.totals[panel.period(2013), roster.positions]
    scored = (later > 0) & np.isin(roster.levels, roster.levels[closed]) & roster.units.placed
    scored &= ~closed
    days = {
        "no_one_moves": unnamed.today,
        "assigned": unnamed.first_day,
        "expected": unnamed.expected_day,
        "named_assigned": sent.first_day,
        "named_expected": sent.expected_day,
    }
    errors = {name: rmse((day.sizes - later)[scored]) for name, day in days.items()}
    welcoming = roster.at(set(named.receiver_id))
    gained, assigned = (
        (sizes - roster.sizes)[welcoming] for sizes in (later, sent.first_day.sizes)
    )
    followed = np.nansum(gained) / assigned.sum()
    report("Chicago", schools=scored.sum(), followed=followed, **errors)
    assert figures("closure")["followed"] == pytest.approx(followed, abs=0.006)
    assert scored.sum() == 421
    assert errors["expected"] <= 71
    assert errors["named_expected"] <= 45


@pytest.mark.slow
def test_the_assumed_capacity_is_what_californias_closures_give(folder):
    filled = []
    for case in cases(folder, "closure", "california_2011"):
        roster = case.outcome().roster
        stayed = np.isin(roster.units.ids, case.after().index) & roster.units.placed
        for miles in roster.miles(roster.at(case.ids))[:, stayed]:
            if stayed.sum() >= 3 and np.isfinite(miles).all():
                nearest = np.flatnonzero(stayed)[miles.argmin()]
                filled.append(case.after().total[roster.units.ids[nearest]] / roster.peaks[nearest])
    report("Capacity", closures=len(filled), median=np.median(filled))
    assert constants().room == pytest.approx(np.median(filled), abs=0.05)


@pytest.fixture(scope="module")
def closures(folder):
    """A row for each clean one, with the falls in its index in points."""
    rows = []
    for case in cases(folder, "closure", STATES):
        if case.is_clean:
            outcome, before = case.outcome(close=case.ids), case.before
            today, closed = outcome.today.dissimilarity, before.total[case.ids].sum()
            assert today == pytest.approx(index_of(before))
            rows.append(
                {
                    "came": 100 * case.fall(),
                    "assigned": 100 * (today - outcome.first_day.dissimilarity),
                    "expected": 100 * (today - outcome.expected_day.dissimilarity),
                    "closed": closed,
                    "gained": case.after().total.sum() - before.total.sum() + closed,
                    "stage": case.level,
                    "fewer": min(before.white.sum(), (before.total - before.white).sum()),
                }
            )
    return pd.DataFrame(rows)


def closure_figures(title, found):
    of_expected, error = over(found.came, found.expected)
    of_assigned, its_error = over(found.came, found.assigned)
    return report(
        title,
        cases=len(found),
        fell=(found.came > 0).mean(),
        **found[["came", "assigned", "expected"]].mean(),
        of_expected=of_expected,
        error=error,
        of_assigned=of_assigned,
        its_error=its_error,
        stayed=found.gained.sum() / found.closed.sum(),
    )


@pytest.mark.slow
def test_clean_closures_come_nearer_to_the_expected_day_than_to_the_assigned(closures):
    measured = closure_figures("Clean closures", closures)
    closure_figures("With no tiny group", closures[closures.fewer >= FEWEST_FOR_A_TREND])
    closure_figures("Elementary", closures[closures.stage == "elementary"])
    closure_figures("Middle and high", closures[closures.stage != "elementary"])
    assert abs(measured["of_expected"] - 1) < abs(measured["of_assigned"] - 1)
    assert_the_page_says("closure", measured, but=["followed"])


@pytest.mark.slow
@pytest.mark.xfail(strict=True, reason="the real fall is smaller: see docs/reference/plans.md")
def test_clean_closures_lower_the_index_by_about_what_was_expected(closures):
    assert 0.65 <= over(closures.came, closures.expected)[0] <= 1.3


@pytest.mark.slow
def test_where_a_school_opened_as_others_closed_replacing_them_is_nearer_than_closing(folder):
    rows = []
    for case in cases(folder, "closure_with_opening", STATES):
        stayed = case.before.index.difference(case.ids)
        opened = case.after().index.difference(case.before.index)
        if len(stayed) >= 2 and len(opened) and np.isfinite(case.fall()):
            plans = {"close": case.ids}, {"replace": {"New": case.ids}}
            days = (case.outcome(**plan).expected_day for plan in plans)
            rows.append([case.fall(), *(index_of(case.before) - day.dissimilarity for day in days)])
    found = 100 * pd.DataFrame(rows, columns=["came", "closing", "replacing"])
    falls, fell = found.mean(), (found.came > 0).mean()
    measured = report("Openings", cases=len(found), fell=fell, **falls, error=found.came.sem())
    assert abs(falls.replacing - falls.came) < abs(falls.closing - falls.came)
    assert_the_page_says("opening", measured)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Estimating the gap")
def test_mergers_five_years_on_are_no_worse_than_before(folder):
    errors = mergers_later(folder)
    measured = report(
        "Mergers",
        cases=len(errors),
        with_an_index=errors["index"].count(),
        **errors.apply(rmse),
        **errors.abs().median().add_prefix("typical_"),
    )
    assert measured["share"] <= MERGERS_BEFORE["share"]
    assert measured["index"] <= MERGERS_BEFORE["index"]
    assert_the_page_says("merger", measured)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Estimating the gap")
@pytest.mark.parametrize("levels", ["of 2018", "latest"])
def test_reserved_seats_in_new_yorks_middle_schools(folder, real_file, levels):
    """A file that is read whole has each school at its latest level, in every year."""
    snapshot = pd.read_csv(real_file("schools/nyc_snapshot_2015_2020.csv"), dtype=str)
    poverty = snapshot[snapshot.Year == "2018-19"].set_index("DBN")["% Poverty"]
    # "Above 95%" counts as 95%.
    poverty = poverty.str.extract(r"([\d.]+)%")[0].astype(float) / 100
    rows = rows_of(folder / "nyc_2005_2024.csv.gz")
    rows = rows.assign(low_income=(rows.id.map(poverty) * rows.total).where(rows.year == 2018))
    if levels == "latest":
        rows = rows.assign(level=rows.groupby("id")["level"].transform("last"))
    past, measured = dataset_through(rows, 2018), {}
    for district, floor in {"15": 0.52, "3": 0.25}.items():
        asked = segdash.Plan(district=district, level="middle", reserve=floor, turnover=1 / 3)
        outcome = segdash.evaluate_plan(past, asked)
        path, own = 100 * outcome.segregation.scenario, rows[rows.id.isin(outcome.roster.units.ids)]
        found = {f"d{district}_before": path[0]}
        for years in (1, 3, 5):
            found[f"d{district}_expected_{years}"] = path[years]
            found[f"d{district}_came_{years}"] = 100 * index_of(own[own.year == 2018 + years])
        measured |= report(f"Reserved seats, levels {levels}", **found)
    for years in (1, 3):
        assert abs(measured[f"d15_expected_{years}"] - measured[f"d15_came_{years}"]) <= 5
    if levels == "of 2018":
        assert_the_page_says("reserve", measured)


@pytest.mark.slow
def test_chicagos_closures_from_homes(real_file):
    folder = real_file("homes/chicago/areas.geojson").parent
    files = {"homes": folder / "areas.geojson", "zones": folder / "zones.geojson"}
    city = segdash.load(real_file("history/chicago_1999_2017.csv.gz"), **files)
    named = pd.read_csv(real_file("history/chicago_2013_closures.csv"), dtype=str)
    receivers = named.groupby("closed_id")["receiver_id"].agg(list).to_dict()
    panel = city.schools
    past = replace(city, schools=panel.select(years=np.array(panel.years) <= 2012))
    plans = {
        "from homes": segdash.Plan(close=list(receivers)),
        "from homes, with room for all": segdash.Plan(close=list(receivers), room=5),
        "from homes, receivers named": segdash.Plan(to=receivers, follow=FOLLOW_ELSEWHERE),
        "without homes": segdash.Plan(close=list(receivers), from_homes=False),
    }
    errors = {}
    for name, asked in plans.items():
        outcome = segdash.evaluate_plan(past, asked)
        roster, closed = outcome.roster, outcome.timetable.shut
        came = panel.totals[panel.period(2013), roster.positions] - roster.sizes
        scored = np.isin(roster.levels, roster.levels[closed]) & roster.units.placed & ~closed
        scored &= came > -roster.sizes
        assigned, expected = (
            (day.sizes - roster.sizes)[scored] for day in (outcome.first_day, outcome.expected_day)
        )
        errors[name] = report(
            f"Chicago {name}",
            schools=scored.sum(),
            assigned=rmse(assigned - came[scored]),
            expected=rmse(expected - came[scored]),
            correlation=np.corrcoef(expected, came[scored])[0, 1],
            no_one_moves=rmse(came[scored]),
        )
    assert errors["from homes"]["schools"] == 421
    assert errors["from homes"]["expected"] < errors["from homes"]["no_one_moves"]
