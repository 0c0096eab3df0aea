"""How plans like the one in hand have turned out: in our record, and in the user's own data."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

import pandas as pd

from segdash.panels import Panel
from segdash.resources import DATA
from segdash.scenarios.plans import Plan
from segdash.scenarios.plans.past_events import SMALLEST, Kind, PastEvent, kinds_in
from segdash.wording.numbers import counted, index_points
from segdash.wording.plans.schools import some

QUESTION = "How have plans like this turned out?"
SOURCES = (
    "That record compares white and minority students in California, Indiana, New Jersey, Chicago "
    "and New York. In your data, we take a school that leaves the file to have closed. Pairings "
    "and reserved seats leave no such trace, so they are not listed."
)
_SENTENCES: Mapping[Kind, tuple[str, str, str]] = {
    "closure": (
        "Segregation fell after {fell:.0%} of {cases:.0f} past closures, and the average fall was "
        "{came:.1f} points, against {assigned:.1f} as assigned and {expected:.1f} as expected.",
        "In those districts, the other schools of the same level grew by only {stayed:.0%} of the "
        "number of students displaced.",
        "When Chicago closed schools in 2013, the schools named to receive their students gained "
        "{followed:.0%} of the number sent.",
    ),
    "merger": (
        "Five years after {cases:.0f} past mergers, the merged school’s minority share was "
        "typically {typical_share:.0f} points from what we would have expected.",
        "Their districts’ segregation was typically {typical_index:.0f} points from what we would "
        "have expected.",
        "Those were mergers that kept most of their students, and we have too few pairings to "
        "test.",
    ),
    "opening": (
        "In {cases:.0f} past cases in which a school opened as others closed, segregation fell "
        "{fell:.0%} of the time, and the average fall was {came:.1f} points.",
        "We would have expected a fall of {replacing:.1f} points if the new school replaced the "
        "old ones, and of {closing:.1f} from the closures alone.",
        "We have not tested a new school that replaces none.",
    ),
    "reserve": (
        "In the three years after New York’s District 15 reserved 52% of its middle school seats, "
        "segregation fell from {d15_before:.0f} to {d15_came_3:.0f}, where we would have expected "
        "{d15_expected_3:.0f}.",
        "District 3 reserved 25%, and its segregation fell from {d3_before:.0f} to "
        "{d3_came_3:.0f}, where we would have expected {d3_expected_3:.0f}.",
        "Both districts had other admissions rules too, and two years later segregation had risen "
        "to {d15_came_5:.0f} and {d3_came_5:.0f}.",
    ),
}


@cache
def figures(kind: Kind) -> dict[str, float]:
    table = pd.read_csv(DATA / "plans" / "record.csv")
    return dict(table.loc[table["kind"] == kind, ["name", "value"]].to_numpy())


def record(kinds: Sequence[Kind]) -> list[str]:
    """Three sentences, shared among the kinds of action. Four kinds get one each."""
    kinds = kinds or list(_SENTENCES)[:3]
    return [
        sentence.format(**figures(kind))
        for turn, kind in enumerate(kinds)
        for sentence in _SENTENCES[kind][: max(1, math.ceil((3 - turn) / len(kinds)))]
    ]


def record_of(plan: Plan) -> list[str]:
    """The record of the plan's own kinds of action. An empty plan gets that of the usual ones."""
    said = record(kinds_in(plan)) if kinds_in(plan) or plan.is_empty else []
    if plan.zoning:
        return [*said, "We have no record of how redrawn zones have turned out."]
    return said or ["We have no record of how limits on seats or changes of draw have turned out."]


def none_found(panel: Panel) -> str:
    if len(panel.years) == 1:
        return "Your data cover one year, so they show no past closures, mergers or openings."
    return (
        f"We found no school of {SMALLEST} students or more that closed, merged or opened here "
        f"between {panel.years[0]} and {panel.years[-1]}."
    )


def event_words(event: PastEvent, panel: Panel) -> str:
    happened = {"closed": event.closed, "opened": event.opened, "gained": event.gained}
    said = []
    for verb, schools in happened.items():
        if schools:
            students = counted(round(sum(schools.values())), "student")
            names = [panel.units.names[panel.position(each)] for each in schools]
            joint = " " if verb == "gained" else " with "
            said.append(f"{some(names)} {verb}{joint}{students}.")
    if event.kind == "merger":
        said.append("That looks like a merger.")
    if math.isfinite(event.before + event.after):
        before, after = index_points(event.before), index_points(event.after)
        change = f"{'fell' if event.after < event.before else 'rose'} from {before} to {after}"
        level = {"": "", "other": "other "}.get(event.level, f"{event.level} ")
        change = f"stayed at {after}" if before == after else change
        said.append(f"Segregation among the district’s {level}schools {change}.")
    return " ".join(said)
