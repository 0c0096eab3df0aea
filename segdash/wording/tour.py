"""A tour that teaches tipping on one of the loaded city's own schools or tracts."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from segdash.demo import demo_city
from segdash.errors import SegdashError
from segdash.panels import Dataset
from segdash.scenarios.outlook import Outlook
from segdash.scenarios.schools import evaluate
from segdash.scenarios.tracts import TractScenario, evaluate_tract
from segdash.wording.names import group_names
from segdash.wording.numbers import percent, signed

_DRAWS = (0.2, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0)
# Gaps between the groups' responses, on either side of the 4 that tipping takes.
_MILD, _STRONG = 3.0, 8.0


@dataclass(frozen=True)
class Step:
    """`target` is the id of what to look at, and `start` the scenario that the step opens on.

    A step with a control has a `task`, the scenario that `done` it, and the `lesson` of that.
    """

    title: str
    text: str
    target: str
    start: dict[str, str]
    task: str = ""
    done: dict[str, str] = field(default_factory=dict)
    lesson: str = ""


@dataclass(frozen=True)
class Tour:
    path: str
    steps: list[Step]


@dataclass(frozen=True)
class _Subject:
    """What differs between a school and a tract. `under` gives its outcome with some changes."""

    noun: str
    people: str
    responses: list[float]
    under: Callable[..., Any]


def tour(dataset: Dataset) -> Tour:
    """Of a school; or else of a tract; or, in data with neither, of the demo city."""
    named = {"dataset": dataset.name, "data": dataset.fingerprint}
    with suppress(SegdashError):
        school = evaluate(dataset)
        subject = _Subject(
            "school",
            "families",
            school.basis.averages.tolist(),
            lambda **changes: evaluate(dataset, school.scenario.updated(**named, **changes)),
        )
        return Tour("/schools", _steps(subject))
    with suppress(SegdashError):
        tract = evaluate_tract(dataset)
        if tract.outlook.tipping_point is None:
            # There is no teaching a tipping point on a tract that has none.
            tract = evaluate_tract(dataset, TractScenario(responses="estimated"))
        subject = _Subject(
            "tract",
            "residents",
            tract.usual_responses.tolist(),
            lambda **changes: evaluate_tract(dataset, tract.scenario.updated(**named, **changes)),
        )
        return Tour("/neighborhoods", _steps(subject))
    return tour(demo_city())


def _steps(subject: _Subject) -> list[Step]:
    today, noun = subject.under(), subject.noun
    start, group = today.scenario.query(), group_names(today.panel)[1]
    push = _push(subject)
    return [
        Step(
            f"Meet {today.name}",
            f"It is {percent(today.outlook.share)} {group}. Some {subject.people} choose a {noun} "
            "partly by who is already there, so this year’s mix shapes next year’s. This sentence "
            "always says where that leads.",
            "verdict",
            start,
        ),
        Step(
            "Read the curve",
            f"Along the bottom is a {group} share, and the curve is the share among those it "
            f"would draw next. Above the diagonal the share rises, and below it the share falls. "
            f"{_crossings(today.outlook)}",
            "curve",
            start,
        ),
        push,
        Step(
            "It takes years",
            f"Only some {subject.people} choose anew each year, so change is slow. The dashed line "
            "is the future without your push, and the solid one is the future with it. Both are "
            "simulated.",
            "path",
            push.done,
        ),
        _responses(subject),
        Step(
            "Now try one that you know",
            f"Search for any {noun}. Share then gives you a link, a printable brief or a slide of "
            "whatever is on the screen, and Help has ready questions.",
            "picker",
            start,
        ),
    ]


def _crossings(outlook: Outlook) -> str:
    rests = " or ".join(percent(one.share) for one in outlook.equilibria if one.kind != "tipping")
    if outlook.tipping_point is None:
        return f"If the city stood still it would settle at {rests}: it has no tipping point."
    return (
        f"So it comes to rest at {rests}. The open dot at {percent(outlook.tipping_point)} is the "
        "tipping point, which decides between them."
    )


def _push(subject: _Subject) -> Step:
    """The least round change in draw that sends it the other way or, failing that, the most."""
    today = subject.under()
    before = today.outlook.destination.share
    side = int(before < 0.5)
    key, group = ("draw_white", "draw_minority")[side], group_names(today.panel)[side]
    for draw in _DRAWS:
        pushed = subject.under(**{key: draw})
        after = pushed.outlook.destination.share
        if tipped := bool(today.outlook.tipping_points) and (after < 0.5) != (before < 0.5):
            break
    moral = (
        "That is tipping: a push across the line has an effect far beyond its size."
        if tipped
        else "It does not tip: the push only moves the place where it rests."
    )
    return Step(
        "Give it a push",
        f"Suppose that something new drew more {group} {subject.people} here. Watch the curve "
        f"{'rise' if side else 'fall'}, and the dots slide along the diagonal.",
        key.replace("_", "-"),
        today.scenario.query(),
        f"Drag this slider to {draw * 100:.0f}.",
        pushed.scenario.query(),
        f"At {draw:+.0%}, if the city stood still, it would settle at {percent(after)} instead of "
        f"{percent(before)}. {moral}",
    )


def _responses(subject: _Subject) -> Step:
    today, (white, minority) = subject.under(), subject.responses
    tips = today.outlook.tipping_point is not None
    # The slider's steps are twentieths.
    response = round((white + (_MILD if tips else _STRONG)) * 20) / 20
    changed = subject.under(response_minority=response)
    point = changed.outlook.tipping_point
    found = "no tipping point" if point is None else "a tipping point"
    return Step(
        "Why places tip",
        "The push is undone. These two sliders are how strongly each group responds to the mix, "
        f"and they are {signed(abs(minority - white), 1)} apart. The wider that gap, the more the "
        "curve bends into an S.",
        "response-minority",
        today.scenario.query(),
        f"Drag this slider to {signed(response)}.",
        changed.scenario.query(),
        f"With a gap of {response - white:.0f} there is {found}. Tipping takes a gap of more "
        "than 4: it comes from the difference between the groups, and not from either alone.",
    )
