"""The levers of a market for schools."""

from typing import Any

from dash.development.base_component import Component

from segdash.models.charters.counterfactuals.policies import idle_levers
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import PUBLIC
from segdash.scenarios.charters import CharterScenario, MarketOutcome
from segdash.scenarios.charters.outcome import buses_run_away
from segdash.web.components import controls
from segdash.web.pages import PageRequest
from segdash.wording.charters.terms import site_names
from segdash.wording.charters.verdict import NO_BUSES
from segdash.wording.names import capital

# Label, span, step and unit. A unit in percent is a fraction in the link.
_SLIDERS: dict[str, tuple[str, tuple[float, float], float, str]] = {
    "funding": ("Charters’ funding", (-3000, 3000), 50, "$ more a student"),
    "facilities": ("Money for buildings", (-3000, 3000), 50, "$ more a student"),
    "rent_saving": ("Rent", (0, 1_000_000), 10_000, "$1,000s less a year"),
    "entry_saving": ("Cost of opening", (0, 1_000_000), 10_000, "$1,000s less"),
    "busing": ("Busing", (0, 0.9), 0.01, "% easier to travel"),
    "open_enrollment": ("Open enrollment", (0, 1), 0.01, "% access to other zones"),
    "voucher": ("Voucher", (0, 20_000), 250, "$ toward tuition"),
    "children": ("Number of children", (-0.5, 0.5), 0.01, "% change"),
    "income": ("Families’ income", (-0.5, 1), 0.01, "% change"),
}
_LEVELS = {level: capital(level) for level in LEVELS}
_PRESETS: dict[str, dict[str, Any]] = {
    "$1,000 more a student for buildings": {"facilities": 1000},
    "Free buses make distance matter half as much": {"busing": 0.5},
    "Every public school opens to all": {"open_enrollment": 1},
    "A $7,500 voucher for low-income families": {"voucher": 7500},
    "A fifth fewer children": {"children": -0.2},
}


def sidebar(request: PageRequest[CharterScenario], outcome: MarketOutcome) -> list[Component]:
    scenario, idle = request.scenario, idle_levers(outcome.fit)
    if buses_run_away(outcome.fit, 0.1):
        idle["busing"] = f"These data cannot say what buses would change. {NO_BUSES}"

    def lever(name: str) -> Component:
        label, span, step, unit = _SLIDERS[name]
        return controls.slider(
            name.replace("_", "-"),
            label,
            getattr(scenario, name),
            span=span,
            step=step,
            unit=unit,
            scale=100 if "%" in unit else 0.001 if "1,000" in unit else 1,
            mark=(0, "usual"),
            disabled=name in idle and name not in scenario.moved,
            hint=idle.get(name),
        )

    def folded(title: str, names: list[str], *parts: Component) -> Component:
        return controls.more(title, *parts, opened=bool({*names} & {*scenario.moved}))

    sites = dict(enumerate(site_names(outcome.fit), start=1))
    where = controls.optional("sites", "Where", list(scenario.sites), sites, "At every site")
    eligible = {"low_income": "Low-income", "all": "Everyone"}
    vouchers = controls.choice("voucher-for", "Vouchers for", scenario.voucher_for, eligible)
    years = controls.slider(
        "years", "Look ahead", scenario.years, span=(1, 10), step=1, unit="years", mark=(5, "usual")
    )
    rest = scenario.unchanged()
    presets = {
        title: request.link("/charters", rest.updated(**levers))
        for title, levers in _PRESETS.items()
        if not levers.keys() & idle.keys()
        and not buses_run_away(outcome.fit, levers.get("busing", 0))
    }
    buildings, access = ["rent_saving", "entry_saving"], ["open_enrollment", "voucher"]
    families = ["children", "income"]
    return [
        _new_school(outcome),
        controls.section("Change the rules", *map(lever, ["funding", "facilities", "busing"])),
        folded("Cheaper buildings", buildings, where, *map(lever, buildings)),
        folded("Which charters get approved", ["authorizer"], *_authorizer(outcome)),
        _public_schools(outcome),
        folded("Open enrollment and vouchers", access, *map(lever, access), vouchers),
        folded("Children and the years ahead", families, *map(lever, families), years),
        controls.actions(request.link("/charters", rest), presets),
    ]


def _new_school(outcome: MarketOutcome) -> Component:
    scenario, market = outcome.scenario, outcome.fit.market
    lat, lon = (degrees.round(4).tolist() for degrees in market.plane.degrees(market.sites))
    places = {
        f"{y},{x}": name for y, x, name in zip(lat, lon, site_names(outcome.fit), strict=True)
    }
    here = scenario.query().get("open-at")
    if here and scenario.open_at:
        places.setdefault(here, "At {:.3f}, {:.3f}".format(*scenario.open_at))
    focuses = {focus: capital(focus) for focus in market.schools.charter_focuses}
    return controls.section(
        "Open a charter school",
        controls.choice("level", "Level", scenario.level, _LEVELS),
        controls.menu("focus", "Focus", scenario.focus, focuses) if len(focuses) > 1 else None,
        controls.optional("open-at", "Place", here, places, "Click the map"),
    )


def _authorizer(outcome: MarketOutcome) -> list[Component]:
    return [
        controls.slider(
            f"authorizer-{focus}",
            capital(focus),
            outcome.scenario.authorizer.get(focus, 1),
            span=(0, 5),
            step=0.1,
            unit="× the odds of opening",
            mark=(1, "usual"),
            name=f"authorizer-{position}",
        )
        for position, focus in enumerate(outcome.fit.market.schools.charter_focuses)
    ]


def _public_schools(outcome: MarketOutcome) -> Component:
    """Any number may close at once. The other changes are made to one school at a time."""
    scenario, today, schools = outcome.scenario, outcome.fit.today, outcome.fit.market.schools
    public = today.take(today.sector == PUBLIC)
    ids = [schools.ids[each] for each in public.school]
    named = zip(ids, (schools.names[each] for each in public.school), strict=True)
    names = dict(sorted(named, key=lambda pair: pair[1]))
    school = scenario.school if scenario.school in names else None
    changed = {*scenario.merge, *scenario.refocus, *scenario.regrade}
    hint = "Changed: " + ", ".join(names.get(each, each) for each in sorted(changed))
    parts = [
        controls.optional("close", "Close", list(scenario.close), names, "None"),
        controls.optional(
            "school", "Change", school, names, "Pick one", rebuilds=True, hint=changed and hint
        ),
    ]
    if school:
        others = {key: name for key, name in names.items() if key != school}
        focuses = {focus: capital(focus) for focus in schools.charter_focuses}
        taught = public.teaches[:, ids.index(school)]
        levels = scenario.regrade.get(school, [LEVELS[at] for at in taught.nonzero()[0]])
        heir, focus = scenario.merge.get(school), scenario.refocus.get(school)
        parts += [
            controls.optional(f"merge-{school}", "Merge into", heir, others, "None", name="merge"),
            controls.optional(
                f"refocus-{school}", "New focus", focus, focuses, "None", name="refocus"
            ),
            controls.switches(
                f"regrade-{school}", "Levels taught", levels, _LEVELS, name="regrade"
            ),
        ]
    opened = bool(school or changed or scenario.close)
    return controls.more("Close or merge public schools", *parts, opened=opened)
