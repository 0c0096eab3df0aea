"""The year of each row: from its cell or, failing that, from what the table is called."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from segdash.arrays import Indices
from segdash.panels.panel import Kind
from segdash.readers import limits
from segdash.readers.cells.merged_cells import filled_down
from segdash.readers.cells.row_ledger import A_NOTE, Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.parser import glued, split_year
from segdash.readers.notation.dates import from_serial, in_order, may_be_fall
from segdash.readers.notation.years import Clarity, full_year, mentions, year_of
from segdash.readers.report import AmbiguityError

UNDATED = 1
"""Stands for the year of homes that give none, since one census needs no year."""

_ENDS = re.compile(r"fy|fiscal|end|spring")
_STARTS = re.compile(r"fall|autumn|start|begin")
_SURVEY = re.compile(r"(?<![a-z])(acs|dec)_(\d\d)_(?=[135]yr|sf\d|pl)", re.IGNORECASE)
_A_CODE = re.compile(
    r"\b(district|lea|org(anization)?|corp(oration)?|school)[-_ .]*"
    r"(code|id|no|number|#)[-_ .:#]*\d+",
    re.IGNORECASE,
)
_SHORT = re.compile(r"(?:enr|enrol+(?:ment)?|fall|oct|census|tracts?)[-_ ]?(\d\d)(?!\d)", re.I)
_MOST_BLOCKS = 2_000
_ONLY_A_DATE = re.compile(r"(\W|school|academic|year|enrol+ment|membership|by|race)*", re.I)
_ISSUED = re.compile(r"print|updat|revis|generat|export|creat|download|publish|run |©|copyr", re.I)


def with_fall_years(columns: Columns, kind: Kind) -> Columns:
    """The columns, with the years in their headings named by their fall."""
    if not _by_spring(columns.table, kind):
        return columns
    meanings = dict(columns.meanings)
    for column, meaning in columns.meanings.items():
        found = mentions(re.sub(r"(?<=[a-z])(?=[FS]Y\d)", " ", columns.table.headings[column]))
        if meaning.year and all(mention.clarity == Clarity.BARE for mention in found):
            meanings[column] = replace(meaning, year=meaning.year - 1)
    return replace(columns, meanings=meanings)


def _by_spring(table: Table, kind: Kind) -> bool:
    return kind == "schools" and table.options.spring_years


def read_years(columns: Columns, kind: Kind, ledger: Ledger, alone: bool) -> Indices:
    """All 0 where the years lie side by side. `alone` says that no other table is being read."""
    table = columns.table
    if columns.years:
        rows = len(table) * len(columns.years)
        limits.within(limits.MAX_UNIT_YEARS, rows, "rows times years", table.grid.where)
        years = np.zeros(len(table), dtype=np.intp)
    else:
        years = _dated(columns, _stated_years(columns, kind, ledger, alone), ledger)
    if _by_spring(table, kind):
        last = max(columns.years, default=int(years.max()))
        ledger.note(f"A bare year names the school year’s spring, so {_shifted(last)}.")
    return years


def _shifted(fall: int) -> str:
    return f"{fall + 1} is read as fall {fall}"


def _stated_years(columns: Columns, kind: Kind, ledger: Ledger, alone: bool) -> Indices:
    """0 for a row without a year."""
    table, column = columns.table, columns.first("year")
    if column is None or not table.matching(column, r"\d")[ledger.kept].any():
        years = _years_of_blocks(columns, kind, ledger)
        if not years[ledger.kept].all():
            years[years == 0] = _year_of_table(columns, kind, ledger, alone and not years.any())
        return years
    heading = table.headings[column]
    codes, written = table.coded(column)
    cells = _with_iso_dates(written.tolist(), heading, kind, ledger)
    headed = kind == "schools" and bool(_ENDS.search(glued(heading)))
    ends = headed or (_by_spring(table, kind) and not _STARTS.search(glued(heading)))
    # Beside 1819 and 2122, 1920 and 2021 are school years too.
    paired = any(re.fullmatch(r"(?!19|20)\d{4}", cell) for cell in cells)
    spelled = [_year_of_cell(cell, kind, ends, paired) or 0 for cell in cells]
    if headed and any(spelled):
        ledger.note(f'"{heading}" names a school year by its end, so {_shifted(max(spelled))}.')
    return np.array(spelled, dtype=np.intp)[codes]


def _with_iso_dates(cells: list[str], heading: str, kind: Kind, ledger: Ledger) -> list[str]:
    if kind == "schools" and (doubtful := may_be_fall(cells)):
        ledger.warn(
            f'"{doubtful}" under "{heading}" is read with its month first, as a day in spring. If '
            "the day comes first, the years are one too early: write the dates as 2015-10-01."
        )
    return in_order([from_serial(cell) for cell in cells] if "date" in glued(heading) else cells)


def _years_of_blocks(columns: Columns, kind: Kind, ledger: Ledger) -> Indices:
    """A line such as "School year 2015-16" dates the rows below it. 0 for any above the first."""
    table = columns.table
    years = np.zeros(len(table), dtype=np.intp)
    lines = {row: table.cell(0, row) for row in ledger.left_out(A_NOTE)[:_MOST_BLOCKS].tolist()}
    numbers = [line for line in lines.values() if line.isdigit()]
    # Districts head blocks too, and the code of one may look like a year.
    coded = not all(re.fullmatch(r"(19|20)\d\d", number) for number in numbers)
    coded |= 0 in columns.of("district_id", "district", "county_id") and bool(
        table.text(0)[ledger.kept].isin(numbers).any()
    )
    for row, line in lines.items():
        rest, year = split_year(line)
        dates = _ONLY_A_DATE.fullmatch(rest) and not (coded and line.isdigit())
        if year and dates and ledger.kept[row:].any():
            years[row:] = year_of(line, _by_spring(table, kind)) or year
            ledger.note("Each block of rows has the year that stands above it.")
    return years


def _year_of_cell(cell: str, kind: Kind, ends: bool, paired: bool) -> int | None:
    if kind == "tracts":
        return _calendar_year(cell) or year_of(cell)
    if paired and cell in ("1920", "2021"):
        return full_year(cell[:2])
    if ends and re.fullmatch(r"\d\d", cell):
        return full_year(cell) - 1
    return year_of(cell, ends)


def _calendar_year(text: str) -> int | None:
    """A census is named by its own year, and a survey of 2015-2019 by its last."""
    years = [int(year) for year in re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text)]
    return years[-1] if len(set(years)) == 1 or (years and years[-1] - years[0] == 4) else None


def _year_of_table(columns: Columns, kind: Kind, ledger: Ledger, alone: bool) -> int:
    table = columns.table
    given, clues = table.options.year, _clues(table, kind, _district_code(columns, ledger))
    if given and (alone or not clues):
        if clues and clues[0][1] != given:
            ledger.note(f"The year is {given}, as given, though {clues[0][2]} says {clues[0][1]}.")
        return given
    if not clues and table.options.kind == "homes":
        return UNDATED
    if not clues:
        raise AmbiguityError(
            f"{table.grid.where} has no column of years, and no one year in its name or title. "
            "Give --year, or put the year in the name of each file.",
            "year",
        )
    clarity, year, place = clues[0]
    for rival, other, elsewhere in clues[1:]:
        if rival == clarity and other != year and "sheet" not in place:
            raise AmbiguityError(
                f"{table.grid.where}: {place} says {year}, but {elsewhere} says {other}. Give "
                "--year the right one, or rename the file.",
                "year",
                (str(year), str(other)),
            )
    if kind == "tracts":
        ledger.note(f"The year, {year}, is from {place}.")
    else:
        may_be_spring = clarity == Clarity.BARE and not _by_spring(table, kind)
        spring = " or --spring-years" if may_be_spring else ""
        doubt = f" If it is not, give --year{spring}." if clarity < Clarity.SCHOOL_YEAR else ""
        ledger.note(f"From {place}, the school year is {year}-{(year + 1) % 100:02d}.{doubt}")
    return year


def _district_code(columns: Columns, ledger: Ledger) -> str:
    """The code of a table's one district, for which its sheet or file may be named."""
    if (column := columns.first("district_id")) is None:
        return ""
    codes, values = columns.table.coded(column)
    own = codes[ledger.kept]
    return values[own[0]] if (own == own[0]).all() and len(values[own[0]]) == 4 else ""


def _clues(table: Table, kind: Kind, code: str) -> list[tuple[Clarity, int, str]]:
    """The year that each place names, the surest first. A district's `code` is none."""
    path = PurePosixPath(table.grid.source)
    texts = {
        "the sheet’s name": table.grid.sheet or "",
        "the title": " | ".join(line for line in table.header.titles if not _ISSUED.search(line)),
        "the file’s name": path.name,
    }
    if code:
        alone = rf"(?<![\d/-]){re.escape(code)}(?![-–/]?\d)"
        texts = {place: re.sub(alone, "", text, count=1) for place, text in texts.items()}
    clues = [(*clue, place) for place, text in texts.items() if (clue := _clue(text, kind))]
    if clues and "sheet" in clues[0][2]:
        # A workbook with a sheet for each year has one name for them all.
        clues = [clue for clue in clues if "file" not in clue[2]]
    if not clues and (clue := _clue(str(path.parent), kind)):
        clues = [(*clue, "the archive’s name")]
    if not clues and (short := _SHORT.search(path.name)):
        clues = [(Clarity.BARE, full_year(short[1]), "the file’s name")]
    spring = _by_spring(table, kind)
    clues = [(sure, year - (spring and sure == Clarity.BARE), at) for sure, year, at in clues]
    return sorted(clues, key=lambda clue: -clue[0])


def _clue(text: str, kind: Kind) -> tuple[Clarity, int] | None:
    # data.census.gov runs SF1 into its year, and ends a name with the moment of the download.
    text = re.sub(r"\d{4}-\d\d-\d\dT\d+|(?<=DECENNIAL)(SF\d|CD1\d\d)", "", text)
    text = _SURVEY.sub(lambda match: f"{full_year(match[2])} ", _A_CODE.sub("", text))
    if kind == "tracts":
        return (Clarity.BARE, year) if (year := _calendar_year(text)) else None
    found = mentions(text)
    clarity = max((mention.clarity for mention in found), default=Clarity.DATE)
    years = {mention.year for mention in found if mention.clarity == clarity}
    return (clarity, years.pop()) if len(years) == 1 else None


def _dated(columns: Columns, years: Indices, ledger: Ledger) -> Indices:
    table, column = columns.table, columns.first("year")
    if column is None or years.all():
        return years
    filled = filled_down(years, ~table.matching(column, "."), ledger, "year")
    years = np.where(years > 0, years, filled)
    ledger.refuse(
        years == 0,
        "no year",
        lambda row: (
            f'"{table.cell(column, row)}" under "{table.headings[column]}" is no year such as '
            "2015, 2015-16 or FY16"
        ),
    )
    return years
