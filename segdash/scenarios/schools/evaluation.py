"""From a scenario to its outcome, under the model that its responses name."""

from dataclasses import replace

from segdash.panels import Dataset
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.market_split import market_named, open_markets
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.outcome import Outcome, shared_outcome
from segdash.scenarios.schools.scenario import Scenario


def evaluate(dataset: Dataset, scenario: Scenario | None = None) -> Outcome:
    """Work out what a scenario does to one school and its market.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    scenario : Scenario, optional
        The school and the changes to try. By default nothing changes.

    Returns
    -------
    Outcome
        The school's curve and path, with and without the changes.

    Examples
    --------
    >>> scenario = segdash.Scenario(unit="S0002", draw_white=0.3)
    >>> path = segdash.evaluate(segdash.load("demo"), scenario).school_path
    >>> print(f"{path.baseline[-1]:.2f} {path.scenario[-1]:.2f}")
    0.96 0.94
    """
    scenario = scenario or Scenario()
    dataset = scenario.regrouped(dataset)
    asked = scenario.resolved(dataset).plain()
    kind = HistoryOutcome if asked.responses == HISTORY else Outcome
    return shared_outcome(kind, asked.market_in(dataset.require("schools")), asked)


def evaluate_markets(dataset: Dataset, scenario: Scenario) -> list[Outcome]:
    """The outcome in each market, the largest first, unless the scenario names a school or market.

    A change at one school is made in the largest alone.
    """
    first = evaluate(dataset, scenario)
    if scenario.unit or scenario.market or dataset.market or not first.market.name:
        return [first]
    elsewhere = first.scenario.market_wide()
    outcomes = [first]
    for name in open_markets(first.market.file, first.year)[1:]:
        market = market_named(first.market.file, name)
        panel = market.panel
        unit = panel.units.ids[int(panel.present[panel.period(first.year)].argmax())]
        there = elsewhere.updated(unit=unit)
        outcomes.append(replace(first, panel=panel, scenario=there, within=market))
    return outcomes
