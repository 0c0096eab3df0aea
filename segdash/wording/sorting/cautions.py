"""Where a sorting outcome comes from, and what its reader should know before repeating it."""

from segdash.models.sorting.process import WhatIf, process_of
from segdash.models.sorting.published_values import CITATION, SETTING, published_rises
from segdash.models.sorting.summary import size_notes
from segdash.models.sorting.trajectory import Trajectory, at_rest
from segdash.scenarios.sorting.outcome import SortingOutcome
from segdash.wording.names import group_name
from segdash.wording.urgency import Caution, one_caution

LONG_RUN_YEARS = 200
"""How far a page looks for an equilibrium. The command line and Python look further."""


def origins(outcome: SortingOutcome) -> list[str]:
    responses = {
        "published": "Borrowed responses",
        "history": "Borrowed responses, scaled to history",
        "accumulated": "Long-run responses",
    }
    city = outcome.city
    basis = "Estimated here" if city.origin == "estimated" else "Fitted to head counts"
    return [basis, *filter(None, [responses.get(city.responses_origin)])]


def cautions(outcome: SortingOutcome) -> list[str]:
    city = outcome.city
    resting = city.origin == "calibrated" and outcome.scenario.baseline == "rest"
    flows = outcome.flows
    whose = "other places’ history" if city.scale_borrowed else "history here"
    limits = {
        Caution(
            f"The paper’s responses are scaled to {city.strength:.1%}, the most that {whose} "
            "allows. The true ones may be far weaker."
        ): city.responses_origin == "history",
        Caution("Some responses are not identified by these moves, so we take them as zero."): bool(
            city.responses.unidentified
        ),
        Caution(
            "Head counts cannot show who moves, so we assume that the mix would last."
        ): resting,
    }
    notes = [
        *map(Caution, size_notes(flows) if flows else ()),
        # The verdict itself tells of a path that runs away.
        *map(
            str if outcome.path.runs_away else Caution, path_cautions(outcome.path, outcome.what_if)
        ),
        str(outcome.long_run(LONG_RUN_YEARS)),
        *(note for note, applies in limits.items() if applies),
        city.basis,
        *city.notes,
        *(flows.provenance.notes if flows else ()),
    ]
    return one_caution(list(dict.fromkeys(map(in_page_terms, notes))))


def in_page_terms(note: str) -> str:
    """A note with the names that the page's controls give to the two kinds of response."""
    return type(note)(note.replace("accumulated", "long-run").replace("one-period", "immediate"))


def path_cautions(path: Trajectory, what_if: WhatIf) -> list[str]:
    """What someone should know before reading anything into this scenario's result."""
    changed = {*what_if.blind, *(group for group, _ in what_if.responses)}
    city = path.city
    found: list[str] = []
    if path.runs_away:
        found.append(
            Caution(
                "This path runs away: with no limit on housing, places swell to many times their "
                "size. Weaker responses may not."
            )
        )
    if changed and not what_if.revalue and at_rest(process_of(city, what_if)):
        found.append(
            Caution(
                "A city at rest stays at rest when people respond differently only to future "
                "changes. It moves if they respond differently to the starting mix too."
            )
        )
    if what_if.revalue and (groups := [g for g in city.overexplained if g in what_if.blind]):
        found.append(
            Caution(
                f"The responses of {', '.join(groups)} residents are larger than this city’s own "
                "pattern implies, so taking them out overshoots and makes a new one."
            )
        )
    return found


def how_it_works(moving_cost: float) -> list[str]:
    rises = ", ".join(f"{rise:.0%} ({group_name(g)})" for g, rise in published_rises().items())
    return [
        "Each period a household stays, or pays a moving cost and picks among all places. What it "
        "sees in a place is partly the groups’ shares there, and partly everything else.",
        f"A moving cost is whatever keeps people where they are, and not only money. Here it "
        f"lowers the log odds of choosing another place by {moving_cost:.1f}.",
        "Segregation is the dissimilarity index: how many in 100 of a group would have to move, if "
        "no one else did, to be spread like everyone else. Responses to neighbors mix taste, "
        "income and constraints.",
        f"The model is that of {CITATION}. For {SETTING}, it has segregation rising by {rises}, "
        "and by far more with no moving costs. It is a simulation, not a forecast.",
    ]
