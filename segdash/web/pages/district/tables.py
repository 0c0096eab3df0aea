"""The District page's lists of schools. Each name leads to its school's own page."""

from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.schools import Scenario
from segdash.scenarios.watchlist import SMALL, USUAL_YEARS
from segdash.web.components import content, grid
from segdash.web.pages import Visit
from segdash.web.summary import Cell, Table
from segdash.wording import districts
from segdash.wording.names import group_names
from segdash.wording.numbers import percent
from segdash.wording.watchlist import odds, points

_LISTED, _SMALL_LISTED = 5, 3
_CHANGING, _RECORD = "Changing fastest", "How it did before. "
_WRAPPED = {"flex": 3, "wrapText": True, "autoHeight": True}


def school_scenario(outcome: DistrictOutcome, unit: str | None) -> Scenario:
    """In the same year and market, so that the school's page gives the same figures."""
    whole = outcome.scenario.market == WHOLE
    return Scenario(unit=unit, year=outcome.year, market=WHOLE if whole else None)


def _linked(visit: Visit[Any], outcome: DistrictOutcome, schools: pd.DataFrame) -> pd.DataFrame:
    links = visit.links("/schools", school_scenario(outcome, None), "unit", schools["id"])
    return schools.assign(link=links)


def changing_fastest(visit: Visit[Any], outcome: DistrictOutcome) -> list[Table]:
    """The larger schools, and then the small ones; nothing, if no change can be seen."""
    schools, flat = outcome.schools, outcome.model.is_flat
    if schools["observed_change"].isna().all() and flat:
        return []
    large, small = (schools[schools["small"] == side] for side in (False, True))
    lists = {
        _CHANGING: large.head(_LISTED),
        f"Under {SMALL} students, where a few families move the share": small.head(_SMALL_LISTED),
    }
    said = [_order(outcome), districts.about_the_leaders(outcome), districts.past_movers(outcome)]
    if not flat:
        said.append(f"{_RECORD}{districts.record_words(visit.dataset, outcome)}")
    return [
        Table(title, *_changes(visit, outcome, listed), " ".join(filter(None, said)))
        for title, listed in lists.items()
        if len(listed)
    ]


def _order(outcome: DistrictOutcome) -> str:
    group, year = group_names(outcome.panel)[1], outcome.year + USUAL_YEARS
    order = f"By the projected change in their {group} share by {year}."
    if outcome.model.is_flat:
        order = f"Nothing can be projected here, so this is the past change in their {group} share."
    return f"{order} This describes change, and says nothing of quality."


def changing_card(visit: Visit[Any], outcome: DistrictOutcome) -> Component:
    """The page sets each sentence of the tables' caption beside what it is about."""
    lists = changing_fastest(visit, outcome)
    if not lists:
        reason = (
            f"It takes two years to see a change, and these data have none before {outcome.year}."
        )
        return html.Section([html.H2(_CHANGING), html.P(reason)], className="card", id="changing")
    warning, movers = districts.about_the_leaders(outcome), districts.past_movers(outcome)
    parts = [
        html.H2(_CHANGING),
        content.caption(_order(outcome)),
        html.P(warning, className="caption cautions") if warning else None,
        *(content.table_of(each) for each in lists if each.title == _CHANGING),
        content.caption(movers) if movers else None,
    ]
    if (small := lists[-1]).title != _CHANGING:
        parts += [html.H3(small.title), content.table_of(small)]
    if not outcome.model.is_flat:
        record: list[Any] = [html.Strong(_RECORD), districts.record_words(visit.dataset, outcome)]
        parts.append(html.P(record, id="record", className="caption"))
    return html.Section(parts, className="card", id="changing")


def _changes(
    visit: Visit[Any], outcome: DistrictOutcome, schools: pd.DataFrame
) -> tuple[list[str], list[list[str | Cell]]]:
    year = outcome.year + USUAL_YEARS
    header = [
        "School",
        f"{group_names(outcome.panel)[1].capitalize()} share",
        "Past change",
        f"In {year}, and likely range",
        "Chance of a 10-point change",
    ]
    rows: list[list[str | Cell]] = [
        [
            Cell(school["name"], link=school["link"]),
            percent(school["share"]),
            Cell(points(school["observed_change"]), below=_since(school["since"])),
            Cell(
                f"{percent(school['projected'])} ({points(school['change'])})",
                below=f"{percent(school['low80'])} to {percent(school['high80'])}",
            ),
            odds(school["chance"]),
        ]
        for school in _linked(visit, outcome, schools).to_dict("records")
    ]
    columns = 3 if outcome.model.is_flat else len(header)
    return header[:columns], [row[:columns] for row in rows]


def _since(year: Any) -> str:
    return "(new)" if pd.isna(year) else f"since {year}"


def contributing(visit: Visit[Any], outcome: DistrictOutcome) -> list[Table]:
    if not outcome.has_index:
        return []
    group = group_names(outcome.panel)[1]
    most = _linked(visit, outcome, outcome.schools.nlargest(_LISTED, "contribution"))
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
        f"How far the index of {outcome.dissimilarity * 100:.1f} would fall if that school alone "
        f"were {percent(outcome.share)} {group}, as all of them are together, with that share "
        "held as it is. Large schools count for more. This is arithmetic, and no school’s fault."
    )
    header = ["School", "Students", f"{group.capitalize()} share", "Would fall by"]
    return [Table(districts.contribution_finding(outcome), header, rows, caption)]


def every_school(visit: Visit[Any], outcome: DistrictOutcome) -> Component:
    table, year = outcome.table(), outcome.year + USUAL_YEARS
    hundredths = ["change", "observed_change", "contribution"]
    table[hundredths] *= 100
    ahead = [
        grid.number_column("change", f"Projected change by {year}, points", "+.1f"),
        grid.number_column("low80", f"Likely in {year}, from", ".0%"),
        grid.number_column("high80", "To", ".0%"),
        grid.number_column("chance", "Chance of a 10-point change", ".0%"),
    ]
    columns = [
        grid.text_column("name", "School", link="link") | _WRAPPED,
        *[grid.text_column("district", "District")] * (table["district"].nunique() > 1),
        grid.number_column("total", "Students", ",.0f"),
        grid.number_column("share", f"{group_names(outcome.panel)[1].capitalize()} share", ".0%"),
        grid.number_column("observed_change", "Past change, points", "+.1f"),
        *([] if outcome.model.is_flat else ahead),
        *[grid.number_column("contribution", "Adds to the index", ".1f")] * outcome.has_index,
    ]
    shown = _linked(visit, outcome, table)[["link", *(column["field"] for column in columns)]]
    return content.card(
        "Every school",
        content.caption(f"The fastest changing first, and those under {SMALL} students last."),
        grid.grid("schools", shown, columns, content.table_link(visit, "/district")),
    )
