"""From a tract's scenario to its outcome, under the model that its responses name."""

from collections.abc import Iterator

from segdash.panels import Dataset
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.market_model import market_model
from segdash.scenarios.market_split import chosen_markets, nearest_year_open, year_of
from segdash.scenarios.path_tables import Paths
from segdash.scenarios.tracts.future import Future
from segdash.scenarios.tracts.history_outcome import HistoryTractOutcome
from segdash.scenarios.tracts.outcome import TractOutcome, shared_outcome
from segdash.scenarios.tracts.places import open_metros
from segdash.scenarios.tracts.scenario import TractScenario


def evaluate_tract(dataset: Dataset, scenario: TractScenario | None = None) -> TractOutcome:
    """Work out what a scenario does to one tract and its metro.

    Parameters
    ----------
    dataset : Dataset
        The data, with tracts.
    scenario : TractScenario, optional
        The tract and the changes to try. By default nothing changes.

    Returns
    -------
    TractOutcome
        The tract's tipping point, curve and path, with and without the changes.

    Examples
    --------
    >>> city = segdash.load("demo")
    >>> outcome = segdash.evaluate_tract(city, segdash.TractScenario(integration=0.5))
    >>> print(f"{outcome.baseline.tipping_point:.2f} {outcome.tipping_point:.2f}")
    0.58 0.63
    """
    scenario = scenario or TractScenario()
    dataset = scenario.regrouped(dataset)
    asked = scenario.resolved(dataset)
    kind = HistoryTractOutcome if asked.responses == HISTORY else TractOutcome
    return shared_outcome(kind, dataset.require("tracts"), asked)


def tract_paths(dataset: Dataset, scenario: TractScenario) -> Iterator[Paths]:
    """The years ahead in the scenario's market or, if it names no place, in each.

    A change at one tract is made at the one that its page would open on.
    """
    dataset = scenario.regrouped(dataset)
    scenario, panel = scenario.with_model(dataset), dataset.require("tracts")
    by_history = scenario.responses == HISTORY
    if scenario.metro or scenario.is_local or not by_history:
        first = evaluate_tract(dataset, scenario)
        yield first.paths
        if scenario.metro or scenario.unit or scenario.market:
            return
    year = year_of(panel, scenario.year)
    if not by_history:
        others = (name for name, years in open_metros(panel).items() if year in years)
        for metro in filter(first.place.name.__ne__, others):
            yield evaluate_tract(dataset, scenario.market_wide().updated(metro=metro)).paths
        return
    if scenario.unit:
        year = nearest_year_open(panel, scenario.unit, year)
    for market in chosen_markets(panel, scenario.market, scenario.unit, year):
        if not (scenario.is_local and market.name == first.paths.market):
            yield Future(market_model(market, year), scenario).paths
