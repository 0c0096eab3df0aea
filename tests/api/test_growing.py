"""A dataset that grows is held against one import of all its files, and against their cells."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import segdash
from segdash import InputError, ReadOptions, store
from segdash.api.storing import commit_change, preview_change
from segdash.export import export_table
from segdash.readers import preview, read_files
from tests.support.made_up_town import SQUARE, assert_same, town
from tests.support.movers import small_flows, zone_table

HEADER = "id,year,name,district,lat,lon,total,white,black,lunch_count\n"
YEARS = {
    2015: "007,2015,Oak,North,40,-90,400,200,100,120\n010,2015,Elm,South,41,-90,300,30,200,150\n"
    "011,2015,Ash,North,42,-90,200,150,20,110\n",
    2016: "7,2016,Oak Park,North,40.5,-90,410,190,110,130\n10,2016,Elm,South,41,-90,310,31,,160\n"
    "12,2016,Fir,North,,,150,70,30,101\n13,2016,Yew,East,43,-90,500,10,400,300\n",
    2017: "007,2017,Oak Park,North,40.5,-90,420,180,120,140\n010,2017,,South,,,320,32,210,\n"
    "012,2017,Fir,North,44,-90,160,75,35,102\n",
}


@pytest.fixture(autouse=True)
def _home(tmp_path, monkeypatch):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))


@pytest.fixture
def write(tmp_path):
    def written(name, text, encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding)
        return tmp_path / name

    return written


@pytest.fixture
def years(write):
    return {year: write(f"fall{year}.csv", HEADER + rows) for year, rows in YEARS.items()}


@pytest.fixture
def city(years):
    keep(years[2015], years[2016])


def keep(*files, **options):
    commit_change(preview_change(files, "city", ReadOptions(**options)))


def column(key, name="city"):
    table = export_table(segdash.load(name).panels[0]).dropna(subset=key)
    return {(row["id"], row["year"]): row[key] for row in table.to_dict("records")}


def assert_like(name, expected):
    """All but the notes, which tell how the dataset was made, and the order of the columns."""
    found = store.read(name)
    assert found.fingerprint == expected.fingerprint
    for one, other in zip(found.panels, expected.panels, strict=True):
        table, wanted = export_table(one), export_table(other)
        # A year whose file gave a school no place may have been given the school's usual one.
        for key in {"site_lat", "site_lon"} & {*wanted}:
            table[key] = table[key].where(wanted[key].notna())
        pd.testing.assert_frame_equal(table, wanted, check_like=True)
        assert one.units.boundaries == other.units.boundaries
        assert set(one.provenance.sources) == set(other.provenance.sources)


@pytest.mark.parametrize("order", [(2015, 2016, 2017), (2017, 2015, 2016), (2016, 2017, 2015)])
@pytest.mark.parametrize(
    "options",
    [{}, {"groups": "white,black"}, {"groups": "other,low_income"}, {"district": "North"}],
)
def test_year_by_year_is_the_same_as_all_at_once(years, order, options):
    keep(years[order[0]], **options)
    for year in order[1:]:
        segdash.add_files("city", years[year])
    assert_like("city", segdash.load(*years.values(), options=ReadOptions(**options)))


def test_further_units_are_named_and_simulated_data_stay_marked(write):
    store.save(town())
    change = segdash.add_files("town", write("more.csv", "id,year,total,white\nnew,2016,90,9\n"))
    assert "New schools (1): new." in change.sentences
    assert column("white", "town")["new", 2016] == 9
    assert store.read("town").schools.provenance.simulated
    assert_same(replace(store.read("town"), schools=None), town(schools=None))


def test_a_cut_holds_for_later_files_until_it_is_widened(years):
    keep(years[2015], district="North")
    assert segdash.add_files("city", years[2016]).additions[0].outside == 2
    segdash.add_files("city", years[2016], options=ReadOptions(district=["North", "East"]))
    assert store.read("city").schools.units.ids == ("007", "011", "12", "13")
    segdash.add_files("city", years[2017], all_rows=True)
    assert column("total")["010", 2017] == 320


def test_the_cut_of_one_addition_does_not_bind_the_next(years):
    keep(years[2015])
    segdash.add_files("city", years[2017], options=ReadOptions(district="South"))
    assert segdash.add_files("city", years[2016]).additions[0].units == ("12", "13")


def test_a_school_whose_counts_are_hidden_may_be_renamed(write):
    rows = "id,name,year,total,white\n1,Oak,{0},90,9\n2,Annex {0},{0},*,*\n"
    keep(write("a.csv", rows.format(2015)))
    grown = segdash.add_files("city", write("b.csv", rows.format(2016))).dataset
    assert grown.schools.units.names == ("Oak", "Annex 2016")


def test_a_total_that_jumps_from_the_stored_year_is_doubted_once(write):
    def year(number, total):
        rows = "".join(f"{at},{total + at},{at}\n" for at in range(1, 7))
        return write(f"{number}.csv", "id,total,white\n" + rows)

    def doubts(file, **options):
        change = preview_change([file], "city", ReadOptions(**options), add=True)
        return [doubt.question for doubt in change.reports[0].doubts]

    keep(year(2015, 200))
    assert doubts(year(2016, 210)) == []
    assert "from 1,221 in 2015 to 2,421 in 2016" in doubts(year(2016, 400))[0]
    assert doubts(year(2016, 400), accept="jump:2016") == []
    segdash.add_files("city", year(2016, 400))
    assert doubts(year(2017, 400)) == []


@pytest.mark.parametrize("step", [1, -1])
def test_a_tract_whose_county_has_a_new_code_stays_one_tract(write, step):
    rows = ("09003400100,2020,900,90", "09110400100,2022,950,80")
    files = [write(f"{row[:5]}.csv", f"GEOID,year,total,white\n{row}\n") for row in rows[::step]]
    keep(files[0])
    assert segdash.add_files("city", files[1]).dataset.tracts.units.ids == ("09110400100",)
    assert_like("city", segdash.load(*files))


def test_a_year_whose_ids_are_all_strange_is_warned_of(city, write):
    other = write("other.csv", "id,year,total,white\nA,2017,90,9\n")
    assert "Check the column of ids" in preview_change([other], "city", add=True).sentences[-1]
    assert store.read("city").schools.years == (2015, 2016)


CAPACITY = """ID;Name;Capacity;Upkeep (€);Repairs %;English learners (count);State of roof
7;OAK;450;1200,5;5%;40;Good
10;ELM;350;-300;;31;Poor
99;Nowhere;1;1;1;1;Good

Total;;801;901,5;;72;
"""


def test_a_table_with_no_year_is_joined_to_every_year(city, write):
    change = segdash.add_files("city", write("rooms.csv", CAPACITY, "cp1252"))
    assert change.sentences[:2] == (
        "rooms.csv: 2 of 4 rows matched the schools of the dataset.",
        "Not matched, and left out: 99, Total.",
    )
    assert "not used: State of roof" in " ".join(change.reports[0].notes)
    both = [(unit, year) for unit in ("007", "010") for year in (2015, 2016)]
    assert column("capacity") == dict(zip(both, (450, 450, 350, 350), strict=True))
    assert column("Upkeep (€)") == dict(zip(both, (1200.5, 1200.5, -300, -300), strict=True))
    assert column("Repairs %") == dict.fromkeys(both[:2], 5)
    assert column("English learners (count)")["010", 2016] == 31
    assert column("english_learners")["010", 2016] == 0.1
    assert column("name")["007", 2016] == "Oak Park"
    assert "Upkeep (€)" not in store.read("city").schools.amenities


def test_such_a_table_may_come_first_and_reaches_later_years(years, write):
    table = write("rooms.csv", "id,capacity,cost\n7,450,3\n10,350,4\n")
    keep(table, years[2015], years[2016])
    segdash.add_files("city", years[2017])
    assert column("capacity")["010", 2017] == 350
    assert_like("city", segdash.load(*years.values(), table))
    roles = preview(table, given=[table, years[2015]])[0].roles
    assert roles == ("id", "capacity", "number")


@pytest.mark.parametrize("headings", ["% low income,# ELL", "# low income,% ELL"])
def test_counts_and_shares_with_no_year_follow_a_later_years_total(write, headings):
    first, later = (
        write(f"{year}.csv", f"id,total,white\n1,{total},9\n")
        for year, total in ((2015, 200), (2016, 400))
    )
    table = write("a.csv", f"id,{headings}\n1,50,20\n")
    keep(first, table)
    segdash.add_files("city", later)
    assert column("low_income")["1", 2016] == (200 if headings[0] == "%" else 50)
    assert_like("city", segdash.load(first, later, table))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "id,year,capacity\n7,2016-17,450\n11,2016-17,210\n"),
        ("a.csv", "id,Capacity 2016\n7,450\n11,210\n"),
        ("seats 2016-17.csv", "id,capacity\n7,450\n11,210\n"),
        ("a.csv", "School name,year,capacity\nOAK PARK,2016,450\nAsh,2016,210\n"),
        ("a.json", '[{"id": 7, "year": 2016, "seats": 450}, {"id": 11, "year": 2016, "seats": 2}]'),
    ],
)
def test_a_table_with_a_year_is_joined_to_that_year(city, write, name, text):
    (addition,) = segdash.add_files("city", write(name, text)).additions
    assert column("capacity") == {("007", 2016): 450}
    assert (addition.matched, len(addition.unmatched)) == (1, 1)


def test_an_id_may_lose_its_zeros_in_some_rows_only(city, write):
    segdash.add_files("city", write("a.csv", "id,year,cost\n007,2015,1\n7,2016,2\n"))
    assert column("cost") == {("007", 2015): 1, ("007", 2016): 2}


def test_roles_can_be_corrected(city, write):
    table = write("a.csv", "Key,Room for,Zip,Whiteboards\n7,450,60000,3\n")
    with pytest.raises(InputError, match=r"Whiteboards.*number=HEADING"):
        segdash.add_files("city", table)
    options = ReadOptions(
        columns={"Whiteboards": "number", "Room for": "capacity", "Zip": "ignore"}
    )
    with pytest.raises(InputError, match="id=HEADING") as question:
        segdash.add_files("city", table, options=options)
    change = segdash.add_files("city", table, options=options.answering(question.value, "Key"))
    assert change.additions[0].columns == ("capacity", "Whiteboards")


def test_a_file_of_counts_may_keep_a_number_of_its_own(write):
    file = write("a.csv", "id,year,total,white,Cost 2020,Age\n1,2015,90,9,-7,3\n")
    keep(file, columns={"Cost 2020": "number", "Age": "number"})
    assert (column("Cost 2020"), column("Age")) == ({("1", 2015): -7}, {("1", 2015): 3})
    assert preview_change([write("b.csv", "id,AGE\n1,4\n")], "city", add=True).changed == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,capacity\n7,450\n10,300\n7,460\n", "appears twice"),
        ("id,year,capacity\n7,2030,450\n", "no counts in 2030"),
        ("id,capacity\n98,450\n99,460\n", "none of its rows has the id of a school"),
        ("id,remark\n7,fine\n", "no other column of numbers"),
        ("id,year,total,Anglo kids\n7,2017,400,100\n", "Anglo kids"),
    ],
)
def test_a_table_that_cannot_be_joined_changes_nothing(city, write, text, message):
    before = store.revision("city")
    with pytest.raises(InputError, match=message):
        segdash.add_files("city", write("a.csv", text))
    assert store.revision("city") == before


def test_schools_numbered_within_districts_are_found(write):
    rows = "district_id,id,year,total,white\n1,1,2015,90,9\n2,1,2015,80,8\n2,2,2015,70,7\n"
    keep(write("a.csv", rows), write("b.csv", "district_id,id,capacity\n2,1,100\n"))
    assert column("capacity") == {("2-1", 2015): 100}


def test_income_and_shapes_go_to_the_tracts_and_places_to_the_schools(write):
    store.save(town())
    facts = {"GEOID": 1999000200, "median income": 52000}
    feature = {"type": "Feature", "properties": facts, "geometry": SQUARE}
    shapes = write("t.geojson", json.dumps({"type": "FeatureCollection", "features": [feature]}))
    tracts = write("t.csv", "GEOID,year,total,white\n01999000200,2030,50,5\n")
    places = write("places 2031.csv", "id,latitude,longitude\na/b,41,-88\n")
    segdash.add_files("town", tracts, shapes, places, options=ReadOptions(presumed="tracts"))
    grown = store.read("town")
    assert grown.tracts.amenities["income"][-1, 1] == 52000
    assert grown.tracts.units.boundaries["01999000200"] == SQUARE
    assert grown.schools.units.lat.tolist() == [40.01, 40.02, 41]


def test_a_stored_value_changes_only_when_asked(cli, city, write):
    file = write("fixed.csv", "id,year,total,white,asian\n7,2016,410,195,8\n")
    add = ("import", file, "--name", "city", "--add")
    before, refused = store.revision("city"), cli(*add)
    assert (refused.code, store.revision("city")) == (2, before)
    assert "007 in 2016: white is 190, and would be 195." in refused.err
    assert "--take-new" in refused.err
    assert cli(*add, "--keep-stored").code == 0
    assert (column("white")["007", 2016], column("asian")) == (190, {("007", 2016): 8})
    assert cli(*add, "--take-new").code == 0
    assert (column("white")["007", 2016], column("total")["007", 2016]) == (195, 410)


def test_a_place_or_a_label_is_a_stored_value_too(city, write):
    table = write("a.csv", "id,district,lat,lon\n7,West,45,-90\n")
    change = preview_change([table], "city", add=True)
    assert {at[2:] for at in change.differences} == {
        ("district", "North", "West"),
        ("lat", 40.5, 45),
    }
    commit_change(change, values="new")
    assert (column("district")["007", 2016], column("lat")["007", 2016]) == ("West", 45)


def test_a_file_given_for_its_columns_adds_no_school_unless_asked(cli, city, write):
    rows = "7,2016,410,190,205\n10,2016,310,31,300\n84,2016,500,5,400\n"
    add = ("import", write("b.csv", "id,year,total,white,# Poverty\n" + rows), "--name", "city")
    for _ in range(2):
        assert "left out: 84." in cli(*add, "--add", "--keep-stored").err
    assert column("low_income") == {("007", 2016): 205, ("010", 2016): 300}
    assert cli(*add, "--add", "--keep-stored", "--all-rows").code == 0
    assert column("low_income")["84", 2016] == 400


def test_new_yorks_snapshot_gives_its_history_low_income_counts(real_file):
    history = real_file("history/nyc_2005_2024.csv.gz")
    snapshot = real_file("schools/nyc_snapshot_2015_2020.csv")
    keep(history)
    before = store.read("city").schools
    segdash.add_files("city", snapshot)
    np.testing.assert_equal(store.read("city").schools.counts, before.counts)
    rows = pd.read_csv(snapshot).query("Year == '2019-20'")
    rows = rows[rows["DBN"].isin(pd.read_csv(history).query("year == 2019")["id"])]
    split = segdash.load("city", options=ReadOptions(groups="other,low_income")).schools
    assert split.years == (2015, 2016, 2017, 2018, 2019)
    assert np.nansum(split.counts[-1, 1]) == pd.to_numeric(rows["# Poverty"], "coerce").sum()


@pytest.mark.parametrize(("table", "when"), [(small_flows(), "period"), (zone_table(), "year")])
def test_flows_and_zones_grow_too(tmp_path, table, when):
    kind, last = "flows" if when == "period" else "zones", table[when] == table[when].max()
    files = [tmp_path / name for name in ("early.csv", "late.csv", "wrong.csv")]
    wrong = table[last].copy()
    wrong.iloc[0, wrong.columns.get_loc("count" if kind == "flows" else "total")] += 1
    for rows, file in zip((table[~last], table[last], wrong), files, strict=True):
        rows.to_csv(file, index=False)
    options = ReadOptions(kind=kind)
    keep(files[0], kind=kind)
    segdash.add_files("city", files[1], options=options)
    assert store.read("city").fingerprint == read_files(files[:2], options).dataset.fingerprint
    assert preview_change(files[2:], "city", options, add=True).changed == 1


def test_moves_cannot_be_linked_to_stored_ones(write):
    moves = write("m.csv", "family,year,group,origin,destination\n1,2015,white,a,b\n")
    keep(moves)
    with pytest.raises(InputError, match="ids are never stored"):
        segdash.add_files("city", moves)


def test_next_years_file_is_advised_to_be_added_and_replacing_can_be_undone(cli, city, years):
    before, again = store.read("city"), ("import", years[2017], "--name", "city")
    refused = cli(*again)
    assert refused.code == 2
    assert refused.err.index("--add") < refused.err.index("--replace")
    assert "5 schools, 2015 to 2016, with the columns black" in refused.err
    assert "5 schools, 2015 to 2016" in cli(*again, "--replace").err
    assert store.read("city").schools.years == (2017,)
    assert cli("datasets", "undo", "city").code == 0
    assert_same(store.read("city"), before)
    assert "nothing to undo" in cli("datasets", "undo", "city").err


def test_deleting_can_be_undone_unless_it_is_for_good(cli, city):
    before = store.read("city")
    assert "5 schools, 2015 to 2016" in cli("datasets", "delete", "city").err
    store.save(town())
    assert_same(segdash.undo_dataset("city"), before)
    cli("datasets", "delete", "city", "--for-good")
    assert cli("datasets", "undo", "city").code == 2


@pytest.mark.parametrize("way", ["--add", "--replace"])
def test_a_published_dataset_stays_so_only_if_asked(cli, city, years, way):
    store.publish("city")
    again = ("import", years[2017], "--name", "city", way)
    assert "--stay-published" in cli(*again).err
    assert not store.entry("city").published
    store.undo("city")
    assert cli(*again, "--stay-published").code == 0
    assert store.entry("city").published
    store.publish("city", public=False)
    store.undo("city")
    assert not store.entry("city").published
    cli(*again, "--stay-published")
    assert not store.entry("city").published


def test_a_terminal_is_asked_whether_it_stays_published(cli, city, years, monkeypatch):
    store.publish("city")
    for stream in ("stdin", "stderr"):
        monkeypatch.setattr(f"sys.{stream}.isatty", lambda: True)
    monkeypatch.setattr("typer.confirm", lambda *_, **__: True)
    cli("import", years[2017], "--name", "city", "--add")
    assert store.entry("city").published


def test_an_addition_that_is_overtaken_is_made_again(city, years, write):
    slow = preview_change([years[2017]], "city", add=True)
    segdash.add_files("city", write("a.csv", "id,capacity\n7,450\n"))
    commit_change(slow)
    assert column("capacity")["007", 2017] == 450


def test_a_row_with_one_school_s_id_and_another_s_name_is_listed_and_left_out(city, write):
    table = write("seats.csv", "id,name,capacity\n10,Yew,600\n12,Fir Elementary,200\n")
    change = segdash.add_files("city", table)
    assert "010 (it has the name of 13)" in " ".join(change.sentences)
    assert column("capacity") == {("12", 2016): 200}


def test_a_corrected_table_with_no_year_counts_each_cell_once(city, write):
    segdash.add_files("city", write("a.csv", "id,capacity,Upkeep\n7,500,10\n10,400,20\n"))
    corrected = write("b.csv", "id,capacity,Upkeep\n7,550,10\n10,400,25\n")
    change = preview_change([corrected], "city", add=True)
    assert change.changed == 2
    assert set(change.differences) == {
        ("007", None, "capacity", 500, 550),
        ("010", None, "Upkeep", 20, 25),
    }


def test_a_column_of_letters_is_refused_as_a_number(city, write):
    table = write("a.csv", "id,capacity,Condition\n7,500,A\n10,400,D\n")
    with pytest.raises(InputError, match='"Condition" holds no numbers'):
        segdash.add_files("city", table, options=ReadOptions(columns={"Condition": "number"}))


def test_the_same_replacement_made_twice_can_still_be_undone(city, years):
    for _ in range(2):
        commit_change(preview_change([years[2017]], "city"), replacing=True)
    assert segdash.undo_dataset("city").schools.years == (2015, 2016)


def test_a_deleted_dataset_comes_back_though_its_name_was_used_again(city, years):
    store.delete("city")
    with pytest.raises(InputError, match="datasets undo city"):
        segdash.add_files("city", years[2017])
    keep(years[2017])
    assert segdash.load("city").schools.years == (2017,)
    assert segdash.undo_dataset("city").schools.years == (2015, 2016)
