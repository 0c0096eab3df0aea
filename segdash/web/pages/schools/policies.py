"""The controls of the policy levers, each with a first and a last year."""

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.schools import Outcome, Scenario
from segdash.scenarios.schools.scenario import NO_LIMIT, WIDE_OPEN
from segdash.web.components import controls
from segdash.web.pages import PageRequest
from segdash.web.pages.schools.shared_controls import school_choices
from segdash.wording.names import group_names


def policy_levers(request: PageRequest[Scenario], outcome: Outcome) -> Component:
    scenario = outcome.scenario
    return controls.more(
        "Policy",
        _lever(
            controls.slider(
                "band",
                "Admissions band",
                scenario.band,
                span=WIDE_OPEN,
                step=0.01,
                scale=100,
                unit=f"% {group_names(outcome.panel)[1]}",
                mark=(outcome.baseline.outlook.share, "today"),
                hint="New students are kept within this range.",
            ),
            _years(outcome, "band", scenario.band_years, scenario.band != WIDE_OPEN),
        ),
        _lever(
            controls.slider(
                "seats",
                "Seat limit",
                scenario.seats,
                span=(0.1, NO_LIMIT),
                step=0.01,
                scale=100,
                unit="% of today’s; 200 is none",
                mark=(1, "today"),
            ),
            _years(outcome, "seats", scenario.seats_years, scenario.seats < NO_LIMIT),
        ),
        _lever(
            controls.search_box(
                "partner",
                "Pair or combine with",
                scenario.partner,
                school_choices(request, "partner", ""),
                clearable=True,
            ),
            controls.choice(
                "partnership",
                "Partnership",
                scenario.partnership,
                {"pair": "Pair", "merge": "Combine into one school"},
            ),
            _years(outcome, "partner", scenario.partner_years, bool(scenario.partner)),
        ),
        _lever(
            controls.switches(
                "close",
                "Closure",
                ["true"] if scenario.close else [],
                {"true": "Close this school"},
            ),
            _years(outcome, "close", scenario.close_years, scenario.close),
        ),
        _lever(
            html.Div("Changes in what it offers and who applies"),
            _years(outcome, "draw", scenario.draw_years, bool(outcome.local_shift.any())),
        ),
        opened=scenario.has_policy,
    )


def _lever(*parts: Component) -> Component:
    return html.Div(list(parts), className="section lever")


def _years(outcome: Outcome, lever: str, span: tuple[int, int] | None, in_use: bool) -> Component:
    ahead = (outcome.year + 1, max(outcome.years[-1], outcome.year + 2))
    return controls.slider(
        f"{lever}-years",
        "In force",
        span or ahead,
        span=ahead,
        step=1,
        unit="first and last year",
        disabled=not in_use,
    )
