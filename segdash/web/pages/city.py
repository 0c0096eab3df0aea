"""The City page: how common tipping is, and which schools are nearest to it."""

from dash.development.base_component import Component

from segdash.figures import theme
from segdash.figures.prevalence import histogram_figure, prevalence_figure
from segdash.models.schools.published import CITATION, SETTING, published_prevalence
from segdash.scenarios.schools import Outcome, Scenario, evaluate
from segdash.scenarios.schools.prevalence import crossings_by_year, prevalence_table
from segdash.scenarios.schools.tables import schools_table
from segdash.scenarios.wording import counted, group_names, percent
from segdash.web.components import content, controls, grid
from segdash.web.page import Page, Visit
from segdash.web.pages.schools.sidebar import responses_choice, year_menu

_NEAR = 0.05


def layout(visit: Visit[Scenario]) -> Component:
    outcome = evaluate(visit.dataset, visit.scenario.unchanged())
    findings = [
        _lede(visit, outcome),
        content.row(*_charts(outcome)),
        _schools(visit, outcome),
        _by_year(outcome),
    ]
    return content.article(
        controls.toolbar(year_menu(outcome.panel, outcome.year), responses_choice(visit.scenario)),
        content.following("findings", findings, "stack"),
    )


def _kinds(outcome: Outcome) -> dict[str, str]:
    first, second = group_names(outcome.panel)
    return {
        "tipping": "Tipping point",
        "white_equilibrium": f"{first.capitalize()} equilibrium",
        "minority_equilibrium": f"{second.capitalize()} equilibrium",
    }


def _lede(visit: Visit[Scenario], outcome: Outcome) -> Component:
    schools = schools_table(outcome)
    tipping, near = schools["tipping_point"].count(), (schools["distance"].abs() < _NEAR).sum()
    heading = (
        f"{tipping:,} of {counted(len(schools), 'school')} had a tipping point in {outcome.year}, "
        f"and {near:,} stood within five points of it."
    )
    text = (
        "Past its tipping point, the model carries a school toward one group, and short of it "
        "toward the other. A school that barely changed last year lies near a crossing by "
        f"construction, so nearness alone is no forecast. {' '.join(outcome.basis.notes)}"
    )
    return content.lede(visit, heading, text, outcome.basis.label)


def _charts(outcome: Outcome) -> list[Component]:
    table = prevalence_table(outcome.panel, outcome.basis)
    yearly = crossings_by_year(outcome.panel, outcome.basis)
    share = f"{group_names(outcome.panel)[1].capitalize()} share"
    tips = {year: found.share[found.tipping] for year, found in yearly.items()}
    rests = {year: found.share[found.stable] for year, found in yearly.items()}
    tipping, stable = tips.pop(outcome.year), rests.pop(outcome.year)
    segregated = ((stable <= 0.2) | (stable >= 0.8)).sum()
    bars = f"Bars are {outcome.year}; thin lines are the other years."
    low, high = percent(table["tipping"].min()), percent(table["tipping"].max())
    return [
        content.chart(
            "prevalence",
            f"{low if low == high else f'{low} to {high}'} of schools can tip in any year",
            prevalence_figure(table, _kinds(outcome)),
            caption="A group’s equilibrium is a stable one where it has 80% or more.",
        ),
        content.chart(
            "tipping-points",
            f"Tipping points run from {percent(tipping.min())} to {percent(tipping.max())}"
            if len(tipping)
            else "There are no tipping points",
            histogram_figure(tipping, tips, share, theme.TIPPING),
            caption=bars,
        ),
        content.chart(
            "equilibria",
            f"{segregated:,} of {len(stable):,} stable equilibria are segregated",
            histogram_figure(stable, rests, share, theme.SCENARIO),
            caption=bars,
        ),
    ]


def _schools(visit: Visit[Scenario], outcome: Outcome) -> Component:
    schools = schools_table(outcome)
    # The links differ only in the school, so one validated scenario serves them all.
    link = [visit.link("/schools", outcome.scenario, unit=unit) for unit in schools["id"]]
    schools = schools.assign(
        link=link,
        name=schools["name"].where(
            ~schools["new"] | outcome.city.at_rest, schools["name"] + " (new)"
        ),
        points=schools["distance"].abs() * 100,
        side=schools["distance"].map(
            lambda gap: "above" if gap > 0 else "below", na_action="ignore"
        ),
    )
    columns = [
        grid.text_column("name", "School", link="link"),
        *([grid.text_column("district", "District")] if schools["district"].any() else []),
        grid.number_column("total", "Pupils", ",.0f"),
        grid.number_column("share", f"{group_names(outcome.panel)[1].capitalize()} share", ".1%"),
        grid.number_column("tipping_point", "Tipping point", ".1%"),
        grid.number_column("points", "Distance, points", ".1f", sort="asc"),
        {"field": "side", "headerName": "Side", "width": 90},
        grid.number_column("destination", "Model’s destination", ".0%"),
    ]
    return content.card(
        "Every school, nearest to its tipping point first",
        content.caption("Choose a school to explore it, or a heading to sort."),
        grid.grid("schools", schools, columns),
    )


def _by_year(outcome: Outcome) -> Component:
    kinds = _kinds(outcome)
    ours = [
        [
            row["year"],
            f"{row['schools']:,}",
            *(percent(row[kind]) for kind in kinds),
            percent(row["median_tipping_point"]),
        ]
        for row in prevalence_table(outcome.panel, outcome.basis).to_dict("records")
    ]
    published = [
        [row["year"], *(percent(row[kind]) for kind in kinds)]
        for row in published_prevalence(outcome.scenario.form).to_dict("records")
    ]
    return content.row(
        content.card(
            "Here, by year",
            content.caption("Among the schools that were also open the year before."),
            content.table(["Year", "Schools", *kinds.values(), "Median tipping point"], ours),
        ),
        content.card(
            "Published",
            content.caption(f"{CITATION}, for {SETTING}."),
            content.table(
                ["Year", "Tipping point", "White equilibrium", "Minority equilibrium"], published
            ),
        ),
    )


PAGE = Page(
    path="/city",
    title="City",
    tab="Schools’ tipping points",
    order=30,
    family="schools",
    scenario=Scenario,
    layout=layout,
)
