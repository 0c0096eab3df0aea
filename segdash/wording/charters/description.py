"""The schools of a market as observed, in tables and in the titles of charts."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from segdash.models.charters.inputs.market import CHARTER
from segdash.scenarios.charters.description import INCOME, SCORE, Description
from segdash.wording.charters.tables import Table
from segdash.wording.charters.terms import group_name
from segdash.wording.names import capital
from segdash.wording.numbers import counted, percent, signed, told_apart

_TITLES = {
    "years": "Schools and students each year, with openings and closings as the file dates them",
    "year_levels": "The size of each level, and each sector’s share",
    "sectors": "Schools and their students by sector, counting a school once in each year",
    "percentiles": "The schools of the students at the 10th and 90th percentiles",
    "levels": "By the levels taught",
    "sector_levels": "By sector and the levels taught",
    "focuses": "By sector and focus",
    "level_focuses": "By sector, levels and focus",
    "high_scores": "The tenth of each sector with the highest scores",
    "entrants": "Charters in their last year, by when they opened",
    "networks": "Charters’ operators, by their number of campuses",
}
_HEADINGS = {"count": "Count", "of_schools": "Of schools", "of_students": "Of students"}
_HEADINGS |= {"mean_size": "Average size", INCOME: "Tract income"}
_COUNTS = ("schools", "students", "children", "opened", "closed", "moved", "count", "mean_size")
_whole = partial(signed, places=0)
_FORMATS: dict[str, Callable[[float], str]] = {
    **dict.fromkeys((*_COUNTS, "operators"), _whole),
    SCORE: partial(signed, places=1),
    INCOME: lambda income: f"${round(income, -2):,.0f}",
}


def described(description: Description) -> list[Table]:
    scaled = "Students at each level, each sector’s share, and children scaled to enrollment"
    titles = _TITLES | ({} if description.market.counted else {"year_levels": scaled})
    return [_as_text(titles[name], table) for name, table in description.tables().items()]


def _as_text(title: str, table: pd.DataFrame) -> Table:
    def cell(column: str, value: float) -> str:
        text = _FORMATS.get(column, partial(percent, places=1))
        return text(value) if math.isfinite(value) else "–"

    labels = table.index.to_frame().astype(str).agg(": ".join, axis=1)
    header = [_HEADINGS.get(name) or capital(group_name(name)) for name in table.columns]
    rows = [
        [capital(label), *map(cell, table.columns, values)]
        for label, values in zip(labels, table.to_numpy(dtype=float), strict=True)
    ]
    return Table(title, ["", *header], rows)


def trend_finding(description: Description, measure: str) -> str:
    """How charters' `schools`, `students` or `share` changed over the years."""
    years, table = description.market.years, description.years
    if "charter" not in table.index:
        return "These data mark no school as a charter"
    first, last = table.loc["charter"][measure].iloc[[0, -1]]
    old, new = told_apart(first, last) if measure == "share" else (_whole(first), _whole(last))
    subject = {
        "schools": "The number of charters",
        "students": "Charters’ enrollment",
        "share": "Charters’ share of students",
    }[measure]
    if len(years) == 1 or old == new:
        return f"{subject} was {new} in {years[-1]}"
    way = "rose" if last > first else "fell"
    return f"{subject} {way} from {old} in {years[0]} to {new} in {years[-1]}"


def left_out(description: Description) -> str:
    """How many of the data's schools are in none of the counts, or "" if all are counted."""
    every = int(description.data.require("schools").present.any(axis=0).sum())
    missing = every - len(description.market.schools)
    if missing <= 0:
        return ""
    return (
        f"They leave out {missing:,} of the {every:,} schools in the data, for lack of a "
        "location near the tracts."
    )


def blanks(description: Description) -> Iterator[str]:
    """For each trait that some schools lack, the year in which most do."""
    for trait in description.known_traits:
        years = description.rows.groupby("year")[trait]
        most, year, size = max((each.isna().sum(), year, len(each)) for year, each in years)
        name = {SCORE: "score", INCOME: "tract’s income"}.get(trait, f"{group_name(trait)} share")
        if most:
            yield (
                f"Averages pool the years, and skip a school where its {name} is blank. That is "
                f"most common in {year}: {most:,} of {counted(size, 'school')}."
            )


def level_finding(description: Description) -> str:
    year = description.market.years[-1]
    shares = description.year_levels.xs(year, level="year")
    if "charter" not in shares:
        return "These data mark no school as a charter"
    level, share = shares["charter"].idxmax(), shares["charter"].max()
    return f"Charters’ share in {year} was largest in {level} school, {percent(share)}"


def places_finding(description: Description, level: str, year: int) -> str:
    own = description.market.schools.sector[description.on_the_map(level, year)]
    charters = int((own == CHARTER).sum())
    verb = "was a charter" if charters == 1 else "were charters"
    return f"In {year}, {charters:,} of {counted(len(own), f'{level} school')} {verb}"
