"""Suppressed counts in a file whose only total is the sum of its races."""

import pytest

from segdash.errors import InputError

HEAD = "id,year,white,black,hispanic\n"


def test_a_bounded_count_keeps_its_school(read, counts):
    text = HEAD + "a,2015,<10,<10,90\nb,2015,200,<10,<10\nc,2015,50,60,70"
    assert counts(text) == {"a": (98, 4), "b": (208, 200), "c": (180, 50)}
    assert not any("missing" in note for note in read(text).reports[0].notes)


def test_so_it_does_with_a_row_for_each_grade_and_race(counts):
    rows = [
        f"a,2015,{grade},{race},{count}"
        for grade in (1, 2)
        for race, count in (("White", 30), ("Black", "<5"), ("Asian", "<5"))
    ]
    assert counts("\n".join(["id,year,grade,race,count", *rows])) == {"a": (68, 60)}


def test_blanks_beside_bounds_among_the_small_races_are_zeros(counts):
    text = "id,year,white,black,multiracial,native\na,2015,100,50,<10,\nb,2015,90,60,,<10"
    assert counts(text) == {"a": (154, 100), "b": (154, 90)}


def test_wide_bounds_are_warned_of(read):
    (report,) = read(HEAD + "a,2015,40,<10,<10\nb,2015,<10,50,<10").reports
    assert "uncertain by 18 either way" in report.warnings[0]


def test_a_bound_that_the_file_states_is_not_advised(read):
    text = HEAD + "a,2015,*,*,90\nb,2015,200,n/a,30\nc,2015,50,60,70\n* Fewer than 10 students"
    (report,) = read(text).reports
    assert report.totals[2015]["total"] == 278
    assert not any("--missing" in note for note in report.notes)


def test_a_mark_in_every_row_is_refused_with_a_remedy_that_works(read, counts):
    text = HEAD + "a,2015,100,-999,90\nb,2015,200,30,-999"
    with pytest.raises(InputError, match=r'no school has a total.* --missing="-999=<10"'):
        read(text)
    assert counts(text, missing="-999=<10") == {"a": (194, 100), "b": (234, 200)}
