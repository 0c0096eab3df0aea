import numpy as np

from segdash.panels.groups import regroup
from segdash.scenarios.group_sizes import headcounts
from segdash.wording.group_sizes import largest_changes, total_finding
from tests.support.panels import dataset_of

BOTH = np.array([0, 1])
WHITE, MINORITY = [[50, 20], [40, 10], [45, 0]], [[50, 80], [70, 90], [130, 0]]
BLACK, HISPANIC = [[10, 60], [10, 50], [30, 0]], [[35, 20], [55, 40], [99, 0]]


def schools(**extras):
    columns = {name: np.array(counts, dtype=float) for name, counts in extras.items()}
    return dataset_of(WHITE, MINORITY, extras=columns).schools


def listed(found):
    return {group: counts.tolist() for group, counts in found.groups.items()}


def test_every_race_is_counted_whichever_two_are_compared_and_a_closed_school_too():
    panel = schools(black=BLACK, hispanic=HISPANIC)
    expected = {
        "hispanic": [55, 95, 99],
        "black": [70, 60, 30],
        "white": [70, 50, 45],
        "asian and other": [5, 5, 1],
    }
    for pair in (("white", "minority"), ("white", "black"), ("other", "hispanic")):
        assert listed(headcounts(regroup(panel, pair), BOTH)) == expected
    found = headcounts(panel, BOTH)
    assert total_finding(found, "students") == "175 students in 2002, down from 200 in 2000"
    assert "44 more Hispanic students, and 40 fewer Black" in largest_changes(found, "students")
    assert headcounts(panel, BOTH, 2001).years == [2000, 2001]


def test_races_that_overlap_give_way_to_the_two_groups():
    found = headcounts(schools(black=MINORITY, hispanic=HISPANIC), BOTH)
    assert listed(found) == {"minority": [130, 160, 130], "white": [70, 50, 45]}


def test_a_year_that_is_half_counted_is_not_drawn_as_a_decline():
    panel = schools(low_income=[[30, 60], [np.nan, 70], [100, 0]])
    found = headcounts(regroup(panel, ("other", "low_income")), BOTH)
    assert (found.years, listed(found)["low_income"]) == ([2000, 2002], [90, 100])
