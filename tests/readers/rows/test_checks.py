"""After reading, the clear is taken, the rest is asked, and an answer settles it."""

import json
import shlex

import numpy as np
import pytest

from segdash.errors import InputError
from segdash.readers import AmbiguityError, ReadOptions, read_files

HEADER = ["Code", "School", "District", "Year", "Total", "White", "Black", "Hispanic", "Asian"]
COUNTS = np.random.default_rng(3).integers([20, 20, 20, 10], [300, 200, 200, 40], (24, 4))
EVERYONE = {"total": COUNTS.sum(), "white": COUNTS[:, 0].sum()}


def row(code, name, district, counts, year=2020):
    return [code, name, district, year, sum(counts), *counts]


def schools(year=2020):
    return [
        row(5101 + 7 * at, f"Tree {at} School", f"Town {at // 4}", counts, year)
        for at, counts in enumerate(COUNTS)
    ]


def table(rows, without=(), header=HEADER):
    kept = [at for at, heading in enumerate(header) if heading not in without]
    return "\n".join(",".join(str(each[at]) for at in kept) for each in [header, *rows])


def with_districts(label, extra, first):
    rows = []
    for at in range(6):
        counts = COUNTS[4 * at : 4 * at + 4].sum(axis=0) + np.array([0, extra * (at % 2), 0, 0])
        own, block = [row(31 + at, label.format(at), f"Town {at}", counts)], schools()[4 * at :][:4]
        rows += own + block if first else block + own
    return rows


@pytest.mark.parametrize("label", ["Town {} School District", "Town {}", "Gesamt {}"])
@pytest.mark.parametrize(("extra", "first"), [(0, True), (3, False)])
@pytest.mark.parametrize("without", [(), ("District", "Total")])
def test_districts_and_a_state_are_totals_under_any_label(read, label, extra, first, without):
    rows = [*with_districts(label, extra, first), row(88, "Calisota", "", COUNTS.sum(axis=0) + 1)]
    (report,) = read(table(rows, without)).reports
    assert (report.totals[2020], report.warnings) == (EVERYONE, ())
    assert any("read as totals: 7" in note for note in report.notes)


def test_a_summary_that_counts_everyone_again_is_left_out(read):
    parts = [row(at + 1, f"Need {at}", "", COUNTS[at::3].sum(axis=0)) for at in range(3)]
    assert read(table(parts + schools())).reports[0].totals[2020] == EVERYONE


def test_a_total_is_found_beside_hidden_counts(read):
    rows = [row(88, "Calisota", "", COUNTS.sum(axis=0)), *schools()]
    rows[1][5:] = ["*"] * 4
    (report,) = read(table(rows)).reports
    assert (report.totals[2020]["total"], report.warnings) == (COUNTS[1:].sum(), ())


@pytest.mark.parametrize(
    "rows",
    [
        [*schools(), row(9001, "Statewide Online Academy", "Web", [3000, 400, 600, 100])],
        [*schools()[:3], row(9001, "Town High School", "Town 0", COUNTS[:3].sum(axis=0) + 4)],
    ],
)
def test_a_school_that_is_truly_large_is_neither_dropped_nor_doubted(read, rows):
    (report,) = read(table(rows)).reports
    assert (report.units, report.warnings) == (len(rows), ())


REGION = table([*schools(), row(77, "North $HOME", "", [1500, 900, 800, 200])])


def test_a_large_unit_is_kept_and_asked_about_until_it_is_settled(write):
    def report(options):
        return read_files([write(REGION)], options).reports[0]

    (doubt,) = report(ReadOptions()).doubts
    assert "“North $HOME” in row 26" in doubt.question
    assert "--" not in doubt.question
    assert dict(zip(doubt.headings, doubt.rows[26], strict=True))["Total"] == "3400"
    for answer, units in zip(doubt.answers, (24, 25), strict=True):
        options = ReadOptions.from_json(ReadOptions().taking(answer).to_json())
        assert (report(options).units, report(options).warnings) == (units, ())
        (settled,) = options.settled
        assert "“North $HOME” under “School”" in settled.label
        assert options.without(settled) == ReadOptions()


def test_a_command_warns_with_options_that_work_and_are_saved(cli, write, tmp_path):
    run = cli("inspect", write(REGION), "--json")
    warning = json.loads(run.out)["notes"][0]
    assert (run.code, warning[:8]) == (0, "Warning:")
    flags = ["--drop 'School=North $HOME'", "--accept 'unit:School=North $HOME'"]
    for flag, units in zip(flags, (24, 25), strict=True):
        assert flag in warning
        cli("inspect", write(REGION), *shlex.split(flag), "--save-mapping", tmp_path / "m.json")
        run = cli("inspect", write(REGION), "--mapping", tmp_path / "m.json", "--json")
        assert json.loads(run.out)["units"] == units
        assert "Warning" not in run.out


def test_a_row_taken_for_a_total_can_be_declared_a_school(read):
    rows = [*schools(), row(88, "Calisota", "", COUNTS.sum(axis=0)), row(9, "Total", "", [1] * 4)]
    accept = ["unit:Code=88", "unit:Code=9"]
    assert read(table(rows), accept=accept).reports[0].units == 26


def test_drop_takes_several_values_and_names_one_that_no_row_has(cli, write):
    drops = ["District=town 0", "District=Town 1", "Code=5262", "School=Nowhere"]
    run = cli("inspect", write(table(schools())), *(f"--drop={each}" for each in drops), "--json")
    summary = json.loads(run.out)
    assert summary["totals"]["2020"]["total"] == COUNTS[8:-1].sum()
    assert 'no row has "Nowhere" under "School"' in summary["notes"][0]
    assert 'no column "Town"' in cli("inspect", write(table(schools())), "--drop", "Town=x").err


def test_an_unused_column_that_looks_like_the_total_is_asked_about(read):
    header = [heading.replace("Total", "Heads") for heading in HEADER]
    assert not read(table(schools(), header=header)).reports[0].doubts
    text = table(schools(), ["Asian"], header)
    (doubt,) = read(text).reports[0].doubts
    assert "Heads" in doubt.headings
    for answer, total in zip(doubt.answers, (COUNTS.sum(), COUNTS[:, :3].sum()), strict=True):
        (report,) = read(text, **ReadOptions().taking(answer).model_dump()).reports
        assert (report.totals[2020]["total"], report.doubts) == (total, ())


@pytest.mark.parametrize("times", [0.8, 2.5])
def test_races_far_from_the_total_are_asked_about(read, times):
    rows = [[*each[:4], int(times * each[4]), *each[5:], each[4]] for each in schools()]
    text = table(rows, header=[*HEADER, "Heads"])
    (doubt,) = read(text).reports[0].doubts
    assert f"races add up to {COUNTS.sum():,}" in doubt.question
    assert doubt.answers[0].flag == '--column "total=Heads"'
    assert not read(text, accept="races").reports[0].doubts


def test_a_race_that_has_no_column_and_is_most_of_some_schools_is_no_doubt(read):
    rows = [
        [*each[:4], each[4] * (9 if at % 2 else 1), *each[5:]] for at, each in enumerate(schools())
    ]
    assert not read(table(rows)).reports[0].doubts


def test_one_total_far_from_its_races_is_asked_about(read):
    (doubt,) = read(table(changed(4, 2000, [5]))).reports[0].doubts
    assert (doubt.check, list(doubt.rows)) == ("races", [7])


def test_drop_takes_the_rows_below_a_name_that_is_printed_once(counts):
    text = "id,race,count\na,White,9\n,Black,81\nb,White,5\n,Black,50\nc,White,1\n,Black,2"
    assert counts(text, "2015.csv", drop={"id": "b"}) == {"a": (90, 9), "c": (3, 1)}


def test_many_units_left_out_are_asked_about(read):
    rows = [[*each[:-1], "--" if at % 2 else each[-1]] for at, each in enumerate(schools())]
    (doubt,) = read(table(rows, ["Total"])).reports[0].doubts
    assert "12 of the 24 schools" in doubt.question
    assert doubt.answers[0].flag == '--missing="--=<10"'
    (report,) = read(table(rows, ["Total"]), missing=doubt.answers[0].value).reports
    assert (report.totals[2020]["white"], report.doubts) == (EVERYONE["white"], ())


def test_a_total_that_jumps_between_files_is_asked_about(write):
    paths = [write(table(schools(2019)[:9]), "a.csv"), write(table(schools()), "b.csv")]
    first, second = read_files(paths).reports
    assert not first.doubts
    assert f"from {COUNTS[:9].sum():,} in 2019 to {COUNTS.sum():,} in 2020" in second.warnings[0]
    options = ReadOptions().taking(second.doubts[0].answers[-1])
    assert not read_files(paths, options).reports[1].warnings


def changed(column, value, rows):
    return [
        [*each[:column], value, *each[column + 1 :]] if at in rows else each
        for at, each in enumerate(schools())
    ]


@pytest.mark.parametrize(
    "text",
    [
        table(changed(5, "Hidden", [3, 9])),
        table(changed(4, 1, range(12))),
        table(changed(0, 5101, [1]), ["District"]),
        table(changed(3, "soon", range(1, 8))),
        table([[*each[:-1], each[-1] + 30 + 900 * (each[0] == 5101)] for each in schools()]),
    ],
    ids=["a mark", "a wrong total", "an id of two schools", "no years", "a race counted twice"],
)
def test_skipping_rows_is_not_advised_for_a_fault_in_a_column(read, text):
    with pytest.raises(InputError, match="lie in a column") as refusal:
        read(text)
    assert "--skip-bad-rows" not in str(refusal.value)


def test_skipping_many_rows_is_asked_about(read):
    (doubt,) = read(table(changed(4, 1, range(12))), skip_bad_rows=True).reports[0].doubts
    assert "12 rows are left out as faulty" in doubt.question


def test_a_constant_id_gives_way_to_full_codes_or_is_refused(read):
    text = "Geography,Ref,year,total,white\n" + "Tract,{0}100,2010,90,9\nTract,{0}200,2010,80,8"
    assert read(text.format("29510700")).dataset.tracts.units.ids == ("29510700100", "29510700200")
    with pytest.raises(AmbiguityError, match='--column "id=Ref"'):
        read(text.format("x") + "\nTract,x300,2010,70,7")


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("id,year,total,white\na,2015,90,9\nb,2015,Closed,Closed\nc,2015,No students,", [3, 4]),
        ("id,year,white,minority\nb,2015,Closed in 2014,Closed in 2014\na,2015,9,81", [2]),
        ("id,total 2014,white 2014,total 2015,white 2015\na,9,1,90,9\nb,8,2,Closed,Closed", [3]),
        (
            "id,year,race,count\na,2015,White,9\na,2015,Black,81\nb,2015,White,Closed\n"
            "b,2015,Black,Closed",
            [4, 5],
        ),
    ],
)
def test_a_row_of_words_is_left_out_and_listed(read, text, rows):
    (report,) = read(text).reports
    assert report.totals[2015] == {"total": 90, "white": 9}
    assert [at for each in report.dropped for at in each.rows] == rows
    assert '"Closed' in report.dropped[0].reason


def test_a_word_in_place_of_one_count_is_still_a_fault(read):
    with pytest.raises(InputError, match='"Closed" under "count" is no number'):
        read("id,year,race,count\na,2015,White,9\na,2015,Black,Closed")


@pytest.mark.parametrize("year", ["2023-24", "2023–2024", "SY23-24", "2023", 2023])
def test_a_year_may_be_given_as_a_school_year(cli, write, year):
    assert ReadOptions(year=year).year == 2023
    run = cli("inspect", write("id,total,white\na,9,1"), "--year", year, "--json")
    assert json.loads(run.out)["years"] == [2023]


@pytest.mark.parametrize("options", [{"year": "2019-24"}, {"year": "next"}, {"accept": "all"}])
def test_an_option_that_means_nothing_is_refused(options):
    with pytest.raises(InputError, match="is not valid"):
        ReadOptions(**options)
