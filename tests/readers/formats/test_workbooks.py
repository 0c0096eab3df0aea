"""OpenDocument workbooks, and the two kinds of markup that are saved as .xls."""

import pytest

from segdash.errors import InputError
from tests.support.packing import ods, ods_cell, ods_row, zipped

TOTALS = {2015: {"total": 1330, "white": 231}}
HEAD = "<tr><th>School ID<th>School Name<th>Total<th>White"
FIRST = "<tr><td>007<td>Oak &amp; Elm<td>1,130<td>31"
SECOND = "<tr><td>008<td>Pine<br>Hill<td>200&nbsp;<td>200<sup>1</sup>"
TABLE = f"<table>{HEAD}{FIRST}{SECOND}</table>"
PAGES = {
    "a bare table": f"<table><caption>Enrollment 2015-16</caption>{HEAD}{FIRST}{SECOND}</table>",
    "a whole page": (
        "\ufeff<!DOCTYPE html><html><head><style>td {}</style><script>a = '<table>'</script></head>"
        f"<body><h1>Enrollment 2015-16</h1>{TABLE}<p>Printed 2019</p></body></html>"
    ),
    "under a logo": f"<img src='seal.png'>Enrollment 2015-16{TABLE}",
    "capitals": f"<P>Enrollment 2015-16{TABLE.replace('<t', '<T').replace('</t', '</T')}",
    "in a frame": f"<table><tr><td>Enrollment 2015-16</td></tr><tr><td>{TABLE}</td></tr></table>",
    "beside a menu": f"<table><tr><td>Home<td>Help</table><div>Enrollment 2015-16</div>{TABLE}",
    "a table to a page": (
        f"<h2>2015-16</h2><table>{HEAD}</table><table>{FIRST}</table><table>{SECOND}</table>"
    ),
    "merged headings": (
        "<table><tr><td colspan=4>Enrollment 2015-16<tr><th rowspan=2>School ID"
        "<th rowspan='2'>School Name<th colspan=2>Students<tr><th>Total<th>White"
        f"{FIRST}{SECOND}</table>"
    ),
}


@pytest.mark.parametrize("page", PAGES)
def test_a_web_page_saved_as_xls(read, page):
    reading = read(PAGES[page], "export.xls")
    assert [report.totals for report in reading.reports] == [TOTALS]
    units = reading.dataset.schools.units
    assert (units.ids, units.names) == (("007", "008"), ("Oak & Elm", "Pine Hill"))


def test_a_page_with_a_table_for_each_year(read):
    reading = read(f"<h2>2015-16</h2>{TABLE}<h2>2016-17</h2>{TABLE}", "export.xls")
    assert reading.dataset.schools.years == (2015, 2016)


@pytest.mark.parametrize("encoding", ["cp1250", "utf-8", "utf-16"])
def test_a_page_is_read_in_the_code_page_that_it_names_unless_it_is_unicode(read, encoding):
    page = f'<meta charset="windows-1250">{TABLE}'.replace("Oak &amp; Elm", "Łódź")
    assert read(page.encode(encoding), "FY16.xls").dataset.schools.units.names[0] == "Łódź"


def test_a_page_that_is_cut_short_says_so(read):
    (report,) = read(f"<table>{HEAD}{FIRST}", "FY16.xls").reports
    assert any("cut short" in note for note in report.notes)


def test_an_error_page_is_told_from_a_table(read):
    with pytest.raises(InputError, match="with no table in it"):
        read("<html><body><h1>Your session has expired</h1></body></html>", "export.xls")


def test_an_xml_spreadsheet_saved_as_xls(read):
    def cell(value, attributes=""):
        return f'<Cell {attributes}><Data ss:Type="String">{value}</Data></Cell>'

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    book = f"""<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">
        <Worksheet ss:Name="2015-16"><Table>
        <Row ss:Index="3">{"".join(map(cell, ("id", "name", "total", "white")))}</Row>
        <Row>{cell("a")}{cell(1130, 'ss:Index="3"')}{cell(31)}</Row>
        <Row>{cell("b", 'ss:MergeAcross="1"')}{cell(200)}{cell(200)}</Row>
        </Table></Worksheet></Workbook>"""
    assert read(book, "export.xls").reports[0].totals == TOTALS


@pytest.mark.parametrize("pack", [bytes, lambda book: zipped({"schools.ods": book})])
def test_an_ods_workbook_with_repeated_cells_and_blanks_to_its_edge(read, pack):
    rows = [
        ods_row(*map(ods_cell, ("id", "total", "white")), ods_cell(repeats=16_381)),
        ods_row(ods_cell("007"), ods_cell(1130), ods_cell(31)),
        ods_row(ods_cell("008"), ods_cell(200, repeats=2)),
        ods_row(ods_cell(repeats=16_384), repeats=1_048_573),
    ]
    reading = read(pack(ods({"Notes": [ods_row(ods_cell("Made up"))], "2015-16": rows})), "a.ods")
    assert reading.reports[0].totals == TOTALS
    assert reading.dataset.schools.units.ids == ("007", "008")
