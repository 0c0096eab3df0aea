"""Tables of measure and value, and races that are given twice."""

import pytest

from segdash.readers import AmbiguityError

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


def test_a_name_spelled_in_two_ways_makes_no_second_school(counts):
    header, *lines = measures("Shown", "{}", lambda _, count: count).splitlines()
    named = [f"{line},{'Oak ' if at else 'OAK'}{line[0]}" for at, line in enumerate(lines)]
    assert counts("\n".join([header + ",School Name", *named])) == RIGHT


def test_a_total_on_every_row_is_not_taken_for_the_value(counts):
    text = "id,Enrollment,Metric,Result\n1,200,White,25.5\n1,200,Black,74.5"
    text += "\n2,400,White,50\n2,400,Black,50"
    assert counts(text, "2015.csv") == {"1": (200, 51), "2": (400, 200)}


def test_percentages_under_labels_that_the_user_explains_are_no_counts(counts):
    text = measures("Shown", "Kind {}x", lambda share, _: f"{100 * share:.1f}")
    codes = {"Kind Whitex": "white", "Kind Hispanicx": "hispanic", "Kind Blackx": "black"}
    text += "\n4,2020,Kind Whitex,12.5\n4,2020,Kind Blackx,*\n4,2020,Total Enrollment,80"
    found = counts(text, columns={"Shown": "count", "Measure": "group"}, codes=codes)
    assert found == RIGHT | {"4": (80, 10)}


@pytest.mark.parametrize(
    ("label", "value"),
    [
        ("% {}", lambda share, _: f"{100 * share:.0f}"),
        ("{} (Pct)", lambda share, _: f"{100 * share:.1f}"),
        ("{}", lambda share, _: f"{share:.1%}"),
        ("{}", lambda share, _: f"{100 * share:.1f}"),
        ("{} (N)", lambda _, count: count),
    ],
)
def test_an_unknown_label_of_totals_is_asked_about_as_the_total(counts, label, value):
    text = measures("Value", label, value)
    assert counts(text.replace("Total Enrollment", "Pupils Served")) == RIGHT
    text = text.replace("Total Enrollment", "Heads")
    with pytest.raises(AmbiguityError, match='"total=Heads"') as asked:
        counts(text)
    assert (asked.value.key, asked.value.choices[0]) == ("total", "Heads")
    assert counts(text, **{asked.value.option: {"Heads": "total"}}) == RIGHT
    assert counts(text, codes={"Heads": "total", label.format("White"): "white"}) == RIGHT


def test_a_label_of_percentages_that_the_user_names_is_never_a_count(counts):
    text = "id,Measure,Value\n1,Heads,400\n1,% Kin,25\n2,Heads,250\n2,% Kin,80"
    options = {"columns": {"Measure": "group"}, "codes": {"Heads": "total", "% Kin": "white"}}
    assert counts(text, "2015.csv", **options) == {"1": (400, 100), "2": (250, 200)}


def test_counts_and_percentages_are_never_advised_to_be_added(read):
    lines = ["id,year,Subgroup,DataType,Value"]
    for unit, (total, white) in RIGHT.items():
        for group, count in (("All Students", total), ("White", white)):
            lines.append(f"{unit},2020,{group},Percent,{100 * count // total}")
            lines.append(f"{unit},2020,{group},Count,{count}")
    with pytest.raises(AmbiguityError, match=r'--keep "DataType=Count"\.$'):
        read("\n".join(lines))
