"""The amenities that segdash knows by name, in the units that the models expect."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Amenity:
    """A `share` lies between 0 and 1; a `per_student` amenity is a count divided by enrollment."""

    key: str
    label: str
    scale: Literal["share", "per_student", "number"] = "number"


# The first nine are those of Caetano and Maheshri (2012), Table 1.
KNOWN_AMENITIES = {
    amenity.key: amenity
    for amenity in (
        Amenity("teachers", "Teachers", "per_student"),
        Amenity("lunch", "Students with subsidized lunch", "share"),
        Amenity("bachelors", "Teachers with a bachelor’s", "share"),
        Amenity("masters", "Teachers with a master’s", "share"),
        Amenity("minority_teachers", "Minority teachers", "share"),
        Amenity("computers", "Computers", "per_student"),
        Amenity("online_computers", "Online computers", "per_student"),
        Amenity("language_staff", "English-learning staff", "per_student"),
        Amenity("traditional_calendar", "Traditional calendar", "share"),
        Amenity("experience", "Teachers’ years of experience"),
        Amenity("english_learners", "English learners", "share"),
    )
}


def describe_amenity(key: str) -> Amenity:
    """A known amenity, or else a user's own column, which keeps its name and its units."""
    return KNOWN_AMENITIES.get(key) or Amenity(key, key.replace("_", " "))
