"""What a reading tells its user, and the options that carry over to the next."""

import json

from segdash.readers import ReadOptions, preview


def test_a_saved_mapping_reads_next_years_file(cli, write, tmp_path):
    text = "Informe anual\nClave;Alumnado;Blancos\nx1;130;31\nx2;200;90"
    mapping = tmp_path / "mapping.json"
    columns = ("--column", "id=Clave", "--column", "total=Alumnado", "--column", "white=Blancos")
    assert cli("inspect", write(text, "2015.csv"), *columns, "--save-mapping", mapping).code == 0
    run = cli("inspect", write(text, "2016.csv"), "--mapping", mapping, "--json")
    assert json.loads(run.out)["totals"] == {"2016": {"total": 330, "white": 121}}


def test_inspect_reports_columns_dropped_rows_and_totals(cli, write):
    run = cli("inspect", write("School,Enrollment,White\nAlder,130,31\nTotal,130,31", "FY16.csv"))
    assert '"Enrollment"' in run.err
    assert "Left out row 3: a total" in run.err
    assert run.out.split()[-3:] == ["2015", "130", "31"]


def test_a_preview_needs_no_readable_file(write):
    (top,) = preview(write("Clave,Total,Blancos\nx1,130,31"), ReadOptions(columns={"Clave": "id"}))
    assert top.roles == ("id", "total", "ignore")
    assert top.rows == (("x1", "130", "31"),)
