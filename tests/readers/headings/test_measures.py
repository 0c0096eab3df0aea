"""Tables of measure and value, and races that are given twice."""

import pytest

SCHOOLS = {"1": (400, 100, 240, 60), "2": (250, 200, 25, 25), "3": (800, 80, 320, 400)}
RIGHT = {unit: counts[:2] for unit, counts in SCHOOLS.items()}


def measures(heading, label, value):
    lines = [f"School ID,Year,Measure,{heading}"]
    for unit, (total, *races) in SCHOOLS.items():
        for race, count in zip(("White", "Black", "Hispanic"), races, strict=True):
            lines.append(f'{unit},2020,"{label.format(race)}",{value(count / total, count)}')
        lines += [f"{unit},2020,Total Enrollment,{total}", f"{unit},2020,Town,Quillby"]
    return "\n".join(lines)


@pytest.mark.parametrize("heading", ["Shown", "Value"])
@pytest.mark.parametrize(
    ("label", "value"),
    [
        ("{}", lambda share, _: f"{100 * share:.0f}"),
        ("{}", lambda share, _: f"{share:.1%}"),
        ("{}", lambda share, _: f"{share:.3f}"),
        ("{}", lambda _, count: count),
        ("% {}", lambda share, _: f"{100 * share:.1f}"),
        ("{} - Part of Roll by Race", lambda share, _: f"{100 * share:.1f}"),
        ("Student body: {}", lambda _, count: count),
        ("{} (October census)", lambda _, count: count),
    ],
)
def test_any_table_of_measure_and_value_gives_the_counts(counts, heading, label, value):
    assert counts(measures(heading, label, value)) == RIGHT


def test_options_may_name_the_columns_of_measure_and_value(read, counts):
    text = measures("Shown", "{}", lambda share, _: f"{100 * share:.1f}")
    assert counts(text, columns={"Shown": "count", "Measure": "group"}) == RIGHT
    (report,) = read(text, drop={"School ID": "2", "Measure": "Black"}).reports
    assert [each.rows for each in report.dropped] == [(7,)]
    assert "black" not in [use.role for use in report.columns]


def test_values_may_have_a_column_for_each_year(read):
    text = """School ID,Measure,2019,2020
        1,Enrollment,200,400\n1,% White,50,25\n1,% Black,50,75
        2,Enrollment,300,250\n2,% White,10,80\n2,% Black,90,20"""
    assert read(text).dataset.schools.counts[:, 0].tolist() == [[100, 30], [100, 200]]


@pytest.mark.parametrize(
    "text",
    [
        """id,year,White,Black,Asian,Pacific Islander,Asian or Pacific Islander
        a,2009,50,20,,,28\na,2010,50,20,27,3,30""",
        """id,year,race,count\na,2009,White,50\na,2009,Black,20\na,2009,Asian/Pacific Islander,28
        a,2010,White,50\na,2010,Black,20\na,2010,Asian,27\na,2010,Pacific Islander,3
        a,2010,Asian/Pacific Islander,30""",
    ],
)
def test_a_combined_race_counts_only_where_its_parts_are_not_given(read, text):
    schools = read(text).dataset.schools
    assert schools.totals[:, 0].tolist() == [98, 100]
    assert schools.extras["asian"][:, 0].tolist() == [28, 27]


def test_other_is_not_added_to_the_races_that_it_sums(counts):
    text = "id,White,Black,Multiracial,American Indian,Other\na,50,20,7,3,10\nb,9,9,1,1,2"
    assert counts(text, "2015.csv") == {"a": (80, 50), "b": (20, 9)}
