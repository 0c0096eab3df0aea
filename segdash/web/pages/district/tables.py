"""The District page's lists of schools. Each name leads to its school's own page."""

from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.schools import Scenario
from segdash.scenarios.watchlist import SMALL, USUAL_YEARS, fastest_first
from segdash.web.components import content, grid
from segdash.web.pages import PageRequest
from segdash.web.summary import Cell, Table
from segdash.wording.districts.cards import contribution_finding
from segdash.wording.districts.terms import among, market_title
from segdash.wording.names import capital, group_names, pair_people
from segdash.wording.numbers import percent
from segdash.wording.watchlist import points

_LISTED, _SMALL_LISTED, _FEWEST = 5, 3, 20
_CHANGING, _A_POINT = "Changing fastest", 0.01
_WRAPPED = {"flex": 3, "wrapText": True, "autoHeight": True}


def school_scenario(outcome: DistrictOutcome, unit: str | None) -> Scenario:
    """A school's scenario in the same year and market, so that its page has the same figures."""
    whole = outcome.scenario.market == WHOLE
    return Scenario(unit=unit, year=outcome.year, market=WHOLE if whole else None)


def _linked(
    request: PageRequest[Any], outcome: DistrictOutcome, schools: pd.DataFrame
) -> pd.DataFrame:
    links = request.links("/schools", school_scenario(outcome, None), "unit", schools["id"])
    return schools.assign(link=links)


def changing_fastest(request: PageRequest[Any], outcome: DistrictOutcome) -> list[Table]:
    """The larger schools, and then the small ones; nothing, if no change can be seen."""
    schools = outcome.changed_most.dropna(subset="observed_change")
    schools = schools[schools["total"] >= _FEWEST]
    large, small = (schools[schools["small"] == side] for side in (False, True))
    few = f"Schools with under {SMALL} {pair_people(outcome.panel)}"
    market = market_title(request.dataset, outcome)
    lists = {
        _CHANGING: large.head(_LISTED),
        f"{few}, where a few families move the share": small.head(_SMALL_LISTED),
    }
    return [
        Table(title, *_changes(request, outcome, listed), _order(outcome, market, listed))
        for title, listed in lists.items()
        if len(listed)
    ]


def _order(outcome: DistrictOutcome, market: str, listed: pd.DataFrame) -> str:
    said = (
        f"Schools are ranked by how far their {group_names(outcome.panel)[1]} share has moved"
        f"{among(outcome)}. That says nothing of their quality."
    )
    if (listed["change"] * np.sign(listed["observed_change"]) < -_A_POINT).any():
        said += (
            f" A projection leans on the trend of all schools in {market}, so a school may be "
            "projected to turn back from its own recent change."
        )
    return said


def changing_card(request: PageRequest[Any], outcome: DistrictOutcome) -> Component:
    lists = changing_fastest(request, outcome)
    nothing = f"No school here has an earlier count and {_FEWEST} or more students to compare."
    parts = [html.H2(_CHANGING), content.caption(lists[0].caption if lists else nothing)]
    for each in lists:
        parts += [
            *([] if each.title == _CHANGING else [html.H3(each.title)]),
            content.table_of(each),
        ]
    return html.Section(parts, className="card", id="changing")


def _changes(
    request: PageRequest[Any], outcome: DistrictOutcome, schools: pd.DataFrame
) -> tuple[list[str], list[list[str | Cell]]]:
    header = [
        "School",
        f"{capital(group_names(outcome.panel)[1])} share, {outcome.year}",
        "Change, in points",
        f"Projected for {outcome.year + USUAL_YEARS}",
    ]
    rows: list[list[str | Cell]] = [
        [
            Cell(school["name"], link=school["link"]),
            percent(school["share"]),
            Cell(points(school["observed_change"]), below=f"since {school['since']}"),
            Cell(
                percent(school["projected"]),
                below=f"likely {school['low80'] * 100:.0f} to {school['high80'] * 100:.0f}",
            ),
        ]
        for school in _linked(request, outcome, schools).to_dict("records")
    ]
    columns = 3 if outcome.model.is_flat else len(header)
    return header[:columns], [row[:columns] for row in rows]


def contributing(request: PageRequest[Any], outcome: DistrictOutcome) -> list[Table]:
    if not outcome.has_index or outcome.pair.is_lopsided:
        return []
    group = group_names(outcome.panel)[1]
    most = _linked(request, outcome, outcome.schools.nlargest(_LISTED, "contribution"))
    rows: list[list[str | Cell]] = [
        [
            Cell(school["name"], link=school["link"]),
            f"{school['total']:,.0f}",
            percent(school["share"]),
            f"{school['contribution'] * 100:.1f}",
        ]
        for school in most.to_dict("records")
    ]
    caption = (
        f"The index of {outcome.dissimilarity * 100:.1f} would fall this far if that school alone "
        f"had the mix of all of them together: {percent(outcome.share)} {group}"
        f"{among(outcome)}. Large schools count for more. This is arithmetic, and no "
        "school’s fault."
    )
    header = ["School", _counted(outcome), f"{capital(group)} share", "Would fall by"]
    return [Table(contribution_finding(outcome), header, rows, caption)]


def _counted(outcome: DistrictOutcome) -> str:
    return capital(pair_people(outcome.panel))


def every_school(request: PageRequest[Any], outcome: DistrictOutcome) -> Component:
    table, year = fastest_first(outcome.table(), "observed"), outcome.year + USUAL_YEARS
    table[["observed_change", "contribution"]] *= 100
    ahead = [
        grid.number_column("projected", f"Projected for {year}", ".0%"),
        grid.number_column("low80", "Likely at least", ".0%"),
        grid.number_column("high80", "Likely at most", ".0%"),
    ]
    columns = [
        grid.text_column("name", "School", link="link") | _WRAPPED,
        *([grid.text_column("district", "District")] if table["district"].nunique() > 1 else []),
        grid.number_column("total", _counted(outcome), ",.0f"),
        grid.number_column("share", f"{capital(group_names(outcome.panel)[1])} share", ".0%"),
        grid.number_column("observed_change", "Past change, points", "+.1f"),
        *([] if outcome.model.is_flat else ahead),
    ]
    if outcome.has_index:
        columns.append(grid.number_column("contribution", "Adds to the index", ".1f"))
    columns = [column for column in columns if table[column["field"]].notna().any()]
    shown = _linked(request, outcome, table)[["link", *(column["field"] for column in columns)]]
    return content.card(
        "Every school",
        content.caption(
            f"Those that changed most come first, and those under {SMALL} students last."
        ),
        grid.grid("schools", shown, columns, content.table_link(request, "/district")),
    )
