"""How families respond to a school's mix: by local history, beside the 2012 paper's method."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from dash import html
from dash.development.base_component import Component

from segdash.dynamics.demand import TIPPING_GAP
from segdash.figures.intervals import intervals_figure
from segdash.figures.spread import gaps_figure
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
from segdash.panels.amenities import describe_amenity
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.history_basis import borrowing_note, history_basis
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import find_market
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.schools.estimate_cards import described_schools, swing
from segdash.web.pages.schools.shared_controls import (
    Overview,
    form_choice,
    groups_choice,
    market_menu,
)
from segdash.web.summary import Cell, Chart, Finding, Summary, Table, chosen
from segdash.wording.history import GAP_DOUBT, gap_basis, gap_size, gap_words
from segdash.wording.names import capital, group_name, three_group_name
from segdash.wording.numbers import counted, signed
from segdash.wording.schools.methods import methods_finding, papers_gap, why_methods_differ
from segdash.wording.schools.responses import about_the_instrument, headline, meaning
from segdash.wording.schools.spread import FORM_NAMES

_CORRECTED = "Corrected, here"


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
    found = _compared(request)
    expert = any(change.keys != ("groups",) for change in found.changes)
    advanced = controls.toolbar(
        controls.choice(
            "controls", "Hold equal", asked.controls, {"amenities": "Amenities", "none": "Nothing"}
        ),
        controls.choice(
            "sample",
            "Schools",
            asked.sample,
            {"balanced": "Open every year", "unbalanced": "Open at the start"},
        ),
        controls.choice(
            "first-differences", "Compare by", str(asked.first_differences).lower(), effects
        ),
        *([form_choice(asked)] if asked.groups == "two" else []),
    )
    return content.article(
        content.following("answer", [content.summary_lede(request, found)]),
        controls.toolbar(
            *(market_menu(_model(request).market, asked) if asked.offers.history else []),
            controls.menu("base-year", "The paper’s method starts from", base_year, years),
            *groups_choice(panel, asked.groups),
        ),
        controls.more("Advanced", advanced, opened=expert),
        content.following("findings", _cards(found), "stack"),
    )


def _model(request: PageRequest[Specification]) -> MarketModel:
    asked, panel = request.scenario, request.dataset.require("schools")
    year = asked.year or 0
    return market_model(find_market(panel, asked.market, asked.unit, year), year)


def summary(request: PageRequest[Specification]) -> Summary:
    """Beside the words on both methods, a brief has room for one row of charts."""
    found = _compared(request)
    return replace(found, charts=found.charts[:2])


def _compared(request: PageRequest[Specification]) -> Summary:
    asked, panel = request.scenario, request.dataset.require("schools")
    (paper, estimates), changes = _by_the_paper(request), chosen(asked, _design_words(asked))
    if not asked.offers.history:
        return replace(paper, changes=changes)
    model, year = _model(request), asked.year or 0
    gaps = {"Local history": (model.gap.gap, model.gap.low90, model.gap.high90)}
    history = f"{gap_words(panel, *gaps['Local history'], 'new students')} {gap_basis(model)}"
    if model.gap.borrowed:
        gaps, history = {"Borrowed": gaps["Local history"]}, borrowing_note(model.gap, "schools")
    if year < panel.years[-1]:
        history += f" This uses only the years to {year}, the school year that you chose."
    theirs = paper.headline
    if gap := papers_gap(estimates):
        gaps["2012 paper’s method"] = gap
        theirs = gap_words(panel, *gap, "students the next year")
    sizes = {gap_size(low, high) for _, low, high in gaps.values()}
    where = f" in {model.market.name}" if model.market.name else ""
    spread = swing(panel, asked.design, model) or ()
    shares, schools = described_schools(panel, year)
    side_by_side = Chart(
        "gaps-chart",
        f"Tipping takes a gap of more than {TIPPING_GAP}% per point",
        gaps_figure(gaps),
        f"Dots are estimates, and lines their intervals. {GAP_DOUBT}",
    )
    source = f"From local history{where}"
    if model.gap.borrowed:
        source = "Borrowed from other counties’ history"
    return Summary(
        methods_finding(model, estimates),
        "A school tips when a small change in its mix feeds on itself. That takes a wide gap "
        "between how two groups of families respond to the mix, and each method measures that gap.",
        changes=changes,
        findings=[
            Finding(source, history),
            Finding(
                f"By the 2012 paper’s method{', on all markets together' if where else ''}",
                f"{theirs} {paper.detail}",
            ),
            Finding(
                f"Why the methods {'disagree' if gap and len(sizes) > 1 else 'can disagree'}",
                why_methods_differ(panel),
            ),
        ],
        charts=[side_by_side, *spread[:1], *paper.charts, shares],
        tables=[*paper.tables, *spread[1:], schools],
        origins=[history_basis(model).label],
        doubts=[GAP_DOUBT],
        assumptions=paper.assumptions,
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


def _cards(found: Summary) -> list[Component]:
    """The methods side by side, then the charts, and last what only a researcher needs."""
    said = [content.card(heading, html.P(text)) for heading, text in found.findings]
    charts = {chart.name: content.chart_card(chart) for chart in found.charts}
    notes = content.card("More on the paper’s method", content.bullets(found.assumptions))
    regressions = [[content.table_card(table)] for table in found.tables if table.groups]
    others = [content.table_card(table) for table in found.tables if not table.groups]
    rows: list[Sequence[Component | None]] = [
        said[:2],
        [charts.get("gaps-chart"), *said[2:]],
        [charts.get("spread-chart")],
        [notes if found.assumptions else None, charts.get("responses-chart")],
        *regressions,
    ]
    filled = ([card for card in row if card is not None] for row in rows)
    cards = [content.row(*row) for row in filled if row]
    if others or "shares-chart" in charts:
        cards.append(controls.more("More tables", *others, charts.get("shares-chart")))
    return cards


def _by_the_paper(request: PageRequest[Specification]) -> tuple[Summary, Estimates | None]:
    asked, panel = request.scenario, request.dataset.require("schools")
    amenities = asked.design.amenities
    estimates = attempt_estimate(panel, asked.design)
    published = {
        f"{name}, published": fit
        for name, fit in (
            ("Simple", published_fit(asked.fitted_form, "ols", amenities=amenities)),
            ("Corrected", published_fit(asked.fitted_form, "iv", amenities=amenities)),
        )
        if fit and (len(fit.groups) == 3 or panel.groups == RACE_GROUPS)
    }
    if isinstance(estimates, str):
        which = " below" if published else ", which are of white and minority families"
        text = f"{estimates} Meanwhile the paper’s model borrows the published responses{which}."
        heading = "These data cannot show how families respond."
        tables = _tables(published, here=False)
        return Summary(heading, text, tables=tables, origins=["Borrowed responses"]), None
    origin = "Borrowed responses" if estimates.weak_instrument else "Estimated here"
    fits = {"Simple, here": estimates.ols, _CORRECTED: estimates.iv}
    found = Summary(
        headline(panel, estimates),
        _sample(estimates, len(panel.units)),
        charts=[_chart(fits | published)],
        tables=[
            *_tables(fits, here=True),
            *_tables(published, here=False),
            _first_stage(estimates),
        ],
        origins=[origin],
        assumptions=[*meaning(panel, estimates), *estimates.notes],
    )
    return found, estimates


def _sample(estimates: Estimates, schools: int) -> str:
    some = "all" if estimates.units == schools else f"{estimates.units:,} of the"
    return (
        "The method compares each group’s enrollment with the school’s mix the year before, in "
        f"{some} {counted(schools, 'school')} from {estimates.years[0]} to {estimates.years[-1]}."
    )


def _group_label(fit: Fit, group: str) -> str:
    return capital((three_group_name if len(fit.groups) == 3 else group_name)(group))


def _term_label(term: str, fit: Fit) -> str:
    if term in fit.amenities:
        return describe_amenity(term).label
    words = term.split("_")
    return f"Share, {words[1]}% to {words[2]}%" if len(words) == 3 else " ".join(words).capitalize()


def _chart(fits: dict[str, Fit]) -> Chart:
    """Every fit's responses; or with several terms, those of 2SLS here alone."""
    iv = fits[_CORRECTED]
    if len(iv.form.terms) == 1:
        effects = {name.lower(): fit.effects(iv.terms[0]) for name, fit in fits.items()}
    else:
        lead = "to the" if len(iv.groups) == 3 else "at"
        effects = {
            f"{lead} {_term_label(term, iv).removeprefix('Share, ')}": iv.effects(term)
            for term in iv.form.terms
        }
    rows = {
        f"{_group_label(iv, group)}, {name}": each[position]
        for position, group in enumerate(iv.groups)
        for name, each in effects.items()
    }
    clear = [effect.distinct_from_zero for term in iv.form.terms for effect in iv.effects(term)]
    borrowed = {name for name in rows if "published" in name}
    return Chart(
        "responses-chart",
        f"{sum(clear)} of the {len(clear)} responses estimated here can be told from zero",
        intervals_figure(rows, borrowed, "% per point"),
        "A dot is the change in a group’s enrollment when a school’s share rises by one point, "
        f"and a line is its 95% interval.{' Open dots are published.' if borrowed else ''}",
        shape="tall" if len(iv.groups) == 3 else "",
    )


def _cell(effect: Coefficient) -> Cell:
    low, high = effect.interval()
    return Cell(signed(effect.beta), f"({signed(effect.se)})", f"{signed(low)} to {signed(high)}")


def _tables(fits: dict[str, Fit], *, here: bool) -> list[Table]:
    if not fits:
        return []
    terms = {term: _term_label(term, fit) for fit in fits.values() for term in fit.terms}
    cautions = {
        term: text for term, text in published_cautions().items() if term in terms and not here
    }
    header = [
        "Last year’s",
        *(_group_label(fit, group) for fit in fits.values() for group in fit.groups),
    ]
    rows: list[list[str | Cell]] = [
        [
            f"{label} †" if term in cautions else label,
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
    caption = (
        "The effect on log enrollment, with its error clustered by school and its 95% interval. "
        "Simple is ordinary least squares. Corrected is two-stage, which aims to remove whatever "
        "else changed at a school."
    )
    return [
        Table(
            "The regression on these data" if here else "The published regression",
            header,
            rows,
            caption if here else f"From {CITATION}, for {SETTING}.",
            {name: len(fit.groups) for name, fit in fits.items()},
            " ".join(f"† {text}" for text in cautions.values()),
        )
    ]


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
