"""From a scenario's settings to the metro that the two models see."""

from dataclasses import replace

import numpy as np

from segdash.dynamics import City, Demand, floored
from segdash.models.tracts import ExitFunction, MetroFit
from segdash.models.tracts.metro import integrate
from segdash.scenarios.tracts.scenario import TractScenario


def changed_exits(fit: MetroFit, tract: int | None, scenario: TractScenario) -> ExitFunction:
    """Each tract keeps its own residents, while those it is compared with are integrated.

    A draw of white residents raises the chosen tract's value to them by its log.
    """
    if not (scenario.integration or scenario.draw_white):
        return fit.exits
    draws = np.where(np.arange(len(fit.metro)) == tract, 1 + scenario.draw_white, 1)
    options = fit.metro.integrated(scenario.integration).residents
    return ExitFunction(fit.metro.residents * draws, options * draws, fit.weights)


def integrated_around(city: City, unit: int, extent: float) -> City:
    """Every tract but one, moved toward the metro's mix at this census and the one before."""
    if not extent:
        return city
    others = np.arange(len(city)) != unit
    earlier = city.earlier_shares
    mean = np.average(earlier, weights=city.counts.sum(axis=0))
    return replace(
        city,
        counts=np.where(others, integrate(city.counts, extent), city.counts),
        earlier_shares=earlier + others * extent * (mean - earlier),
    )


def placed(city: City, demand: Demand, unit: int, arrivals: float) -> tuple[City, Demand]:
    """The city with minority residents added to a tract, which is no more attractive for it."""
    if not arrivals:
        return city, demand
    counts = city.counts.copy()
    counts[1, unit] += arrivals
    # The dynamics read a tract's attraction from its counts, so the gain is taken out again.
    shifts = demand.shifts + np.log(floored(city.counts) / floored(counts))
    return replace(city, counts=counts), replace(demand, shifts=shifts)
