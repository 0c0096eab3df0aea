"""How common tipping is, and which schools are nearest to it."""

import math

import pandas as pd
from dash.development.base_component import Component

from segdash.figures import theme
from segdash.figures.prevalence import histogram_figure, prevalence_figure
from segdash.models.schools import FormName
from segdash.models.schools.basis import Basis, choose_basis
from segdash.models.schools.published_values import CITATION, SETTING, published_prevalence
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.schools import Outcome, evaluate
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.prevalence import (
    FEW_WHITE,
    GRID_STEP,
    crossings_by_year,
    has_three_groups,
    majority,
    prevalence_each_way,
    prevalence_table,
)
from segdash.scenarios.schools.tables import schools_table
from segdash.scenarios.schools.three_groups import three_group_city
from segdash.web.components import content, controls, grid
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.city_by_history import (
    history_summary,
    projected_schools,
    projected_table,
    stable_chart,
)
from segdash.web.pages.schools.shared_controls import (
    Overview,
    form_choice,
    groups_choice,
    market_menu,
    papers_names,
    responses_choice,
    year_menu,
)
from segdash.web.summary import Chart, Summary, Table
from segdash.wording.look_ahead.track_record import kept_trial
from segdash.wording.names import capital, group_names, three_group_name
from segdash.wording.numbers import counted, percent
from segdash.wording.schools.responses import basis_notes

_NO_NEW = "Schools that had just opened are left out here, though the headline counts them."
_PUBLISHED = ("Tipping point", "White equilibrium", "Minority equilibrium")


def _basis(asked: Overview, outcome: Outcome) -> Basis:
    if asked.groups == "two":
        return outcome.basis
    three_group_city(outcome.market.file, outcome.year)
    return choose_basis(outcome.market.file, asked.three_group_responses, "three-groups")


def summary(request: PageRequest[Overview]) -> Summary:
    asked = request.scenario
    outcome = evaluate(request.dataset, asked.unchanged())
    if asked.groups == "two" and isinstance(outcome, HistoryOutcome):
        return history_summary(outcome)
    basis, form = _basis(asked, outcome), asked.fitted_form
    return Summary(
        *_finding(asked, outcome, basis),
        charts=_charts(outcome, basis),
        tables=[_each_way(outcome, basis, form), *_by_year(outcome, basis, form)],
        origins=[basis.label],
    )


def _tables(request: PageRequest[Overview], outcome: Outcome, found: Summary) -> list[Component]:
    two_groups = request.scenario.groups == "two"
    if two_groups and isinstance(outcome, HistoryOutcome):
        return [projected_schools(request, outcome)]
    each_way, *by_year = map(content.table_card, found.tables)
    return [*([_schools(request, outcome)] if two_groups else []), each_way, content.row(*by_year)]


def _model_choice(asked: Overview, basis: Basis) -> Component:
    """History has no model of three groups, so it is neither offered nor shown as chosen."""
    if asked.groups == "two":
        return responses_choice(asked, basis)
    used = asked.three_group_responses
    names = papers_names(asked.updated(responses=used), basis)
    return controls.choice("responses", "Model", used, names, rebuilds=True)


def layout(request: PageRequest[Overview]) -> Component:
    asked, found = request.scenario, summary(request)
    outcome = evaluate(request.dataset, asked.unchanged())
    panel = outcome.market.file
    choices = [
        *(market_menu(outcome.market, asked) if asked.groups == "two" else []),
        year_menu(panel, outcome.year),
        _model_choice(asked, _basis(asked, outcome)),
        *groups_choice(panel, asked.groups),
    ]
    has_forms = asked.groups == "two" and not isinstance(outcome, HistoryOutcome)
    charts = content.row(*map(content.chart_card, found.charts))
    return content.article(
        content.following("answer", [content.summary_lede(request, found)]),
        controls.toolbar(*choices, *([form_choice(asked)] if has_forms else [])),
        content.following("findings", [charts, *_tables(request, outcome, found)], "stack"),
    )


def _kinds(outcome: Outcome, basis: Basis) -> dict[str, str]:
    three = three_group_name("white"), "Black and Hispanic"
    first, second = three if has_three_groups(basis) else group_names(outcome.panel)
    return {
        "tipping": "Tipping point",
        "white_equilibrium": f"{capital(first)} equilibrium",
        "minority_equilibrium": f"{capital(second)} equilibrium",
    }


def _finding(asked: Overview, outcome: Outcome, basis: Basis) -> tuple[str, str]:
    """The count, and how well the model behind it has predicted these schools."""
    found = crossings_by_year(outcome.market.file, basis)[outcome.year]
    tipping, three = len(set(found.school[found.tipping].tolist())), has_three_groups(basis)
    form = "" if asked.fitted_form == "linear" else " in its simplest form"
    responses = asked.three_group_responses if three else asked.responses
    trial = kept_trial(outcome.market.file, responses, None)
    but, record = ", but these data are too few to test that model", ""
    if trial and not math.isclose(trial.missed, trial.missed_by_no_change):
        lost = trial.missed > trial.missed_by_no_change
        but = ", but that model has predicted them worse than assuming no change" if lost else ""
        record = (
            f"In a test on the years after {trial.origin}, the model{form} missed a school’s "
            f"latest share by {trial.missed * 100:.1f} points on average, and assuming no change "
            f"missed by {trial.missed_by_no_change * 100:.1f}. "
        )
    meaning = "A school tips when a small change in its mix feeds on itself."
    if three:
        meaning += " The three groups are Black students, Hispanic students and all others."
    if basis.origin == "estimated":
        meaning += (
            f" This refit always starts from {outcome.market.file.years[0]}; another first year "
            "can give a very different count."
        )
    which = " with three groups" if three else ", refitted" if basis.origin == "estimated" else ""
    return (
        f"By the 2012 paper’s model{which}, {tipping:,} of "
        f"{counted(len(found.is_new), 'school')} could tip in {outcome.year}{but}.",
        f"{meaning} {record}{' '.join(basis_notes(basis))}".strip(),
    )


def _span(shares: list[float]) -> str:
    return " to ".join(dict.fromkeys(map(percent, (min(shares), max(shares)))))


def _charts(outcome: Outcome, basis: Basis) -> list[Chart]:
    table = prevalence_table(outcome.market.file, basis)
    yearly = crossings_by_year(outcome.market.file, basis)
    kinds = _kinds(outcome, basis)
    share = kinds["minority_equilibrium"].replace("equilibrium", "share")
    tips = {year: found.share[found.tipping] for year, found in yearly.items()}
    rests = {year: found.share[found.stable] for year, found in yearly.items()}
    tipping, stable = tips.pop(outcome.year), rests.pop(outcome.year)
    return [
        Chart(
            "prevalence",
            f"{_span(table['tipping'].tolist())} of schools can tip, by year",
            prevalence_figure(table, kinds),
            caption="A group’s equilibrium is a stable point at which that group has "
            f"{majority(basis):.0%} of a school or more.",
        ),
        Chart(
            "tipping-points",
            f"Tipping points run from {percent(tipping.min())} to {percent(tipping.max())}"
            if len(tipping)
            else "There are no tipping points",
            histogram_figure(tipping, tips, share, theme.TIPPING),
            caption=f"Bars are {outcome.year}; thin lines are the other years.",
        ),
        stable_chart(stable, rests, share),
    ]


def _schools(request: PageRequest[Overview], outcome: Outcome) -> Component:
    schools = schools_table(outcome)
    marked = schools["new"] & (not outcome.city.at_rest)
    schools = schools.assign(
        link=request.links("/schools", outcome.scenario, "unit", schools["id"]),
        name=schools["name"].mask(marked, schools["name"] + " (new)"),
        points=schools["distance"] * 100,
    )
    columns = [
        grid.text_column("name", "School", link="link"),
        grid.number_column("tipping_point", "Tipping point", ".1%"),
        grid.number_column("share", f"{capital(group_names(outcome.panel)[1])} share", ".1%"),
        grid.number_column("points", "Points above it", ".1f"),
        grid.number_column("destination", "Stable point", ".0%"),
        grid.number_column("total", "Students", ",.0f"),
        *([grid.text_column("district", "District")] if schools["district"].any() else []),
    ]
    return content.card(
        "Every school, nearest to its tipping point first",
        content.caption(
            "Choose a school to explore it, or a heading to sort. The stable point is where this "
            "model would carry the school if nothing else ever changed. It can lie far from "
            "the school’s share, because each year’s change feeds the next. It is not a forecast. "
            "A school that barely changed is always placed near a tipping point or a stable point."
        ),
        grid.grid("schools", schools, columns, content.table_link(request, "/city")),
    )


def _papers_groups(outcome: Outcome, basis: Basis) -> bool:
    return has_three_groups(basis) or outcome.panel.groups == RACE_GROUPS


def _each_way(outcome: Outcome, basis: Basis, form: FormName) -> Table:
    kinds, counts = _kinds(outcome, basis), prevalence_each_way(outcome.market.file, basis)
    year = outcome.year if outcome.year in set(counts["year"]) else int(counts["year"].max())
    first = kinds["white_equilibrium"].removesuffix(" equilibrium")
    ways = {
        "all": "Every equilibrium",
        "some-white": f"Only those at least {FEW_WHITE:.0%} {first[0].lower()}{first[1:]}",
        "inside-grid": f"Only those with at least {GRID_STEP:.0%} of every group",
    }
    ours = {ways[row["counting"]]: row for row in counts[counts["year"] == year].to_dict("records")}
    rows = dict(ours)
    if _papers_groups(outcome, basis):
        paper = published_prevalence(form).to_dict("records")[-1]
        rows[f"Published, for Los Angeles in {paper['year']}"] = paper
    span = _span([row["tipping"] for row in ours.values()])
    how = "depending on what is counted" if " to " in span else "however they are counted"
    return Table(
        f"{span} of schools could tip in {year}, {how}",
        ["Counting", *kinds.values()],
        [[way, *(percent(row[kind]) for kind in kinds)] for way, row in rows.items()],
        "Many equilibria leave a school with almost no one of some group. The paper searched a "
        f"grid in steps of {GRID_STEP:.0%}, which can miss those. A tipping point is left out "
        f"with the equilibrium that it leads to. {_NO_NEW}",
    )


def _by_year(outcome: Outcome, basis: Basis, form: FormName) -> list[Table]:
    kinds = _kinds(outcome, basis)
    ours = [
        [
            str(row["year"]),
            f"{row['schools']:,}",
            *(percent(row[kind]) for kind in kinds),
            percent(row["median_tipping_point"]) if row["tipping"] else "none",
        ]
        for row in prevalence_table(outcome.market.file, basis).to_dict("records")
    ]
    table = published_prevalence(form)
    published = [
        [str(row["year"]), *(percent(row[kind]) for kind in kinds)]
        for row in table.to_dict("records")
    ]
    header = ["Year", "Schools", *kinds.values(), "Median tipping point"]
    here = Table("Here, by year", header, ours, _NO_NEW)
    paper = Table(
        "Published",
        ["Year", *(kinds.values() if has_three_groups(basis) else _PUBLISHED)],
        published,
        f"{CITATION}, Table {table['table'].iloc[0]}: {SETTING}.",
    )
    return [here, paper] if _papers_groups(outcome, basis) else [here]


def download(request: PageRequest[Overview], part: str) -> pd.DataFrame:
    outcome = evaluate(request.dataset, request.scenario.unchanged())
    return (
        projected_table(outcome) if isinstance(outcome, HistoryOutcome) else schools_table(outcome)
    )


PAGE = Page(
    path="/city",
    title="Which schools can tip",
    order=41,
    family="schools",
    scenario=Overview,
    layout=layout,
    summary=summary,
    download=download,
    section="Research",
    needs=("schools",),
    heavy=True,
)
