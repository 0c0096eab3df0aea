"""Made-up schools in the layouts of five agencies, as published clients of each file describe it.

Every file holds `SCHOOLS` in the fall of 2022. Banners and titles are worded freely.
"""

import csv
import io
from collections import Counter
from typing import NamedTuple

import openpyxl

RACES = ("native", "asian", "black", "hispanic", "pacific", "white", "multiple")


class School(NamedTuple):
    district: int
    code: int
    name: str
    races: tuple[int, ...]

    @property
    def total(self):
        return sum(self.races)

    @property
    def white(self):
        return self.races[RACES.index("white")]


DISTRICTS = {10: "Ash County", 20: "Oak City"}
SCHOOLS = [
    School(10, 5, "Alder Elementary", (2, 24, 80, 44, 0, 230, 20)),
    School(10, 10, "Birch Middle", (0, 30, 310, 96, 2, 140, 22)),
    School(10, 15, "Cedar High", (4, 60, 120, 150, 2, 624, 40)),
    School(20, 5, "Dogwood Elementary", (0, 0, 288, 8, 0, 4, 0)),
    School(20, 20, "Elm Middle", (0, 2, 2, 4, 0, 490, 2)),
    School(20, 25, "Fir High", (6, 100, 200, 260, 4, 190, 40)),
]


def summed(district=None):
    """The row of a district, or of the state."""
    parts = [school.races for school in SCHOOLS if district in (None, school.district)]
    return School(district or 0, 0, "", tuple(map(sum, zip(*parts, strict=True))))


AREAS = [summed(), *map(summed, DISTRICTS)]


def percent(count, unit, digits=1):
    return round(100 * count / unit.total, digits)


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


def as_workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def philadelphia():
    """Enrollment & Demographics: a row per grade and one for all, each count beside its percent."""
    groups = ["EL", "NotEL", "IEP", "NotIEP", "Female", "Male", "AmericanIndian", "Asian"]
    groups += ["BlackAfricanAmerican", "Hispanic", "PacificIslander", "White", "MultiRace"]
    head = ["SchoolYear", "Sector", "ULCSCode", "SchoolName", "GradeLevel", "StudentEnrollment"]
    head += [group + measure for group in groups for measure in ("Count", "PCT")]
    rows = [[*head, "CEPEconomicallyDisadvantagedRate"]]
    for number, school in enumerate(SCHOOLS):
        half = school._replace(races=tuple(count // 2 for count in school.races))
        for grade, part in (("00", half), ("01", half), ("All Grades", school)):
            size, tenth = part.total, part.total // 10
            counts = [tenth, size - tenth, tenth, size - tenth, size // 2, size // 2, *part.races]
            cells = [cell for count in counts for cell in (count, percent(count, part, 2))]
            unit = ["2022-2023", "District", 1010 + 10 * number, school.name, grade, size]
            rows.append([*unit, *cells, 71.5 + number if part is school else "."])
    return as_csv(rows)


def delaware():
    """Student Enrollment: a row per crossing of five dimensions, the smallest redacted."""
    every = "All Students"
    labels = ["Native American", "Asian American", "African American", "Hispanic/Latino"]
    labels += ["Native Hawaiian or Other Pacific Islander", "White", "Multi-Racial"]
    head = ["School Year", "District Code", "District", "School Code", "Organization", "Race"]
    head += ["Gender", "Grade", "SpecialDemo", "Geography", "SubGroup", "RowStatus", "Students"]
    rows = [[*head, "EOYEnrollment", "PctOfEOYEnrollment", "FallEnrollment"]]
    for unit in AREAS + SCHOOLS:
        district = DISTRICTS.get(unit.district, "State of Delaware")
        code = unit.code and unit.district * 10 + unit.code
        cells = Counter()
        for race, count in zip(labels, unit.races, strict=True):
            for shown in (race, every):
                cells[shown, every, every, every] += count
                cells[shown, every, every, "Low-Income"] += count // 4
                for gender in ("Female", "Male"):
                    cells[shown, gender, every, every] += count // 2
                for grade in ("1st Grade", "2nd Grade"):
                    cells[shown, every, grade, every] += count // 2
        for crossing, count in cells.items():
            label = "/".join(part for part in crossing if part != every) or every
            shown = ["REPORTED", count, unit.total, percent(count, unit, 2), count - count // 30]
            if count < 4:
                shown = ["REDACTED", "", unit.total, "", ""]
            place = [2023, unit.district, district, code, unit.name or district]
            rows += [[*place, *crossing, every, label.replace("-I", " I"), *shown]] * bool(count)
    return as_csv(rows)


def illinois():
    """Report Card Public Data Set: percentages, starred under ten, among other rates by race."""
    labels = ["American Indian or Alaska Native", "Asian", "Black or African American"]
    labels += ["Hispanic or Latino", "Native Hawaiian or Other Pacific Islander", "White"]
    labels += ["Two or More Races"]
    place = ["RCDTS", "Type", "School Name", "District", "City", "County", "District Type"]
    place += ["School Type", "Grades Served"]
    head = [*place, "# Student Enrollment"]
    head += [f"% Student Enrollment - {label}" for label in [*labels, "EL", "Low Income"]]
    head += ["Student Attendance Rate", "Student Mobility Rate", "Student Mobility Rate - Male"]
    head += ["Student Mobility Rate - White", "High School 4-Year Graduation Rate - Total"]
    general, scores = [head], [[*place, "ACT ELA Average Score - Grade 11"]]
    for unit in SCHOOLS + AREAS:
        kind = "School" if unit.code else "District" if unit.district else "Statewide"
        code = f"01001{unit.district:04}26{unit.code:04}" if unit.district else "650000000800000"
        where = [code, kind, unit.name or None, DISTRICTS.get(unit.district), "Quill", "Quill"]
        where += ["UNIT", "ELEMENTARY" if unit.code else None, "K-12"]
        shares = ["*" if 0 < count < 10 else percent(count, unit) for count in unit.races]
        general.append([*where, unit.total, *shares, 9.5, 44.0, 93.1, 7.2, 7.9, 5.5, None])
        scores.append([*where, 18.4])
    return as_workbook({"General": general, "ACT": scores})


def louisiana():
    """Multi Stats: a February count, with headings on two rows and a sheet of school systems."""
    lower = ["% Female", "% Male", "American Indian", "Asian", "Black", "Hispanic"]
    lower += ["Hawaiian/Pacific Islander", "White", "Multiple Races (Non-Hispanic)", "Minority"]
    lower += ["% Fully English Proficient", "% Limited English Proficient", "Kindergarten"]
    lower += ["Grade 1", "Grade T9"]
    banners = ["Students by Gender", None, "Students by Race/Ethnicity", *[None] * 7]
    banners += ["English Proficiency", None, "Students by Grade", None, None]

    def sheet(place, units, cells):
        upper = [*place, "Total Enrollment", *banners, "% Economically Disadvantaged"]
        rows = [["Multiple Statistics"], [], upper, [None] * (len(place) + 1) + lower]
        for unit in units:
            counts = [*unit.races, unit.total - unit.white]
            grades = [unit.total // 2, unit.total // 2, 0]
            rows.append([*cells(unit), unit.total, 0.49, 0.51, *counts, 0.96, 0.04, *grades, 0.7])
        return rows

    def system(unit):
        return [f"{unit.district:03}", DISTRICTS.get(unit.district, "State of Louisiana")]

    def site(unit):
        code = f"{unit.district:03}{unit.code:03}" if unit.code else None
        return [*system(unit), code, unit.name or None]

    systems = ["School System", "School System Name"]
    sites = [*systems, "SIS Submit Site Code", "Site Name"]
    return as_workbook(
        {
            "Total by School System": sheet(systems, AREAS, system),
            "Total by Site": sheet(sites, [summed(), *SCHOOLS], site),
        }
    )


def tennessee():
    """School profile: percentages with bounds in words, and a column that joins three races."""
    labels = ["NATIVE_AMERICAN", "ASIAN", "AFRICAN_AMERICAN", "HISPANIC", "HAWAIIAN_PACISLD"]
    labels += ["WHITE", "MULTIRACIAL", "BLACK_HISPANIC_NATIVE_AMERICAN"]
    labels += ["ECONOMICALLY_DISADVANTAGED", "LIMITED_ENGLISH_PROFICIENT", "FEMALE", "MALE"]
    head = ["DISTRICT_NO", "DISTRICT_NAME", "SCHOOL_NO", "SCHOOL_NAME", "TOTAL"]
    rows = [head + [f"{label}_PCT" for label in labels]]

    def shown(count, unit):
        share = percent(count, unit)
        if count < 10:
            return "*"
        return "Less than 5%" if share < 5 else "Greater than 95%" if share > 95 else str(share)

    for school in SCHOOLS:
        native, _, black, hispanic, *_ = school.races
        counts = [*school.races, native + black + hispanic]
        counts += [school.total // part for part in (4, 10, 2, 2)]
        place = [school.district, DISTRICTS[school.district], school.code, school.name]
        rows.append([*place, school.total, *(shown(count, school) for count in counts)])
    return as_workbook({"By Student Group": rows})


# The agency's name for the file, its maker, and whether it names a school year by its spring.
FILES = {
    "2022-2023 Enrollment & Demographics School.csv": (philadelphia, False),
    "Student_Enrollment.csv": (delaware, True),
    "2023-Report-Card-Public-Data-Set.xlsx": (illinois, True),
    "feb-2023-multi-stats-(total-by-site-and-school-system).xlsx": (louisiana, False),
    "school-profile-file-2022-23_upd120823.xlsx": (tennessee, False),
}
