"""What a column can stand for."""

import re

from segdash.panels.amenities import KNOWN_AMENITIES

RACES = {
    "white": "White, not Hispanic",
    "black": "Black",
    "hispanic": "Hispanic",
    "asian": "Asian",
    "other_race": "Any other race",
}
GROUPS = {**RACES, "minority": "Everyone who is not white", "low_income": "Low-income"}

COUNTS = {
    "total": "Everyone: the total count",
    "race_total": "The total over races",
    **GROUPS,
    "children": "Children of school age",
    "households": "Households",
    "owners": "Owner households",
    "grades_pk_k": "Students below grade 1",
    "grades_1_8": "Students in grades 1 to 8",
    "grades_6_8": "Students in grades 6 to 8",
    "grades_9_12": "Students in grades 9 to 12",
}

_LEVELS = ("elementary", "middle", "high")
_PLACES = ("district", "district_id", "county", "county_id", "metro", "state")

TEXTS = {
    "id": "The school’s or tract’s code",
    "name": "Name",
    "year": "Year",
    "district": "District’s name",
    "district_id": "District’s code",
    "county": "County",
    "county_id": "County’s code",
    "metro": "Metro area",
    "state": "State",
    "level": "School level",
    "grades_offered": "Grades offered, such as K-5",
    "charter": "Charter school, yes or no",
    "sector": "Public, charter or private",
    "focus": "A school’s theme",
    "network": "Who runs the school",
    "opened": "Date opened",
    "closed": "Date closed",
    **{f"{level}_school": f"The id of a tract’s {level} school" for level in _LEVELS},
}

FACTS = {
    "lowest_grade": "Lowest grade",
    "highest_grade": "Highest grade",
    "capacity": "A school’s capacity, in seats",
    "tuition": "Tuition, in dollars",
    "score": "Test score, in any unit",
}
"""Numbers that count nobody and are no amenity, which a panel keeps among its extras."""

INCOME_CLASS = re.compile(r"(white|minority|black|hispanic|asian)_income_\d\d?")
"""The heading, and the role, of a count of one group in one class of income."""

BREAKDOWNS = {
    "group": "The race or group that a row counts",
    "gender": "The gender that a row counts",
    "grade": "The grade that a row counts",
    "aggregation": "Whether a row is a school, a district or a state",
}

SHARE_AMENITIES = tuple(key for key, known in KNOWN_AMENITIES.items() if known.scale == "share")

MOVEMENT = {
    "period": "Flows: the month or year",
    "inflow": "Flows: households that moved in",
    "stayers": "Flows: households that did not move",
    "family": "Moves: the family’s code",
    "origin": "Moves: the zone moved from",
    "destination": "Moves: the zone moved to",
    "achievement": "Moves or zones: a test score",
}

ROLE_GROUPS = {
    "Most used": {
        "ignore": "Not used",
        **{key: TEXTS[key] for key in ("id", "name", "year")},
        "total": COUNTS["total"],
    },
    "Counts by race or income": {
        **GROUPS,
        "race_total": COUNTS["race_total"],
        "low_income_count": "Low-income, as a count",
    },
    "Percentages and shares": {
        **{f"{key}_percent": f"{label}, as a percentage" for key, label in GROUPS.items()},
        **{f"{key}_share": f"{label}, as a share of 1" for key, label in GROUPS.items()},
    },
    "A row for each group": {
        **BREAKDOWNS,
        "count": "The count of a row’s group",
        "count_percent": "The percentage in a row’s group",
    },
    "Where it is": {
        **{key: TEXTS[key] for key in _PLACES},
        "lat": "Latitude",
        "lon": "Longitude",
    },
    "What it is like": {
        **{key: TEXTS[key] for key in TEXTS if key not in ("id", "name", "year", *_PLACES)},
        **FACTS,
        "income": "A tract’s income, in dollars",
        "number": "A number of your own, kept under its heading",
    },
    "Other counts": {
        key: COUNTS[key] for key in COUNTS if key not in ("total", "race_total", *GROUPS)
    },
    "Amenities": {
        "students_per_teacher": "Students per teacher",
        **{key: known.label for key, known in KNOWN_AMENITIES.items()},
        **{
            f"{key}_{unit}": f"{KNOWN_AMENITIES[key].label}, as {words}"
            for key in SHARE_AMENITIES
            for unit, words in (
                ("count", "a count"),
                ("percent", "a percentage"),
                ("share", "a share of 1"),
            )
        },
        "amenity": "Another amenity, in its own units",
    },
    "Flows and family moves": MOVEMENT,
}

ROLES = {role: label for roles in ROLE_GROUPS.values() for role, label in roles.items()}
"""Every role that `ReadOptions.columns` accepts, with words for a person to choose it by."""
