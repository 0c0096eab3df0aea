"""From whatever a dataset has, to a city that can be simulated."""

from dataclasses import replace
from typing import Literal, TypeAlias

from segdash.errors import EstimationError, InputError
from segdash.models.sorting.calibration import MOVE_RATE, calibrated_city
from segdash.models.sorting.city import ResponsesOrigin, SortingCity, estimated_city
from segdash.models.sorting.estimation import estimate_sorting
from segdash.models.sorting.published_values import published_responses
from segdash.panels import Dataset, Flows

Source: TypeAlias = Literal["flows", "tracts", "schools"]


def sources(dataset: Dataset) -> list[Source]:
    """What the dataset could be simulated from, best first."""
    kinds: tuple[Source, ...] = ("flows", "tracts", "schools")
    return [kind for kind in kinds if getattr(dataset, kind) is not None]


def sorting_city(
    dataset: Dataset,
    source: Source | None = None,
    *,
    responses: ResponsesOrigin | None = None,
    lags: int | None = None,
    move_rate: float | None = None,
    trend: bool = False,
    screened: bool = True,
) -> SortingCity:
    """Estimated from flows if there are any, or else calibrated to counts.

    By default flows give their own responses; the published ones stand in, with a note, where
    those cannot be estimated or their instruments are weak. Estimates that are not `screened` are
    used even where they are not identified.
    """
    available = sources(dataset)
    if not available or (source and source not in available):
        raise InputError(
            f"{dataset.title} has no {source or 'flows, tracts or schools'}. Load a file with the "
            "columns id, period, group, count, inflow and stayers, or id, year, total and white."
        )
    source = source or available[0]
    if source != "flows":
        if lags is not None or responses not in (None, "published"):
            raise InputError(
                f"Responses are estimated from flows, and not from {source}. Give a file of flows "
                "(id, period, group, count, inflow, stayers). Or leave out --lags and --responses."
            )
        rate = MOVE_RATE if move_rate is None else move_rate
        return calibrated_city(dataset.require(source), move_rate=rate, trend=trend)
    if move_rate is not None or trend:
        raise InputError(
            "Flows show their own move rate and trend. Leave out --move-rate and --trend, or "
            "simulate --from tracts or schools."
        )
    assert dataset.flows is not None
    return _from_flows(dataset.flows, responses, lags, screened)


def _from_flows(
    flows: Flows, wanted: ResponsesOrigin | None, lags: int | None, screened: bool
) -> SortingCity:
    published = published_responses(flows.groups)
    notes: tuple[str, ...] = ()
    if wanted != "published":
        try:
            estimates = replace(estimate_sorting(flows, lags), screened=screened)
        except EstimationError as error:
            if wanted or lags or published is None:
                raise
            notes = (str(error),)
        else:
            notes = estimates.notes
            responses = estimates.accumulated if wanted == "accumulated" else estimates.iv
            if wanted == "accumulated" and responses.unidentified:
                why = estimates.doubts or ("Places’ appeal here never settles after a change.",)
                raise EstimationError(f"{why[0]} Use the immediate, one-period estimates.")
            if wanted or published is None or not estimates.weak_instrument:
                if responses.unidentified:
                    notes += ("A response that is not identified is simulated as none at all.",)
                city = estimated_city(flows, responses)
                return replace(city, responses_origin=wanted or "estimated", notes=notes)
    if published is None:
        raise InputError(
            f"There are no published responses for the groups {', '.join(flows.groups)}. They are "
            "for white, Black, Hispanic and Asian residents: use the estimated ones."
        )
    return replace(estimated_city(flows, published), responses_origin="published", notes=notes)
