"""A column of races beside one that qualifies it."""

import pytest

from segdash.readers import AmbiguityError


def rows(head, *lines):
    return "\n".join([f"id,year,{head}", *(f"{at},2015,{each}" for at in "ab" for each in lines)])


def test_only_the_breakdown_by_race_has_races(read):
    text = rows(
        "GROUP_BY,GROUP_BY_VALUE,STUDENT_COUNT",
        "All Students,All Students,100",
        "Grade,1,45",
        "Grade,2,55",
        "Housing,Other,9",
        "Housing,Total,100",
        "Race/Ethnicity,White,60",
        "Race/Ethnicity,Two or More,25",
        "Race/Ethnicity,Other,10",
        "Race/Ethnicity,Pacific Isle,5",
    )
    assert read(text).reports[0].totals == {2015: {"total": 200, "white": 120}}
    bare = "\n".join(line for line in text.splitlines() if not line.endswith(",100"))
    assert read(bare).reports[0].totals == {2015: {"total": 200, "white": 120}}


@pytest.mark.parametrize(
    ("heading", "yes", "no"),
    [("Ethnicity", "Hispanic/Latino", "Not Hispanic/Latino"), ("Hispanic Flag", "Y", "N")],
)
@pytest.mark.parametrize("subtotals", [False, True])
def test_hispanic_people_of_any_race_are_hispanic(read, heading, yes, no, subtotals):
    lines = [f"{no},White,50", f"{no},Black,20", f"{yes},White,25", f"{yes},Black,5"]
    sums = [f"{no},Total,70", f"{yes},Total,30", "All,White,75", "All,Total,100"]
    reading = read(rows(f"{heading},Race,Count", *lines, *sums * subtotals))
    assert reading.reports[0].totals == {2015: {"total": 200, "white": 100}}
    assert reading.dataset.schools.extras["hispanic"].tolist() == [[30, 30]]


def test_adding_hispanics_to_their_races_is_not_advised(read):
    text = rows("Ethnicity,total,white", "Hispanic,30,25", "Not Hispanic,70,50")
    with pytest.raises(AmbiguityError, match="Hispanic as one of the races") as doubt:
        read(text)
    assert "grade=" not in str(doubt.value)
