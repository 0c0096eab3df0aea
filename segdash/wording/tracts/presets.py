"""A few ready changes to try on any tract."""

from segdash.dynamics.demand import TIPPING_GAP
from segdash.scenarios.tracts.history_outcome import HistoryTractOutcome
from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.scenarios.tracts.scenario import TractScenario
from segdash.wording.names import group_names


def presets(outcome: TractOutcome) -> dict[str, TractScenario]:
    first, second = group_names(outcome.panel)
    start = outcome.scenario.unchanged()
    white, minority = (outcome.usual_responses / 2).round(2).tolist()
    responses = {
        "Residents respond half as strongly": start.updated(
            response_white=white, response_minority=minority, meaning="change"
        )
    }
    if isinstance(outcome, HistoryTractOutcome) and outcome.basis.gap.gap < TIPPING_GAP:
        half = round(outcome.fit.preference / 2, 2)
        responses = {
            "Responses as far apart as the paper’s": start.updated(
                response_white=half, response_minority=-half
            )
        }
    return {
        "The rest of the metro is half as segregated": start.updated(integration=0.5),
        "The rest of the metro is evenly mixed": start.updated(integration=1),
        f"100 {second} households move in": start.updated(households=100),
        f"New amenities draw 30% more {first} residents": start.updated(draw_white=0.3),
        **responses,
    }
