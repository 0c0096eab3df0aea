"""The schools and tracts of a dataset, as the market that the charter model needs."""

from functools import lru_cache

from segdash.errors import InputError
from segdash.models.charters import Assumptions, Market, build_market
from segdash.models.charters.inputs.assembly import schools_alone
from segdash.models.charters.inputs.market import CHARTER
from segdash.models.charters.inputs.schools import sectors_of
from segdash.panels import Dataset
from segdash.scenarios.charters.description import Description


def market_data(dataset: Dataset) -> Dataset:
    """The schools and tracts that make the market: the dataset's own, but for the demo city."""
    data = dataset.school_market or dataset
    if data.schools is None or data.tracts is None:
        lacking = "schools" if data.schools is None else "tracts"
        raise InputError(
            f"{data.title} has no {lacking}. The charter model needs schools and tracts together, "
            "each with lat and lon, and a column that marks the charter schools."
        )
    return data


def market_of(dataset: Dataset, assumptions: Assumptions) -> Market:
    return _market(market_data(dataset), assumptions.of_demand().model_dump_json())


@lru_cache(maxsize=8)
def marks_charters(dataset: Dataset) -> bool:
    return dataset.schools is not None and CHARTER in sectors_of(dataset.schools)


def description_of(dataset: Dataset, assumptions: Assumptions) -> Description:
    if dataset.tracts is None and marks_charters(dataset):
        return Description(dataset, schools_alone(dataset.require("schools")))
    return Description(market_data(dataset), market_of(dataset, assumptions))


@lru_cache(maxsize=4)
def _market(data: Dataset, assumed: str) -> Market:
    assumptions = Assumptions.model_validate_json(assumed)
    return build_market(data.require("schools"), data.require("tracts"), assumptions)
