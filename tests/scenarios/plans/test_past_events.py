import re

import numpy as np
import pandas as pd
import pytest

import segdash
from segdash import Plan, evaluate_plan, like_events
from segdash.scenarios.market_split import chosen_markets
from segdash.scenarios.plans.past_events import events_in, kinds_in
from segdash.wording.plans.track_record import event_words, none_found, record
from tests.support.panels import dataset_of

# Ash closes in 2001 and Birch takes its students; Elm opens in 2002. Cedar misses a report.
# In the South, Gum and Holly close in 2002, and Ivy only changes its id.
SIZES = {
    "Ash": [200, 0, 0, 0],
    "Birch": [200, 390, 390, 390],
    "Cedar": [300, 300, 0, 300],
    "Dogwood": [300, 305, 300, 300],
    "Elm": [0, 0, 250, 250],
    "Fir": [400, 400, 520, 520],
    "Gum": [100, 100, 0, 0],
    "Holly": [150, 150, 0, 0],
    "Ivy": [200, 0, 0, 0],
    "Ivy ": [0, 200, 210, 200],
}
WHITE = np.array([0.1, 0.5, 0.8, 0.2, 0.5, 0.5, 0.1, 0.9, 0.3, 0.3])


def county(years=slice(None), sizes=None):
    sizes = np.array(list((SIZES | (sizes or {})).values())).T[years]
    names, districts = [name.strip() for name in SIZES], ["North"] * 5 + ["South"] * 5
    return dataset_of(
        sizes * WHITE, sizes * (1 - WHITE), name=names, district=districts, level=["middle"] * 10
    )


def found(data, **plan):
    return like_events(evaluate_plan(data, Plan(**plan)))


def test_events_are_found_with_the_plans_district_and_kind_first():
    data = county()
    merger, opening, closure = found(data, district="North", pair=["S001:S002"])
    assert merger[:7] == ("merger", 2001, "North", "middle", {"S000": 200}, {}, {"S001": 190})
    assert merger.before == pytest.approx((100 + 240) / 420 - (100 + 60) / 580)
    assert (opening.kind, opening.year, opening.opened) == ("opening", 2002, {"S004": 250})
    assert event_words(closure, data.schools) == (
        "Holly and Gum closed with 250 students. Fir gained 120 students. Segregation among the "
        "district’s middle schools fell from 34 to 17."
    )
    assert [each.kind for each in found(data, district="South", year=2000)] == [
        "closure",
        "opening",
        "merger",
    ]


def test_a_district_that_leaves_the_file_has_not_closed_its_schools():
    data = county(sizes={"Fir": [400, 400, 0, 0], "Ivy ": [0, 200, 0, 0]})
    assert {each.district for each in found(data)} == {"North"}


def test_data_with_no_events_say_so():
    one, two = county(slice(1)), county(slice(2, 4), {"Cedar": [300] * 4})
    assert found(one) == found(two) == []
    assert "one year" in none_found(one.schools)
    assert "between 2000 and 2001" in none_found(two.schools)


@pytest.mark.parametrize(
    ("actions", "subjects"),
    [
        ({}, ["past closures", "past mergers", "a school opened"]),
        ({"close": ["A"]}, ["past closures", "displaced", "Chicago"]),
        ({"pair": ["A:B"]}, ["past mergers", "segregation", "pairings"]),
        ({"replace": {"New": ["A"]}}, ["a school opened", "replaced", "not tested"]),
        ({"reserve": 0.5}, ["District 15", "District 3", "Both"]),
        ({"close": ["A"], "reserve": 0.5}, ["past closures", "displaced", "District 15"]),
    ],
)
def test_the_record_is_three_sentences_on_the_plans_kinds_of_action(actions, subjects):
    for sentence, subject in zip(record(kinds_in(Plan(**actions))), subjects, strict=True):
        assert subject in sentence
        assert len(re.findall(r"\.( |$)", sentence)) == 1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["california_2011_2016", "indiana_2005_2025"])
def test_the_finder_agrees_with_a_list_of_real_events(real_file, name):
    listed = pd.read_csv(real_file("history/events.csv"), dtype=str).query("panel == @name")
    listed = listed[listed.kind.str.match("closure|merger")]
    file = segdash.load(real_file(f"history/{name}.csv.gz")).schools
    # The list also has districts that left the file whole, which the finder leaves out.
    districts = np.array(file.units.label("district"))
    listed = listed[
        [
            file.present[file.period(int(row.year)), districts == row.district].any()
            for row in listed.itertuples()
        ]
    ]
    markets = chosen_markets(file, None, None, file.years[-1])
    events = [event for market in markets for event in events_in(market)]
    ours = {(school, str(each.year)): each for each in events for school in each.closed}
    theirs = set(zip(listed.ids, listed.year, strict=True))
    large = {key for key, each in ours.items() if each.closed[key[0]] >= 100}
    mergers = listed[listed.kind == "merger"]
    receivers = [
        (row.ids, row.year) in ours and row.receiver_ids in ours[row.ids, row.year].gained
        for row in mergers.itertuples()
    ]
    print(
        f"\n{name}: {len(theirs & large)} of {len(theirs)} listed closures found, and "
        f"{len(large - theirs)} more; {sum(receivers)} of {len(mergers)} mergers’ receivers"
    )
    assert len(theirs & large) >= 0.9 * max(len(theirs), len(large))
    assert np.mean(receivers) >= 0.9
