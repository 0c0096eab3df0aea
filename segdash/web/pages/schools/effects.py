"""Who else is affected: the schools that gain or lose students, and the city's indices."""

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.path_tables import index_rows
from segdash.scenarios.schools import Outcome, Scenario, evaluate
from segdash.scenarios.schools.tables import effects_table, felt_effects, school_paths
from segdash.web.components import content, grid
from segdash.web.pages import Page, Visit
from segdash.wording.names import INDEX_NAMES, group_names
from segdash.wording.numbers import counted, signed
from segdash.wording.schools.cautions import cautions
from segdash.wording.schools.presets import presets
from segdash.wording.schools.verdict import origins_of, verdict

_PATH = "/schools/effects"


def layout(visit: Visit[Scenario]) -> Component:
    outcome = evaluate(visit.dataset, visit.scenario)
    parts = _effects(visit, outcome) if outcome.changed else _invitation(visit, outcome)
    return content.article(content.following("findings", parts, "stack"))


def _invitation(visit: Visit[Scenario], outcome: Outcome) -> list[Component]:
    links = [
        html.A(title, href=visit.link(_PATH, preset)) for title, preset in presets(outcome).items()
    ]
    text = "Move a slider or a lever in the explorer, then come back to see who is affected."
    return [
        content.lede(visit, f"Nothing is changed yet at {outcome.name}.", text),
        content.card("Or try one of these", content.bullets(links)),
    ]


def _caption(outcome: Outcome, left_out: int) -> str:
    reversal = (
        "A school can gain students at first and lose more later: the newcomers change its mix, "
        "and in the model families then respond to that."
    )
    hidden = f"Not listed: {counted(left_out, 'school')} changed by under one student."
    parts = [reversal] * (outcome.scenario.responses != HISTORY) + [hidden] * bool(left_out)
    return " ".join(parts)


def _effects(visit: Visit[Scenario], outcome: Outcome) -> list[Component]:
    every, year = outcome.scenario.v == FIRST_VERSION, outcome.years[-1]
    schools = effects_table(outcome) if every else felt_effects(outcome)
    first, second = (f"{name.capitalize()} gained" for name in group_names(outcome.panel))
    by_group = [
        grid.number_column("first", first, "+,.0f"),
        grid.number_column("second", second, "+,.0f"),
    ]
    own = schools["id"] == outcome.scenario.unit
    gained, others = schools.loc[own, "gained"].item(), schools.loc[~own, "gained"]
    more = f"{abs(gained):,.0f} {'more' if gained >= 0 else 'fewer'} students than"
    size = more if round(gained) else "as many students as"
    gaining, losing = (others >= 1).sum(), (others <= -1).sum()
    rest = f"Of the other schools, {gaining:,} gain and {losing:,} lose a student or more."
    if not (gaining or losing):
        rest = "No other school’s size changes by as much as one student."
    heading = f"By {year}, {outcome.name} has {size} it would have had. {rest}"
    before, after = (
        index_rows(school_paths(each)).iloc[-1] for each in (outcome.baseline, outcome)
    )
    indices = [
        [name, f"{before[key]:.4f}", f"{after[key]:.4f}", signed(after[key] - before[key], 4)]
        for key, name in INDEX_NAMES.items()
        if before[key] + after[key] >= 0
    ]
    columns = [
        grid.text_column("name", "School", link="link"),
        grid.number_column("gained", f"Gained by {year}", "+,.0f"),
        *([] if every else by_group),
        grid.number_column("gained_at_first", "Gained at first", "+,.0f"),
        grid.number_column("baseline_total", "Students, baseline", ",.0f"),
        grid.number_column("total", "Students, scenario", ",.0f"),
        grid.number_column("baseline_share", "Share, baseline", ".1%"),
        grid.number_column("share", "Share, scenario", ".1%"),
    ]
    if not every:
        changes = schools[["gained", "gained_at_first", "first", "second"]]
        schools[changes.columns] = changes.where(changes.abs() >= 1)
    links = visit.links("/schools", outcome.baseline.scenario, "unit", schools["id"])
    return [
        content.lede(visit, heading, verdict(outcome)[1], *origins_of(outcome), "Simulated effect"),
        content.card(
            f"The schools affected in {year}, the most affected first",
            content.caption(_caption(outcome, len(outcome.city) - len(schools))),
            grid.grid("schools", schools.assign(link=links), columns),
        ),
        content.row(
            content.card(
                f"The city in {year}",
                content.table(["Index", "Baseline", "Scenario", "Change"], indices)
                if indices
                else content.caption("With only one group, there is no index to give."),
            ),
            content.card("What this rests on", content.bullets(cautions(outcome))),
        ),
    ]


PAGE = Page(
    path=_PATH,
    title="Who else is affected?",
    order=11,
    family="schools",
    scenario=Scenario,
    layout=layout,
    section="School",
    needs=("schools",),
)
