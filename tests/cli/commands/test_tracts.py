from io import StringIO
from xml.etree import ElementTree

import pandas as pd
import pytest

import segdash
from tests.support.metros import metro_rows


@pytest.fixture
def file(tmp_path):
    rows = pd.concat([metro_rows(), metro_rows(seed=1, year=2010)], ignore_index=True)
    rows["id"] = [f"01001{number:06d}" for number in range(120)] * 2
    rows.loc[0, "white"] = 0
    rows.rename(columns={"id": "geoid"}).to_csv(tmp_path / "tracts.csv", index=False)
    return tmp_path / "tracts.csv"


def table(run):
    assert run.code == 0, run.err
    return pd.read_csv(StringIO(run.out), dtype={"id": str})


def test_a_row_for_each_tract_and_census_with_a_result(cli, file):
    run = cli("tracts", file)
    assert run.out.startswith("id,metro,year,share,preference,tolerance,linear,inverse,")
    assert len(table(run)) == 239
    assert table(run)["id"][0] == "01001000000"
    assert (
        "Left out 1 of 240 tracts, counted at each census: each has no white residents." in run.err
    )


def test_tracts_left_out_can_be_listed_with_errors_for_the_rest(cli, file):
    rows = table(cli("tracts", file, "--left-out", "--errors", "--year", 2000))
    assert len(rows) == 120
    assert rows["reason"][0] == "has no white residents"
    assert rows["linear_se"][1:].between(0, 0.1).all()


def test_the_other_tables(cli, file):
    assert list(table(cli("tracts", file, "--table", "metros"))["year"]) == [2000, 2010]
    summaries = table(cli("tracts", file, "--table", "summaries", "--year", 2010))
    assert summaries["paper_value"][0] == -6.11
    assert table(cli("tracts", file, "--table", "correlations"))["paper_value"][0] == 0.71
    regressions = cli("tracts", file, "--table", "regressions")
    assert table(regressions).empty
    assert "and the data have 1" in regressions.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--year", 1990], "2000, 2010"),
        (["--table", "metros", "--errors"], "Leave out --table"),
        (["--figures", "out", "--table", "metros"], "draws instead of printing"),
        (["--compare", "Avon"], "Give it with --figures"),
        (["--figures", "out", "--compare", "Avon", "--compare", "Oz"], 'no metro "Oz"'),
    ],
)
def test_bad_options_are_explained(cli, file, options, words):
    run = cli("tracts", file, *options)
    assert (run.code, run.out) == (2, "")
    assert words in run.err


def test_a_plain_file_is_taken_for_tracts_and_one_of_schools_can_be_declared_so(cli, tmp_path):
    file = tmp_path / "plain.csv"
    file.write_text("id,year,total,white\nA,2010,100,10\nB,2010,100,50\nC,2010,120,90\n")
    assert list(table(cli("tracts", file))["share"]) == [0.9, 0.5, 0.25]
    file.write_text(file.read_text().replace("total", "enrolment"))
    assert "pass --kind tracts" in cli("tracts", file).err
    assert list(table(cli("tracts", file, "--kind", "tracts"))["share"]) == [0.9, 0.5, 0.25]


def test_python_gives_the_same_tables(cli, file):
    data = segdash.load(file)
    rows = segdash.tracts(data)
    assert list(rows["inverse"]) == pytest.approx(list(table(cli("tracts", file))["inverse"]))
    assert "no white residents" in rows.attrs["notes"][0]
    printed = table(
        cli("tracts", file, "--table", "metros", "--method", "linear", "--size-adjusted")
    )
    metros = segdash.compare_metros(data, method="linear", size_adjusted=True).metros
    assert list(metros["mean"]) == pytest.approx(list(printed["mean"]))
    with pytest.raises(segdash.InputError, match="linear or inverse"):
        segdash.compare_metros(data, method="cubic")


def test_equal_weights_raise_the_points_and_both_are_tabled(cli, file):
    printed, equal = (table(cli("tracts", file, *more)) for more in ([], ["--weights", "equal"]))
    assert (equal["tolerance"] > printed["tolerance"]).all()
    data = segdash.load(file)
    assert list(segdash.tracts(data, weights="equal")["inverse"]) == pytest.approx(
        list(equal["inverse"])
    )
    both = table(cli("tracts", file, "--table", "weights", "--year", 2010))
    medians = [
        rows.query("year == 2010 and not outlier")["linear"].median() for rows in (printed, equal)
    ]
    assert list(both["median"][:2]) == pytest.approx(medians)
    assert list(both["paper_median"]) == [0.29, 0.29, 0.34, 0.34]
    with pytest.raises(segdash.InputError, match="residents or equal"):
        segdash.tracts(data, weights="none")


def test_figures_are_written_as_far_as_the_data_allow(cli, file, tmp_path):
    run = cli("tracts", file, "--figures", tmp_path / "out", "--weights", "equal")
    written = sorted(path.name for path in (tmp_path / "out").iterdir())
    assert written == ["figure-1.svg", "figure-3.svg", "weights.svg"]
    assert "figure-2 cannot be drawn. It takes 5 distinct metros, and these data have 1" in run.err
    drawn = ElementTree.parse(tmp_path / "out" / "figure-3.svg").getroot()
    assert drawn.tag == "{http://www.w3.org/2000/svg}svg"
    words = " ".join(drawn.itertext())
    assert "paper 34%" in words
    assert "equal weights" in words
    assert "a folder that you can write to" in cli("tracts", file, "--figures", file).err
