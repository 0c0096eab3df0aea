"""Writes docs/api.md from the public docstrings. Run it with `python -m scripts.api_reference`."""

import inspect
import re
from operator import attrgetter
from pathlib import Path
from typing import Any

import segdash

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
SUBJECTS = {
    "Loading data": """load ReadOptions ReadOptions.answering Dataset Panel from_table
        flows_from_table moves_from_table zones_from_table regroup""",
    "Storing and downloading": "add_files undo_dataset fetch_homes check_services",
    "Estimates": "estimate Estimates Estimates.anderson_rubin estimate_spread backtest",
    "Schools": """Scenario Scenario.from_url evaluate Outcome uncertainty simulate effects
        equilibria prevalence Goal solve rank_schools ThreeGroups three_group_equilibria""",
    "Districts and places": """DistrictScenario evaluate_district watchlist impact school_zone
        zone_segregation AreaScenario evaluate_area""",
    "Plans": "Plan evaluate_plan plan like_events plan_workbook plan_zones save_plan open_plan",
    "Neighborhoods": """tracts compare_metros tract_figures TractScenario evaluate_tract
        TractOutcome""",
    "Sorting": "estimate_sorting SortingScenario simulate_sorting",
    "Moves": "estimate_moves MovesScenario evaluate_moves",
    "Charter schools": """describe_charters estimate_charters backtest_charters CharterScenario
        evaluate_charters CharterOutcome""",
    "The dashboard": "create_app",
    "Errors": "SegdashError InputError ScenarioError EstimationError",
}
INTRODUCTION = """\
<!-- Made from the docstrings by `python -m scripts.api_reference`. Edit those, not this page. -->
# API reference

These are the public names of `segdash`. Shares and indices are fractions from 0 to 1, and a school
year is named by its fall term. The examples assume `import segdash` and `import pandas as pd`, and
most use the simulated demo city. For a first tour, open
[the notebook](../examples/from_a_table_to_a_scenario.ipynb).
"""


def public(name: str) -> Any:
    return attrgetter(name)(segdash)


def sections(name: str) -> dict[str, str]:
    """A public name's numpydoc sections by their headings. The opening text is under ""."""
    text = inspect.cleandoc(public(name).__doc__ or "")
    parts = ["", *re.split(r"\n\n(\w+)\n-+\n", text)]
    return dict(zip(parts[::2], parts[1::2], strict=True))


def entries(section: str) -> list[tuple[str, str, str]]:
    """The names, type and description of each entry of a section."""
    found = re.findall(r"^(\S.*?)(?: : (.*))?\n((?: {4}.*\n?)+)", section, re.MULTILINE)
    return [(names, kind, " ".join(text.split())) for names, kind, text in found]


def _call(name: str) -> str:
    """How a function is called. Types and defaults are left to the list below it."""
    bare = [
        each.replace(annotation=each.empty, default=each.empty)
        for each in inspect.signature(public(name)).parameters.values()
        if each.name != "self"
    ]
    return f"segdash.{name}{inspect.Signature(bare)}"


def _bullet(names: str, kind: str, text: str) -> str:
    return f"- `{names}` ({kind}): {text}" if kind else f"- `{names}`: {text}"


def _title(name: str) -> str:
    """`Plan` and `plan` would share an anchor, so a class's heading says that it is one."""
    return f"class {name}" if inspect.isclass(public(name)) else name


def _anchor(name: str) -> str:
    return _title(name).lower().replace(" ", "-").replace(".", "")


def _described(name: str) -> list[str]:
    parts = sections(name)
    blocks = [f"### {_title(name)}"]
    if not inspect.isclass(public(name)):
        blocks.append(f"`{_call(name)}`")
    blocks.append(parts.pop(""))
    prose, prompt, code = parts.pop("Examples").partition(">>>")
    for heading, section in parts.items():
        blocks += [f"**{heading}**", "\n".join(_bullet(*each) for each in entries(section))]
    return [*blocks, f"{prose}```pycon\n{prompt}{code}\n```"]


def reference() -> str:
    contents, blocks = ["| Subject | Names |", "| --- | --- |"], []
    for subject, names in SUBJECTS.items():
        links = ", ".join(f"[`{name}`](#{_anchor(name)})" for name in names.split())
        contents.append(f"| {subject} | {links} |")
        blocks += [f"## {subject}", *(part for name in names.split() for part in _described(name))]
    return "\n\n".join([INTRODUCTION.strip(), "\n".join(contents), *blocks]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
