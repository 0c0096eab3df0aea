"""Questions in plain words, each with the scenario that answers it on the loaded data."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from segdash.errors import SegdashError
from segdash.panels import Dataset
from segdash.scenarios.charters import CharterScenario
from segdash.scenarios.districts import DistrictScenario, evaluate_district
from segdash.scenarios.districts.directory import districts_of
from segdash.scenarios.links import Linked
from segdash.scenarios.moves import MovesScenario
from segdash.scenarios.nearby_units import school_of, tract_of
from segdash.scenarios.schools import Scenario, evaluate
from segdash.scenarios.schools.goals import Goal
from segdash.scenarios.schools.neighbors import like_its_district
from segdash.scenarios.sorting import SortingScenario
from segdash.scenarios.sorting.scenario import group_keys
from segdash.scenarios.tracts import TractScenario, evaluate_tract
from segdash.text import as_subject
from segdash.wording.districts.terms import district_title
from segdash.wording.names import group_names


class Question(NamedTuple):
    text: str
    path: str
    scenario: Linked
    remark: str = ""


class Asker(Linked):
    """The school or tract, and the district, that someone was looking at. Either may be unknown."""

    unit: str | None = None
    district: str | None = None


def ready_questions(dataset: Dataset, asker: Asker | None = None) -> dict[str, list[Question]]:
    """By subject. Whoever answers them leaves out those that the data cannot feed."""

    def asked(ask: Callable[[Dataset, Asker], Iterator[Question]]) -> list[Question]:
        with suppress(SegdashError):
            return list(ask(dataset, asker or Asker()))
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


def _places(dataset: Dataset, unit: str | None) -> tuple[str | None, str | None]:
    """A school and a tract: `unit` itself, and the nearest of the other kind."""
    if unit and dataset.schools and unit in dataset.schools.units.positions:
        return unit, near.unit if (near := tract_of(dataset, unit)) else None
    if unit and dataset.tracts and unit in dataset.tracts.units.positions:
        return near.unit if (near := school_of(dataset, unit)) else None, unit
    return None, None


def _district(dataset: Dataset, link: Asker) -> Iterator[Question]:
    if link.offers.districts:
        named = link.district if link.district in districts_of(dataset.require("schools")) else None
        outcome = evaluate_district(dataset, DistrictScenario(compare=link.compare, district=named))
        asking = f"How segregated is {district_title(dataset, outcome)}?"
        yield Question(asking, "/district", outcome.scenario)


def _school(dataset: Dataset, link: Asker) -> Iterator[Question]:
    unit = _places(dataset, link.unit)[0]
    outcome = evaluate(dataset, Scenario(v=link.v, compare=link.compare, unit=unit))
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
        "What if admissions kept new students within ten points of the district’s mix?",
        "/schools",
        start.updated(band=like_its_district(outcome)),
    )
    yield Question(
        "What would it take to match its district’s mix?",
        "/schools/goals",
        Goal(v=link.v, compare=link.compare, unit=start.unit, target=like_its_district(outcome)),
    )


def _tract(dataset: Dataset, link: Asker) -> Iterator[Question]:
    unit = _places(dataset, link.unit)[1]
    outcome = evaluate_tract(dataset, TractScenario(v=link.v, compare=link.compare, unit=unit))
    start, group = outcome.scenario, group_names(outcome.panel)[1]
    path = "/neighborhoods"
    yield Question(f"Where is {as_subject(outcome.name)} heading?", path, start)
    yield Question(f"What if 100 {group} households moved in?", path, start.updated(households=100))
    yield Question(
        "What if the rest of the metro were half as segregated?",
        path,
        start.updated(integration=0.5),
    )


def _city(dataset: Dataset, link: Asker) -> Iterator[Question]:
    dataset.require("schools")
    plain = Linked(v=link.v, compare=link.compare)
    yield Question("How many schools could tip?", "/city", plain)
    yield Question(
        "How strongly do families respond to a school’s mix?",
        "/estimates",
        plain,
        "The paper’s method has found far more tipping than real schools have shown.",
    )
    yield Question(
        "How far can the projections be trusted?",
        "/schools/backtest",
        Scenario(v=link.v, compare=link.compare),
    )


def _sorting(dataset: Dataset, link: Asker) -> Iterator[Question]:
    start = SortingScenario(v=link.v).resolved(dataset)
    everyone = tuple(group_keys(start.groups(dataset)))
    yield Question(
        "In the 2019 paper’s model, what if no one responded to who their neighbors are?",
        "/city/sorting",
        start.updated(blind=everyone, reading="revalue"),
    )
