"""A state's file with a row for each district, under headings and labels of its own."""

import pytest

DISTRICTS = {
    "1": [(210, 40, 33), (95, 120, 61), (300, 18, 77), (150, 64, 12)],
    "2": [(88, 230, 45), (170, 52, 140), (260, 31, 19)],
    "3": [(120, 75, 210), (330, 22, 58), (64, 190, 37)],
    "4": [(240, 110, 50)],
}
RIGHT = {
    f"{district}0{at}": (sum(races), races[0])
    for district, schools in DISTRICTS.items()
    for at, races in enumerate(schools, 1)
}


def state(code, name, times=1, heading="Dist Code,School Code,School Name,Enrollment"):
    lines = [heading + ",White,Black,Hispanic"]
    for district, schools in DISTRICTS.items():
        rows = {f"{district}0{at},Oak {district}{at} High": r for at, r in enumerate(schools, 1)}
        sums = [round(times * sum(race)) for race in zip(*schools, strict=True)]
        rows[f"{code},{name}".format(district)] = sums
        lines += [",".join(map(str, (district, key, sum(r), *r))) for key, r in rows.items()]
    return "\n".join(lines)


def test_a_row_like_the_totals_in_code_and_name_is_one_beside_a_single_school(counts):
    text = state("{0}50", "Town{0} Community", 1.04)
    assert counts(text, "2015.csv") == RIGHT


def test_a_row_like_the_totals_in_one_way_is_asked_about(read):
    text = state("{0}5{0}", "Town{0} Community", 1.04)
    (doubt,) = read(text, "2015.csv").reports[0].doubts
    assert "Town4 Community" in doubt.question


def test_a_code_that_only_totals_share_changes_no_id(counts):
    assert counts(state("888", "Rollup"), "2015.csv") == RIGHT


def test_the_column_that_the_races_add_up_to_is_the_total(read, counts):
    text = state("{0}50", "Total", heading="Dist Code,School Code,School Name,Oct 1 Heads")
    text = text.replace("283,210,40,33", "283,210,40,*") + "\n4,409,Old Mill,Closed,,,"
    assert counts(text, "2015.csv") == RIGHT
    assert read(text, "2015.csv").dataset.schools.units.ids == tuple(RIGHT)


@pytest.mark.parametrize("heading", ["Schl", "Sch", "Bldg"])
def test_a_short_word_for_school_heads_the_id(counts, heading):
    text = state("{0}50", "Total", heading=f"Corp,{heading},School Name,Enrollment")
    assert counts(text, "2015.csv") == RIGHT
