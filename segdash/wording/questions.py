"""Questions in plain words, each with the scenario that answers it on the loaded data."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from segdash.errors import SegdashError
from segdash.panels import Dataset
from segdash.panels.groups import Pair
from segdash.scenarios.charters import CharterScenario
from segdash.scenarios.districts import DistrictScenario, evaluate_district
from segdash.scenarios.links import Linked
from segdash.scenarios.moves import MovesScenario
from segdash.scenarios.schools import Scenario, evaluate
from segdash.scenarios.schools.goals import Goal
from segdash.scenarios.sorting import SortingScenario
from segdash.scenarios.sorting.scenario import group_keys
from segdash.scenarios.tracts import TractScenario, evaluate_tract
from segdash.scenarios.versions import VERSION
from segdash.wording.districts.terms import district_title
from segdash.wording.names import group_names


class Question(NamedTuple):
    text: str
    path: str
    scenario: Linked


def ready_questions(
    dataset: Dataset, version: int = VERSION, compare: Pair | None = None
) -> dict[str, list[Question]]:
    """By subject. Whoever answers them leaves out those that the data cannot feed."""

    def asked(ask: Callable[[Dataset, Linked], Iterator[Question]]) -> list[Question]:
        with suppress(SegdashError):
            return list(ask(dataset, Linked(v=version, compare=compare)))
        return []

    funding = CharterScenario(funding=1000)
    return {
        "The district": asked(_district),
        "One school": asked(_school),
        "Neighborhoods": asked(_tract),
        "The whole city": [
            *asked(_city),
            *asked(_sorting),
            Question("What if charters got $1,000 more a student?", "/charters", funding),
            Question("Did families move differently after the policy?", "/moves", MovesScenario()),
        ],
    }


def _district(dataset: Dataset, link: Linked) -> Iterator[Question]:
    if link.offers.districts:
        outcome = evaluate_district(dataset, DistrictScenario(compare=link.compare))
        asking = f"How segregated is {district_title(dataset, outcome)}?"
        yield Question(asking, "/district", outcome.scenario)


def _school(dataset: Dataset, link: Linked) -> Iterator[Question]:
    outcome = evaluate(dataset, Scenario(v=link.v, compare=link.compare))
    start, name = outcome.scenario, outcome.name
    fewer = int(outcome.outlook.share < 0.5)
    magnet = start.updated(**{("draw_white", "draw_minority")[fewer]: 0.3})
    group = group_names(outcome.panel)[fewer]
    yield Question(f"Where is {name} heading, and can it tip?", "/schools", start)
    yield Question(f"What if a magnet program drew 30% more {group} families?", "/schools", magnet)
    yield Question("Which other schools would feel that program?", "/schools/effects", magnet)
    yield Question(
        "Would two more teachers per 100 students change its course?",
        "/schools",
        start.updated(amenity={"teachers": 0.02}),
    )
    yield Question(
        "What if admissions kept new students between 40% and 60%?",
        "/schools",
        start.updated(band=(0.4, 0.6)),
    )
    yield Question(
        "What would it take to keep it mixed?",
        "/schools/goals",
        Goal(v=link.v, compare=link.compare, unit=start.unit),
    )


def _tract(dataset: Dataset, link: Linked) -> Iterator[Question]:
    outcome = evaluate_tract(dataset, TractScenario(v=link.v, compare=link.compare))
    start, group = outcome.scenario, group_names(outcome.panel)[1]
    path = "/neighborhoods"
    yield Question(f"Where is {outcome.name} heading?", path, start)
    yield Question(f"What if 100 {group} households moved in?", path, start.updated(households=100))
    yield Question(
        "What if the rest of the metro were half as segregated?",
        path,
        start.updated(integration=0.5),
    )


def _city(dataset: Dataset, link: Linked) -> Iterator[Question]:
    dataset.require("schools")
    yield Question("How many schools could tip?", "/city", link)
    yield Question("How strongly do families respond to a school’s mix?", "/estimates", link)
    yield Question(
        "How far can the projections be trusted?",
        "/schools/backtest",
        Scenario(v=link.v, compare=link.compare),
    )


def _sorting(dataset: Dataset, link: Linked) -> Iterator[Question]:
    start = SortingScenario(v=link.v).resolved(dataset)
    everyone = tuple(group_keys(start.groups(dataset)))
    yield Question(
        "What if no one responded to who their neighbors are?",
        "/city/sorting",
        start.updated(blind=everyone, reading="revalue"),
    )
