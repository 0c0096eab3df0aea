"""Puts amenities in the units that the models expect."""

import numpy as np
import pandas as pd

from segdash.arrays import Floats, ratio
from segdash.panels.amenities import KNOWN_AMENITIES, Amenity
from segdash.readers.cells.role_columns import FRACTION
from segdash.readers.cells.row_ledger import Ledger

_OF_TEACHERS = ("bachelors", "masters", "minority_teachers")
_MOST_PER_STUDENT = {"computers": 3, "online_computers": 3}
# Lunch and enrollment are counted on different days, so the first can pass the second a little.
_MOST_SHARE = 1.1


def in_model_units(frame: pd.DataFrame, of_schools: bool, ledger: Ledger) -> pd.DataFrame:
    if "students_per_teacher" in frame:
        students = frame["students_per_teacher"].to_numpy()
        frame = frame.drop(columns="students_per_teacher")
        if "teachers" not in frame:
            frame = frame.assign(teachers=ratio(frame["total"].to_numpy(), students))
    if of_schools and "low_income" in frame and not {"lunch", "lunch" + FRACTION} & set(frame):
        frame = frame.assign(lunch=frame["low_income"])
        ledger.note("The low-income share stands in for the share with subsidized lunch.")
    converted = {
        key: _convert(frame, amenity, ledger)
        for key, amenity in KNOWN_AMENITIES.items()
        if key in frame or key + FRACTION in frame
    }
    return frame.drop(columns=[name for name in frame if str(name).endswith(FRACTION)]).assign(
        **converted
    )


def _convert(frame: pd.DataFrame, amenity: Amenity, ledger: Ledger) -> Floats:
    def column(name: str) -> Floats:
        return frame[name].to_numpy() if name in frame else np.full(len(frame), np.nan)

    values = column(amenity.key)
    if amenity.scale == "number":
        return values
    if amenity.scale == "per_student":
        return values if _is_per_student(values, amenity.key) else ratio(values, column("total"))
    whole = column("teachers" if amenity.key in _OF_TEACHERS else "total")
    given = column(amenity.key + FRACTION)
    shares = np.where(np.isnan(given), ratio(values, whole), given)
    if (impossible := shares > _MOST_SHARE).any():
        ledger.note(
            f"{amenity.label}: a share well above 100% is read as missing in "
            f"{impossible.sum():,} of the rows."
        )
    return np.where(impossible, np.nan, np.minimum(shares, 1))


def _is_per_student(values: Floats, key: str) -> bool:
    known = values[values > 0]
    small = np.sum(known < _MOST_PER_STUDENT.get(key, 1)) > 0.9 * len(known)
    return bool(small and (known % 1).any())
