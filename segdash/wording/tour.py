"""A tour that teaches tipping on one of the loaded city's own schools or tracts."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from segdash.demo import demo_city
from segdash.errors import SegdashError
from segdash.panels import Dataset
from segdash.scenarios.look_ahead import (
    RESPONSE_LIMIT,
    RESPONSE_STEP,
    USUAL_YEARS,
    LookAhead,
    look_ahead,
)
from segdash.scenarios.outlook import Outlook
from segdash.scenarios.schools import Scenario, evaluate
from segdash.scenarios.tracts import TractScenario, evaluate_tract
from segdash.wording.look_ahead.presets import scarcer_group
from segdash.wording.look_ahead.terms import terms
from segdash.wording.names import group_names
from segdash.wording.numbers import percent, signed

_DRAWS = (0.2, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0)
# A gap between the groups' responses that is short of the 4 that tipping takes.
_MILD = 3.0


@dataclass(frozen=True)
class Step:
    """`target` is the id of what to look at, and `start` the scenario that the step opens on.

    A step with a control has a `task`, and the scenario that has `done` it. Its `lesson` holds at
    any value, and follows the text of the page's element `echo`, which moves with the slider.
    """

    title: str
    text: str
    target: str
    start: dict[str, str]
    task: str = ""
    done: dict[str, str] = field(default_factory=dict)
    echo: str = ""
    lesson: str = ""


@dataclass(frozen=True)
class Tour:
    path: str
    steps: list[Step]


def tour(dataset: Dataset) -> Tour:
    """Of a school; or else of a tract; or, in data with neither, of the demo city."""
    named = {"dataset": dataset.name, "data": dataset.fingerprint}
    with suppress(SegdashError):
        school = evaluate(dataset, Scenario(years=USUAL_YEARS["schools"]).updated(**named))
        return Tour("/schools", _steps(look_ahead(school)))
    with suppress(SegdashError):
        asked = TractScenario(years=USUAL_YEARS["tracts"]).updated(**named)
        tract = evaluate_tract(dataset, asked)
        if tract.outlook.tipping_point is None:
            # There is no teaching a tipping point on a tract that has none.
            tract = evaluate_tract(dataset, asked.updated(responses="estimated", dynamics="curve"))
        return Tour("/neighborhoods", _steps(look_ahead(tract)))
    return tour(demo_city())


def _steps(view: LookAhead[Any]) -> list[Step]:
    outcome, words, group = view.outcome, terms(view), group_names(view.panel)[1]
    start, push = outcome.scenario.query(), _push(view)
    return [
        Step(
            f"Meet {outcome.name}",
            f"Some {words.choosers} choose a {words.unit} partly by who is already there, so this "
            "year’s mix shapes next year’s. The headline always says where that leads.",
            "verdict",
            start,
        ),
        Step(
            "Read the curve",
            f"Along the bottom is the {words.unit}’s {group} share. The curve is the share among "
            f"the new {words.people} who would then come. Above the diagonal the share rises, and "
            f"below it the share falls. {_crossings(outcome.outlook)}",
            "curve",
            start,
        ),
        push,
        Step(
            "It takes years",
            f"Only some {words.choosers} choose anew each year, so change is slow. The dashed line "
            "is the future with no change, and the solid one has your push.",
            "path",
            push.done,
        ),
        _responses(view),
        Step(
            "Now try one that you know",
            f"Search for any {words.unit}. Share then gives you a link or a printable brief of "
            "whatever is on the screen, and Help has ready questions.",
            "picker",
            start,
        ),
    ]


def _crossings(outlook: Outlook) -> str:
    if outlook.tipping_point is None:
        return "It moves toward the filled dot, the stable point, from either side."
    return (
        f"The open dot at {percent(outlook.tipping_point)} is a tipping point: the "
        "share moves away "
        "from it, toward one of the filled dots."
    )


def _push(view: LookAhead[Any]) -> Step:
    """The least round draw that sends it the other way or, where none can, a modest one."""
    outcome, words = view.outcome, terms(view)
    before = outcome.outlook.destination.share
    side = int(before < 0.5) if outcome.outlook.tipping_points else scarcer_group(view)
    key = ("draw_white", "draw_minority")[side]

    def tips_it(draw: float) -> bool:
        after = outcome.under(outcome.scenario.updated(**{key: draw})).outlook.destination.share
        return bool(outcome.outlook.tipping_points) and (after < 0.5) != (before < 0.5)

    draw = next(filter(tips_it, _DRAWS), _DRAWS[1])
    return Step(
        "Give it a push",
        f"Suppose that something new drew more {group_names(view.panel)[side]} {words.choosers} "
        f"here. Watch the curve {'rise' if side else 'fall'}, and the dots slide "
        "along the diagonal.",
        key.replace("_", "-"),
        outcome.scenario.query(),
        f"Drag this slider to {draw * 100:.0f}%.",
        outcome.scenario.updated(**{key: draw}).query(),
        "verdict-today",
        f"A push past a tipping point goes on growing. Any other moves a {words.unit} only so far.",
    )


def _responses(view: LookAhead[Any]) -> Step:
    """To mild responses if it can tip; otherwise to the ring, or as far as the slider goes."""
    outcome = view.outcome
    response = view.ring(1) or RESPONSE_LIMIT
    if outcome.outlook.tipping_points:
        response = round(round((outcome.responses[0] + _MILD) / RESPONSE_STEP) * RESPONSE_STEP, 2)
    return Step(
        "Why places tip",
        "The push is undone. These two sliders are how strongly each group responds to the mix. "
        "The further apart they are, the more the curve bends into an S.",
        "response-minority",
        outcome.scenario.query(),
        f"Drag this slider to {signed(response)}.",
        outcome.scenario.updated(response_minority=response, meaning="change").query(),
        "curve-title",
        "Tipping comes from the difference between the two groups, and not from either alone.",
    )
