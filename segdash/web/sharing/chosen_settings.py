"""A scenario in the words of its page's own controls."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from dash import html

from segdash.web.components.layout_tree import classes, of_class, text
from segdash.web.pages import Page, Visit, all_pages

# These choose what a chart shows, and change no result.
_DISPLAY = {"color", "measure", "show", "school", "mode", "plan"}


@dataclass(frozen=True)
class Choice:
    """`changed` is whether it departs from the baseline. `heading` is that over its control."""

    heading: str
    label: str
    value: str
    changed: bool

    def __str__(self) -> str:
        return f"{self.label}: {self.value}"


def choices_of(page: Page[Any], visit: Visit[Any], body: Any) -> list[Choice]:
    """Every control that is set to something, and any change that has no control."""
    explorer = all_pages().get("/" + page.path.split("/")[1], page)
    if explorer.scenario is page.scenario and not any(_controls(body, "")):
        # A tab of results shows the scenario that was set in the explorer above it.
        page, body = explorer, explorer.layout(visit)
    # Through any other article, a scenario only rides along.
    changes = _changes(visit.scenario) if page.live else {}
    levers = {control.id for _, control in _controls(of_class(body, "lever"), "")}
    choices = []
    for heading, control in _controls(body, ""):
        key, field = getattr(control, "data-param"), control.children[1]
        changed = changes.pop(key, None) is not None
        if key not in _DISPLAY and (changed or not (control.id in levers or _is_idle(key, field))):
            label, unit = map(text, control.children[0].children)
            # What follows a semicolon is about the slider, and years need no unit.
            unit = "" if key.endswith("-years") else unit.partition(";")[0]
            label = f"{heading}, {label}" if changed and key.startswith("response-") else label
            choices.append(Choice(heading, label, _value(field, unit), changed))
    unbound = [
        Choice("", key.replace("-", " ").capitalize(), value.replace(",", ", "), changed=True)
        for key, value in changes.items()
    ]
    return unbound + choices


def _is_idle(key: str, field: Any) -> bool:
    off = getattr(field, "disabled", False) or key.endswith("-years")
    return off or field.value in (None, 0, [])


def _changes(scenario: Any) -> dict[str, str]:
    asked = scenario.query()
    usual = scenario.unchanged().query() if hasattr(scenario, "unchanged") else asked
    return {
        key: asked[key] for key in asked if asked[key] != usual.get(key) and key not in _DISPLAY
    }


def _controls(node: Any, heading: str) -> Iterator[tuple[str, Any]]:
    children = getattr(node, "children", node if isinstance(node, list) else None)
    if hasattr(node, "data-param"):
        yield heading, node
    elif children is not None:
        listed = children if isinstance(children, list) else [children]
        if isinstance(node, html.Section | html.Details) and {"section", "more"} & {*classes(node)}:
            heading = text(listed[0])
        for child in listed:
            yield from _controls(child, heading)


def _value(field: Any, unit: str) -> str:
    values = field.value if isinstance(field.value, list) else [field.value]
    if hasattr(field, "options"):
        labels = {option["value"]: text(option["label"]) for option in field.options}
        return ", ".join(labels.get(value, str(value)) for value in values) or "none"
    sign = "+" if "change" in unit else ""
    numbers = " to ".join(f"{value:{sign}.8g}".replace("-", "−") for value in values)
    unit = unit.replace("change, ", "").replace("change per", "per").replace("% change", "%")
    if unit.startswith("$"):
        return f"${numbers}{unit[1:]}".replace("$−", "−$")
    return f"{numbers}{'' if unit.startswith('%') else ' '}{unit}".strip()
