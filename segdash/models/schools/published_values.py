"""The paper's own figures, read from `data/schools`."""

from collections.abc import Mapping
from functools import cache
from typing import Literal

import pandas as pd

from segdash.arrays import Floats, frozen
from segdash.models.schools.fit import Fit
from segdash.models.schools.forms import FORMS, FormName
from segdash.resources import DATA

CITATION = "Caetano and Maheshri (2012)"
SETTING = "Los Angeles County, 2002 to 2006"


@cache
def _table(name: str) -> pd.DataFrame:
    return pd.read_csv(DATA / "schools" / f"{name}.csv", keep_default_na=False)


@cache
def published_fit(
    form: FormName = "linear", method: Literal["ols", "iv"] = "iv", *, amenities: bool = True
) -> Fit | None:
    """One column of the paper's tables, if it prints that one. The default is Table 2, column 4."""
    table = _table("demand")
    controlled = table["amenities"] == ("yes" if amenities else "no")
    rows = table[(table["form"] == form) & (table["method"] == method) & controlled]
    if rows.empty:
        return None
    groups, terms = (tuple(dict.fromkeys(rows[column])) for column in ("group", "term"))

    def grid(values: str) -> Floats:
        wide = rows.pivot(index="group", columns="term", values=values)
        return frozen(wide.loc[list(groups), list(terms)].to_numpy(dtype=float))

    shape = FORMS[form]
    return Fit(shape, groups, terms[len(shape.terms) :], grid("beta"), grid("se"))


def headline_fit(form: FormName = "linear") -> Fit:
    """2SLS with amenities, which the paper prints for every form."""
    fit = published_fit(form)
    assert fit is not None
    return fit


@cache
def published_cautions() -> Mapping[str, str]:
    """By amenity, what is doubtful about its published effect."""
    flagged = _table("demand").query("caution != ''")
    return dict(zip(flagged["term"], flagged["caution"], strict=True))


@cache
def published_spreads() -> Mapping[str, float]:
    """Each amenity's standard deviation across the paper's schools (Table 1)."""
    table = _table("amenities")
    return dict(zip(table["amenity"], table["sd"], strict=True))


def published_prevalence(form: FormName = "linear") -> pd.DataFrame:
    """Table 3, 5 or 7: by year, the share of schools with each kind of crossing."""
    table = _table("prevalence")
    return table[table["form"] == form].drop(columns="form").reset_index(drop=True)
