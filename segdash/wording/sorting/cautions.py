"""Where a sorting outcome comes from, and what its reader should know before repeating it."""

from segdash.models import sorting
from segdash.models.sorting.published_values import CITATION, SETTING, published_rises
from segdash.scenarios.sorting.outcome import SortingOutcome
from segdash.wording.names import group_name

LONG_RUN_YEARS = 200
"""How far a page looks for an equilibrium. The command line and Python look further."""


def origins(outcome: SortingOutcome) -> list[str]:
    responses = {"published": "Borrowed responses", "accumulated": "Accumulated responses"}
    city = outcome.city
    basis = "Estimated here" if city.origin == "estimated" else "Calibrated"
    return [basis, *filter(None, [responses.get(city.responses_origin)])]


def cautions(outcome: SortingOutcome) -> list[str]:
    city = outcome.city
    resting = city.origin == "calibrated" and outcome.scenario.baseline == "rest"
    limits = {
        "Counts show no moves, so the baseline is flat by construction.": resting,
        "One-period responses understate the truth if unobserved amenities persist; the "
        "headline uses the accumulated ones.": outcome.drivers.accumulated,
    }
    return [
        *sorting.cautions(outcome.path, outcome.what_if),
        str(outcome.long_run(LONG_RUN_YEARS)),
        *(note for note, applies in limits.items() if applies),
        city.basis,
        *city.notes,
    ]


def how_it_works() -> list[str]:
    rises = ", ".join(f"{rise:.0%} ({group_name(g)})" for g, rise in published_rises().items())
    return [
        "Each period a household stays, or pays a moving cost and picks among all places. What it "
        "sees in a place is partly the groups’ shares there, and partly everything else.",
        "Dissimilarity is the part of a group that would have to move to be spread like everyone "
        "else. A race-blind group has no response to any share. Responses mix taste, income and "
        "constraints.",
        f"The model is that of {CITATION}. For {SETTING}, it has dissimilarity rising by {rises}, "
        "and by far more with no moving costs. It is a simulation, not a forecast.",
    ]
