"""The form that adds an action or changes one. `assets/plans.js` sends its boxes as one click."""

from collections.abc import Mapping
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.entries import KINDS, NEW, SPANS, Entry, entries_of
from segdash.scenarios.plans.future import YEARS_AHEAD
from segdash.scenarios.plans.hand_moves import can_redraw
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components.content import attributes, caption
from segdash.web.pages.plans.sidebar import click_button, school_names
from segdash.wording.names import group_names

# Each kind's title, the labels of its boxes, and what it means.
FORMS = {
    "close": (
        "Close a school",
        {"school": "School", "others": "Receivers (optional)"},
        "With no receivers named, its students go to nearby schools like their own.",
    ),
    "pair": (
        "Pair two schools",
        {"school": "School", "others": "Pairs with"},
        "Both stay open and split the grades between them, so they have one mix.",
    ),
    "merge": (
        "Merge two schools",
        {"school": "School that closes", "others": "Moves into"},
        "The first school closes, and all of its students go to the second. If the two share an "
        "address, no one counts as moved.",
    ),
    "replace": (
        "Replace schools with a new one",
        {
            "others": "Schools to replace",
            "school": "Name of the new school",
            "site": "At the site of (optional)",
            "seats": "Seats (optional)",
        },
        "Unless you say otherwise, it has the first one’s site and all of their seats.",
    ),
    "open": (
        "Open a new school",
        {"school": "Name", "site": "At the site of", "seats": "Seats", "level": "Level"},
        "Choose a school’s site, or tap any point on the map. It draws on the schools nearby.",
    ),
    "reserve": (
        "Reserve seats for low-income students",
        {"part": "Percent of each school’s new seats", "level": "Level"},
        "Only entering students are affected, and each school keeps its size.",
    ),
    "seats": (
        "Limit a school’s seats",
        {"school": "School", "seats": "Seats"},
        "A lottery among entering students holds it to that size. No one enrolled loses a seat.",
    ),
    "draw": (
        "Change a school’s draw",
        {"school": "School", "white": "Change in {} families, %", "minority": "And in {1} ones, %"},
        "Suppose that it attracts more families, as a magnet might: 20 means 20% more.",
    ),
    "rezone": (
        "Redraw a school’s zone",
        {"school": "School"},
        "Then tap or lasso areas on the map, or choose them from a list.",
    ),
    "capacity": (
        "Correct a school’s capacity",
        {"school": "School", "seats": "Seats"},
        "This holds for every plan.",
    ),
}


def entry_form(bench: Workbench, outcome: PlanOutcome) -> Component | None:
    """The form for the entry that the link names, or for a new entry of that kind and school."""
    kind, _, school = (bench.form or (bench.mode if bench.held else "")).partition(":")
    if kind not in KINDS:
        return None
    entries = entries_of(bench, outcome.district.market.file)
    old = next((each for each in entries if each.key == f"{kind}:{school}"), None)
    entry = old or Entry(kind, school, level=bench.level)
    if not old and (kind == "replace" or not bench.form):
        entry = Entry(kind, others=tuple(filter(None, [school or bench.held])))
    title, labels, meaning = FORMS[kind]
    labels = (
        labels
        if kind == "capacity" or (kind == "rezone" and not old)
        else labels | {"year": "First year"}
    )
    groups = group_names(outcome.district.panel)
    boxes = [
        html.Div(
            [html.Label(label.format(*groups), htmlFor=f"entry-{box}"), field],
            role="group",
            **attributes(aria_label=label.format(*groups), data_box=box),
        )
        for box, label in labels.items()
        if (field := _field(box, entry, outcome)) is not None
    ]
    asked = attributes(data_kind=kind, data_was=old.key if old else "")
    buttons = [
        html.Button("Save" if old else "Add", id="save-entry", className="button primary", **asked),
        click_button("Cancel", "button", form="", held=""),
    ]
    parts = [html.H3(title), *boxes, caption(meaning), html.Div(buttons, className="actions")]
    return html.Div(parts, className="entry-form", key=entry.key, tabIndex=-1)


def _field(box: str, entry: Entry, outcome: PlanOutcome) -> Component | None:
    """A box of the form, which is empty unless someone has set its value."""
    value, soon = getattr(entry, box), outcome.district.year + 1
    if box in SPANS or (box == "school" and entry.kind in NEW):
        shown = f"{value * (1 if box == 'seats' else 100):g}" if value and box in SPANS else value
        return dcc.Input(shown or "", id=f"entry-{box}", autoComplete="off")
    if box == "year":
        return _menu(box, value or soon, {e: str(e) for e in range(soon, soon + YEARS_AHEAD)})
    if box == "level":
        named = {e: e.capitalize() for e in sorted(outcome.district.levels)}
        named |= {WHOLE: "Each level apart"} if entry.kind == "reserve" else {}
        has_choice = len({*named, *outcome.roster.levels}) > 1
        return _menu(box, value if value in named else None, named) if has_choice else None
    several = box == "others" and entry.kind in ("close", "replace")
    names = school_names(outcome)
    if box != "others" or entry.kind != "close":
        names = {key: name for key, name in names.items() if key not in outcome.plan.new_schools}
    if entry.kind == "rezone":
        names = {
            key: name for key, name in school_names(outcome).items() if can_redraw(outcome, key)
        }
    positions, levels = outcome.roster.units.positions, outcome.roster.levels
    given = [positions[each] for each in (entry.school, *entry.others) if each in positions]
    if entry.kind in ("pair", "merge") and given:
        # Only two schools of one level can pair or merge.
        names = {e: names[e] for e in names if levels[positions[e]] == levels[given[0]]}
    if box == "others":
        names.pop(entry.school, None)
    chosen = [*value] if box == "others" else [value] if value else []
    units = outcome.district.market.file.units
    names |= {e: units.names[units.positions[e]] if e in units.positions else e for e in chosen}
    return _menu(box, chosen if several else next(iter(chosen), None), names, "Choose a school")


def _menu(box: str, value: Any, choices: Mapping[Any, str], none: str = "Choose") -> Component:
    options: Any = [{"value": key, "label": label} for key, label in choices.items()]
    return dcc.Dropdown(
        options,
        value,
        id=f"entry-{box}",
        multi=isinstance(value, list),
        clearable=box in ("others", "site"),
        searchable=box not in ("year", "level"),
        placeholder=none,
    )
