"""Writes one small panel in each of the forms that the reader promises to read."""

import csv
import io
import json
import zipfile
from dataclasses import dataclass

import openpyxl
import pandas as pd
import xlwt

YEARS = {
    "bare": str,
    "span": lambda year: f"{year}-{(year + 1) % 100:02d}",
    "joined": lambda year: f"{year}{year + 1}",
    "school": lambda year: f"SY{year % 100:02d}-{(year + 1) % 100:02d}",
    "fiscal": lambda year: f"FY{(year + 1) % 100:02d}",
}
SHAPES = ("rows", "years", "races", "genders", "files", "percentages", "two_headers")
TEXT = ("csv", "tsv", "semicolons")
FREE = (*TEXT, "xlsx", "xls")
FORMATS = (*FREE, "parquet", "dta", "geojson")
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "cp1252")
MARKS = ("", "*", "N/A", "†", "–", "TFS", "s", "NULL")


@dataclass(frozen=True)
class Form:
    shape: str = "rows"
    format: str = "csv"
    years: str = "bare"
    encoding: str = "utf-8"
    mark: str = ""
    titles: bool = False
    totals: bool = False
    thousands: bool = False
    lost_zeros: bool = False
    zipped: bool = False


def write(schools, form, folder):
    """`schools` has id, name, year, total and white, the last None where it is suppressed."""
    if form.lost_zeros:
        schools = [{**school, "id": int(school["id"])} for school in schools]
    spell = YEARS[form.years]
    if form.shape == "files":
        years = sorted({school["year"] for school in schools})
        tables = {
            f"enrolment {spell(year)}": _rows([s for s in schools if s["year"] == year], None)
            for year in years
        }
    else:
        tables = {"enrolment": _SHAPES[form.shape](schools, spell)}
    suffix = form.format.replace("semicolons", "csv")
    files = {f"{name}.{suffix}": _saved(*table, form) for name, table in tables.items()}
    if form.zipped:
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in {**files, "README.txt": b"About these files"}.items():
                archive.writestr(name, data)
        files = {"enrolment.zip": packed.getvalue()}
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return [folder / name for name in files]


def _rows(schools, spell):
    dated = ["Year"] if spell else []
    rows = [
        [s["id"], s["name"], *([spell(s["year"])] if spell else []), s["total"], s["white"]]
        for s in schools
    ]
    return [["NCESSCH", "School", *dated, "Total", "White"]], rows


def _percent(school):
    return None if school["white"] is None else round(100 * school["white"] / school["total"], 4)


def _percentages(schools, spell):
    rows = [[s["id"], s["name"], spell(s["year"]), s["total"], _percent(s)] for s in schools]
    return [["NCESSCH", "School", "Year", "Enrollment", "Pct White"]], rows


def _two_headers(schools, spell):
    _, rows = _rows(schools, spell)
    header = [["", "", "", "", "White", ""], ["NCESSCH", "School", "Year", "Total", "No", "Pct"]]
    return header, [[*row, _percent(school)] for row, school in zip(rows, schools, strict=True)]


def _years(schools, spell):
    years = sorted({school["year"] for school in schools})
    cells = {(s["id"], s["year"], key): s[key] for s in schools for key in ("total", "white")}
    columns = [(year, key) for year in years for key in ("total", "white")]
    rows = [
        [unit, name, *(cells.get((unit, *column)) for column in columns)]
        for unit, name in {school["id"]: school["name"] for school in schools}.items()
    ]
    return [["NCESSCH", "School", *(f"{key} {spell(year)}" for year, key in columns)]], rows


def _races(schools, spell, genders=("",)):
    rows = []
    for s in schools:
        rest = s["total"] - (s["white"] or 0)
        counts = {"White": s["white"], "Black": rest // 3, "Hispanic": rest - rest // 3}
        for race, count in counts.items():
            for place, gender in enumerate(genders):
                part = None if count is None else (count + place) // len(genders)
                split = [gender] if gender else []
                rows.append([s["id"], s["name"], spell(s["year"]), race, *split, part])
    return [["NCESSCH", "School", "Year", "Race", *(["Sex"] if genders[0] else []), "Count"]], rows


_SHAPES = {
    "rows": _rows,
    "years": _years,
    "races": _races,
    "genders": lambda schools, spell: _races(schools, spell, ("F", "M")),
    "percentages": _percentages,
    "two_headers": _two_headers,
}


def _saved(header, rows, form):
    if form.totals:
        sums = [7_000 if isinstance(cell, int) else "" for cell in rows[0][2:]]
        rows = [["", "District Total", *sums], *rows]
    if form.format not in FREE:
        names = [" ".join(filter(None, cells)) for cells in zip(*header, strict=True)]
        return _records(names, rows, form.format)
    rows = [*header, *([form.mark if cell is None else cell for cell in row] for row in rows)]
    if form.titles:
        notes = [[], ["Source: the district’s office of research, as amended"], ["† Withheld"]]
        rows = [["Enrolment by race"], ["Office of research", "", "Public"], [], *rows, *notes]
    return _text(rows, form) if form.format in TEXT else _workbook(rows, form.format)


def _text(rows, form):
    def spelt(cell):
        if isinstance(cell, str):
            return cell
        text = f"{cell:,}" if form.thousands and cell < 1e6 else str(cell)
        return text.translate(str.maketrans(".,", ",.")) if form.format == "semicolons" else text

    separator = dict(zip(TEXT, ",\t;", strict=True))[form.format]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(map(spelt, r) for r in rows)
    return text.getvalue().encode(form.encoding)


def _workbook(rows, format):
    sheets = {"About": [["Counts are of the twentieth day"]], "Data": rows}
    if format == "xlsx":
        book = openpyxl.Workbook()
        for name, cells in sheets.items():
            sheet = book.create_sheet(name)
            for row in cells:
                sheet.append(row)
    else:
        book = xlwt.Workbook()
        for name, cells in sheets.items():
            sheet = book.add_sheet(name)
            for row, values in enumerate(cells):
                for column, value in enumerate(values):
                    sheet.write(row, column, value)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _records(names, rows, format):
    rows = [[None if cell == "" else cell for cell in row] for row in rows]
    if format == "geojson":
        features = [
            {"type": "Feature", "geometry": None, "properties": dict(zip(names, row, strict=True))}
            for row in rows
        ]
        return json.dumps({"type": "FeatureCollection", "features": features}).encode()
    table = pd.DataFrame(rows, columns=names)
    table = table.astype({name: float for name in table if table[name].isna().all()})
    if format == "parquet":
        return table.to_parquet()
    table.columns = table.columns.str.replace(r"\W", "_", regex=True)
    table.to_stata(saved := io.BytesIO(), write_index=False, version=118)
    return saved.getvalue()
