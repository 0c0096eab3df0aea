import pandas as pd
import pytest

from segdash.errors import InputError
from segdash.panels import flows_from_table, moves_from_table, zones_from_table
from segdash.readers import ReadOptions, preview, read_dataset, read_files
from tests.support.movers import TASTES, move_table, small_flows, zone_table

ZONES = zone_table(zones=4, years=[2000, 2001]).round(3)
MOVES = move_table(ZONES, TASTES, families=20).round(3)
TABLES = {"flows": small_flows(), "moves": MOVES, "zones": ZONES}
BUILDERS = {"flows": flows_from_table, "moves": moves_from_table, "zones": zones_from_table}
WRITERS = {
    "plain.csv": lambda table, path: table.to_csv(path, index=False),
    "european.csv": lambda table, path: table.rename(columns=str.upper).to_csv(
        path, index=False, sep=";", decimal=",", encoding="utf-16"
    ),
    "titled.csv": lambda table, path: path.write_text(
        f"Office of Planning\n\n{table.to_csv(index=False)}Total,,,1,1\n\nSource: made up\n"
    ),
    "book.xlsx": lambda table, path: table.to_excel(path, index=False),
    "columns.parquet": lambda table, path: table.to_parquet(path),
}


@pytest.fixture
def saved(tmp_path):
    def save(table, name="file.csv"):
        table.to_csv(tmp_path / name, index=False)
        return tmp_path / name

    return save


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("kind", TABLES)
def test_each_kind_is_told_by_its_columns_in_any_format(tmp_path, kind, name):
    WRITERS[name](TABLES[kind], tmp_path / name)
    (found,) = read_dataset([tmp_path / name]).tables
    assert (found.kind, found.fingerprint) == (kind, BUILDERS[kind](TABLES[kind]).fingerprint)


def test_other_headings_school_years_and_race_codes(saved):
    headings = {"family": "Student ID", "origin": "From Zone", "destination": "Z2", "group": "Race"}
    table = MOVES.replace({"group": {"white": "1", "minority": "2"}}).rename(columns=headings)
    table["year"] = table["year"].map({2000: "2000-01", 2001: "2001-02"})
    with pytest.raises(InputError, match="--column destination=HEADING"):
        read_dataset([saved(table)])
    options = ReadOptions(columns={"Z2": "destination"}, codes={"1": "white", "2": "minority"})
    found = read_dataset([saved(table)], options).moves
    assert found.fingerprint == moves_from_table(MOVES).fingerprint


def test_a_period_may_be_a_year_and_a_month(saved):
    table = small_flows()
    table[["year", "month"]] = table.pop("period").str.split("-", expand=True).astype(int)
    assert read_dataset([saved(table)]).flows.periods == ("2003-11", "2003-12", "2004-01")


def test_files_are_stacked_and_a_fault_is_traced_to_its_own(saved):
    early, late = (MOVES[MOVES["year"] == year] for year in (2000, 2001))
    reading = read_files([saved(early, "a.csv"), saved(late, "b.csv"), saved(ZONES, "c.csv")])
    assert [list(report.totals) for report in reading.reports] == [[2000], [2001], [2000, 2001]]
    assert reading.dataset.moves.families == 40
    paths = [saved(early, "a.csv"), saved(pd.concat([late, early[:1]]), "b.csv")]
    with pytest.raises(InputError, match=r"b\.csv, row 42: this family and year appear twice"):
        read_dataset(paths)
    skipped = read_dataset(paths, ReadOptions(skip_bad_rows=True)).moves
    assert len(skipped.family) == 80
    assert "b.csv: Left out row 42" in skipped.provenance.notes[0]


def test_schools_with_a_test_score_stay_schools(saved):
    assert read_dataset([saved(ZONES.assign(name="Quay"))]).tables[0].kind == "schools"
    assert read_dataset([saved(ZONES.assign(name="Quay"), "zones.csv")]).tables[0].kind == "zones"
    assert read_dataset([saved(ZONES)], ReadOptions(kind="schools")).tables[0].kind == "schools"


def test_no_preview_or_error_shows_a_family(saved):
    for table in (MOVES, MOVES.drop(columns=["origin", "destination"])):
        (shown,) = preview(saved(table))
        assert shown.rows == ()
    assert preview(saved(MOVES))[0].roles == tuple(MOVES.columns)
    assert len(preview(saved(ZONES))[0].rows) == 8
    shifted = MOVES.astype(object)
    shifted.loc[3, "achievement"] = "PRIVATE"
    with pytest.raises(InputError, match="row 5") as refused:
        read_dataset([saved(shifted)])
    assert "PRIVATE" not in str(refused.value)
