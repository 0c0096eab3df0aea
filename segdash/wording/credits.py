"""Whose data and whose method a result rests on."""

from datetime import date

from segdash.panels import Dataset
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.links import Linked
from segdash.scenarios.responses import Modeled

METHODS = {
    "districts": "the indices of dissimilarity and of Theil, and segdash’s history model",
    "areas": "the sums of the tracts and schools within a radius of a point",
    "plans": "segdash’s rule for receivers and its history model",
    "schools": "Gregorio Caetano and Vikram Maheshri, “School Segregation and the Identification "
    "of Tipping Points”, working paper, 2012",
    "neighborhoods": "Peter Blair, “The Effect of Outside Options on Neighborhood Tipping Points”, "
    "working paper, 2016",
    "sorting": "Gregorio Caetano and Vikram Maheshri, “A Unified Empirical Framework to Study "
    "Segregation”, working paper, 2019",
    "charters": "Maria Marta Ferreyra and Grigory Kosenok, “Charter School Entry and School "
    "Choice: The Case of Washington, D.C.”, World Bank Policy Research Working Paper 7383, 2015 "
    "(equation numbers are those of its 2011 draft)",
    "moves": "the technical appendix of a study of families’ moves in Charlotte-Mecklenburg after "
    "court-ordered desegregation ended",
}
_MOST_SOURCES = 4


def data_sources(dataset: Dataset) -> list[str]:
    return list(
        dict.fromkeys(each for table in dataset.tables for each in table.provenance.sources)
    )


def data_credit(dataset: Dataset) -> str:
    """The dataset and where it came from, in a line."""
    if dataset.simulated:
        return f"{dataset.title}, a simulation of no real place"
    sources = [source for source in data_sources(dataset) if source != dataset.title]
    if len(sources) > _MOST_SOURCES:
        sources[_MOST_SOURCES:] = [f"and {len(sources) - _MOST_SOURCES} more"]
    return f"{dataset.title} ({'; '.join(sources)})" if sources else dataset.title


def method_credit(method: str, scenario: Linked) -> str:
    """A paper is not credited with what the history model says."""
    by_history = isinstance(scenario, Modeled) and scenario.responses == HISTORY
    return ("segdash’s history model, after " if by_history else "") + METHODS[method]


def citation(title: str, dataset: Dataset, method: str, link: str, day: date) -> str:
    return (
        f"“{title}” Scenario computed with segdash. Data: {data_credit(dataset)}. "
        f"Method: {method}. Retrieved {spelled_day(day)}, from {link}"
    )


def spelled_day(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"
