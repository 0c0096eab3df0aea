"""The Estimates page: the regression beside the published one, and what it means."""

from dataclasses import replace
from typing import Literal

from dash import html
from dash.development.base_component import Component

from segdash.figures.intervals import intervals_figure
from segdash.inference import Coefficient
from segdash.models.schools import Design, Estimates, Fit
from segdash.models.schools.basis import attempt_estimate
from segdash.models.schools.published_values import (
    CITATION,
    SETTING,
    published_cautions,
    published_fit,
)
from segdash.models.schools.sample import base_years
from segdash.panels import Panel
from segdash.panels.amenities import describe_amenity
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.history_basis import history_basis
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import find_market
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.schools.estimate_cards import described_schools, swing
from segdash.web.pages.schools.shared_controls import Overview, form_choice, groups_choice
from segdash.web.summary import Cell, Chart, Finding, Summary, Table, chosen
from segdash.wording.history import gap_finding, response_finding
from segdash.wording.names import capital, group_name, three_group_name
from segdash.wording.numbers import counted, signed
from segdash.wording.schools.responses import about_the_instrument, headline, meaning
from segdash.wording.schools.spread import FORM_NAMES

_RIVAL = "By the 2012 paper’s method, on the whole file"
_PLAINLY = {
    "OLS here": "simple, here",
    "2SLS here": "corrected, here",
    "Published OLS": "simple, published",
    "Published 2SLS": "corrected, published",
}


class Specification(Overview):
    """How to estimate. Its form is that of the regression here, whatever drives the other pages."""

    controls: Literal["amenities", "none"] = "amenities"
    sample: Literal["balanced", "unbalanced"] = "balanced"
    base_year: int | None = None
    first_differences: bool = False

    @property
    def paper_setting(self) -> str:
        return f"dynamics={self.dynamics}" if self.dynamics in ("paper", "curve") else ""

    @property
    def design(self) -> Design:
        amenities, balanced = self.controls == "amenities", self.sample == "balanced"
        return Design(self.fitted_form, amenities, balanced, self.base_year, self.first_differences)


def layout(request: PageRequest[Specification]) -> Component:
    asked, panel = request.scenario, request.dataset.require("schools")
    base_year = asked.base_year or panel.years[0]
    panel.period(base_year)
    years = {year: str(year) for year in sorted({base_year, *base_years(panel.years)})}
    effects = {str(key).lower(): name for key, name in FORM_NAMES.items()}
    lede, *findings = _findings(request)
    return content.article(
        content.following("answer", [lede]),
        controls.toolbar(
            controls.choice(
                "controls", "Controls", asked.controls, {"amenities": "Amenities", "none": "None"}
            ),
            controls.choice(
                "sample",
                "Schools",
                asked.sample,
                {"balanced": "Open every year", "unbalanced": "Open at the start"},
            ),
            controls.menu("base-year", "Base year", base_year, years),
            controls.choice(
                "first-differences", "Compares by", str(asked.first_differences).lower(), effects
            ),
            *groups_choice(panel, asked.groups),
            *([form_choice(asked)] if asked.groups == "two" else []),
        ),
        content.following("findings", findings, "stack"),
    )


def _model(request: PageRequest[Specification]) -> MarketModel:
    asked, panel = request.scenario, request.dataset.require("schools")
    year = asked.year or 0
    return market_model(find_market(panel, asked.market, asked.unit, year), year)


def _by_history(request: PageRequest[Specification]) -> Summary:
    model, year = _model(request), request.scenario.year or 0
    text = gap_finding(model)[1]
    if year < request.dataset.require("schools").years[-1]:
        text += f" This uses only the years to {year}, as its link asks."
    return Summary(response_finding(model), text, origins=[history_basis(model).label])


def summary(request: PageRequest[Specification]) -> Summary:
    """What history says comes first, since it is what the other pages rest on."""
    asked, panel = request.scenario, request.dataset.require("schools")
    paper, changes = _by_the_paper(request)[0], chosen(asked, _design_words(asked))
    if asked.v == FIRST_VERSION:
        return replace(paper, changes=changes)
    spread = swing(panel, asked.design, _model(request)) or ()
    shares, schools = described_schools(panel, asked.year or 0)
    return replace(
        _by_history(request),
        changes=changes,
        findings=[Finding(_RIVAL, f"{paper.headline} {_disagrees(panel)}")],
        charts=[*spread[:1], *paper.charts, shares],
        tables=[*paper.tables, *spread[1:], schools],
        assumptions=paper.assumptions,
    )


def _disagrees(panel: Panel) -> str:
    shown = ", and has found far more tipping than real schools have shown"
    return (
        f"This method can disagree with history{shown if panel.groups == RACE_GROUPS else ''}. The "
        "other pages use it only if you choose it."
    )


def _design_words(asked: Specification) -> dict[str, str]:
    return {
        "controls": "No amenities held equal",
        "sample": "Every school that was open at the start",
        "base_year": f"Change measured from {asked.base_year}",
        "first_differences": "Compared by first differences",
        "groups": "Three groups",
        "form": "A response that varies with the share",
    }


def _findings(request: PageRequest[Specification]) -> list[Component]:
    asked, panel = request.scenario, request.dataset.require("schools")
    paper, estimates = _by_the_paper(request)
    cards = list(map(content.table_card, paper.tables))
    if estimates:
        regression, first_stage = cards
        means = content.card("What it means", content.bullets(meaning(panel, estimates)))
        notes = content.bullets(estimates.notes or ["Every school and year is used."])
        cards = [
            content.row(means, *map(content.chart_card, paper.charts)),
            regression,
            content.row(first_stage, content.card("About this sample", notes)),
        ]
    if asked.v == FIRST_VERSION:
        return [content.summary_lede(request, paper), *cards]
    if spread := swing(panel, asked.design, _model(request)):
        chart, table = spread
        folded = controls.more("Show them, with errors", content.table_of(table))
        cards = [content.chart_card(chart), *cards, content.card(table.title, folded)]
    rival = content.card(
        _RIVAL,
        html.P([html.Strong(paper.headline), " ", paper.detail]),
        content.caption(_disagrees(panel)),
        content.origins(paper.origins),
    )
    shares, schools = described_schools(panel, asked.year or 0)
    return [
        content.summary_lede(request, _by_history(request)),
        rival,
        *cards,
        content.row(content.chart_card(shares), content.table_card(schools)),
    ]


def _by_the_paper(request: PageRequest[Specification]) -> tuple[Summary, Estimates | None]:
    asked, panel = request.scenario, request.dataset.require("schools")
    amenities = asked.design.amenities
    estimates = attempt_estimate(panel, asked.design)
    published = {
        f"Published {name}": fit
        for name, fit in (
            ("OLS", published_fit(asked.fitted_form, "ols", amenities=amenities)),
            ("2SLS", published_fit(asked.fitted_form, "iv", amenities=amenities)),
        )
        if fit and (len(fit.groups) == 3 or panel.groups == RACE_GROUPS)
    }
    if isinstance(estimates, str):
        which = " below" if published else ", which are of white and minority families"
        text = f"{estimates} Meanwhile the paper’s model borrows the published responses{which}."
        heading = "These data cannot show how families respond."
        return Summary(
            heading,
            text,
            tables=_tables(published) if published else [],
            origins=["Borrowed responses"],
        ), None
    origin = "Borrowed responses" if estimates.weak_instrument else "Estimated here"
    fits = {"OLS here": estimates.ols, "2SLS here": estimates.iv, **published}
    found = Summary(
        headline(panel, estimates),
        _sample(estimates),
        charts=[_chart(fits)],
        tables=[*_tables(fits), _first_stage(estimates)],
        origins=[origin],
        assumptions=[*meaning(panel, estimates), *estimates.notes],
    )
    return found, estimates


def _sample(estimates: Estimates) -> str:
    return (
        "It compares each group’s enrollment with the school’s mix the year before, apart from "
        "what "
        f"is special to a school or a year: {counted(estimates.units, 'school')} from "
        f"{estimates.years[0]} to {estimates.years[-1]}, "
        f"{estimates.observations:,} school-years in all."
    )


def _group_label(fit: Fit, group: str) -> str:
    return capital((three_group_name if len(fit.groups) == 3 else group_name)(group))


def _term_label(term: str, fit: Fit) -> str:
    if term in fit.amenities:
        return describe_amenity(term).label + (" †" if term in published_cautions() else "")
    words = term.split("_")
    return f"Share, {words[1]}% to {words[2]}%" if len(words) == 3 else " ".join(words).capitalize()


def _chart(fits: dict[str, Fit]) -> Chart:
    """Every fit's responses; or with several terms, those of 2SLS here alone."""
    iv = fits["2SLS here"]
    if len(iv.form.terms) == 1:
        effects = {_PLAINLY[name]: fit.effects(iv.terms[0]) for name, fit in fits.items()}
    else:
        effects = {_term_label(term, iv).lower(): iv.effects(term) for term in iv.form.terms}
    rows = {
        f"{_group_label(iv, group)}, {name}": each[position]
        for position, group in enumerate(iv.groups)
        for name, each in effects.items()
    }
    clear = [effect.distinct_from_zero for term in iv.form.terms for effect in iv.effects(term)]
    borrowed = {name for name in rows if "published" in name}
    hollow = " Open dots are published." if borrowed else ""
    return Chart(
        "responses-chart",
        f"{sum(clear)} of the {len(clear)} responses estimated here can be told from zero",
        intervals_figure(rows, borrowed, "Change in demand, % per point of share"),
        caption=(
            f"Dots are estimates, and lines their 95% intervals.{hollow} The "
            "correction removes whatever else changed at a school."
        ),
    )


def _cell(effect: Coefficient) -> Cell:
    low, high = effect.interval()
    return Cell(signed(effect.beta), f"({signed(effect.se)})", f"{signed(low)} to {signed(high)}")


def _tables(fits: dict[str, Fit]) -> list[Table]:
    if not fits:
        return []
    terms = {term: _term_label(term, fit) for fit in fits.values() for term in fit.terms}
    header = [
        "Last year’s",
        *(_group_label(fit, group) for fit in fits.values() for group in fit.groups),
    ]
    rows: list[list[str | Cell]] = [
        [
            label,
            *(
                cell
                for fit in fits.values()
                for cell in (
                    map(_cell, fit.effects(term)) if term in fit.terms else ["–"] * len(fit.groups)
                )
            ),
        ]
        for term, label in terms.items()
    ]
    cautions = [f"† {text}" for term, text in published_cautions().items() if term in terms]
    caption = (
        "The effect on each group’s log enrollment, with its error clustered by school and its 95% "
        "interval."
    )
    if any(name.startswith("Published") for name in fits):
        caption += f" Published figures are from {CITATION}, for {SETTING}."
    groups = {name: len(fit.groups) for name, fit in fits.items()}
    return [Table("The regression", header, rows, caption, groups, " ".join(cautions))]


def _first_stage(estimates: Estimates) -> Table:
    rows: list[list[str | Cell]] = [
        ["Share on its instrument", _cell(estimates.first_stage)],
        ["First-stage F", f"{estimates.first_stage_f:,.2f}"],
    ]
    for group, found in estimates.anderson_rubin().items():
        label = f"{_group_label(estimates.iv, group)} response, 95% Anderson-Rubin set"
        rows.append([label, str(found)])
    header = ["Statistic", "Estimated here"]
    return Table("The first stage", header, rows, about_the_instrument(estimates))


PAGE = Page(
    path="/estimates",
    title="How families respond",
    under="/city",
    order=42,
    family="schools",
    scenario=Specification,
    layout=layout,
    summary=summary,
    section="Research",
    needs=("schools",),
)
