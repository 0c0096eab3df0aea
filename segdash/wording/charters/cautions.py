"""What the reader of a verdict on charters should know before repeating it."""

from collections.abc import Iterable

from segdash.models.charters import Fit
from segdash.models.charters.counterfactuals.policies import idle_levers
from segdash.scenarios.charters.outcome import MarketOutcome
from segdash.wording.schools.responses import basis_notes
from segdash.wording.urgency import Caution


def cautions(outcome: MarketOutcome) -> list[str]:
    """What a reader should know, the most particular first."""
    notes = [
        *about_the_answer(outcome),
        *outcome.fit.supply.notes,
        *outcome.fit.demand.estimates.notes,
    ]
    if outcome.opened:
        notes.append(
            "The likely range holds 80% of the chance over the new school’s unknown quality."
        )
        notes += [f"Tipping points: {note}" for note in basis_notes(outcome.tipping_basis)]
    if outcome.dataset.school_market:
        notes.append("This market is the demo city’s center, with made-up schools of its own.")
    else:
        notes.append(
            "The map may rank sites worse than a count of children would. To test it on these "
            "data, run segdash charters --holdout."
        )
    notes.append(
        "Years ahead are simulated means, not tested forecasts. Dollar figures, and the force of "
        "the money levers, rest on the assumed funding and scale of profits."
    )
    return [*notes, *outcome.fit.market.notes]


def about_the_answer(outcome: MarketOutcome) -> list[str]:
    """What to know about this answer, apart from the fit's own notes."""
    fit, scenario, opened = outcome.fit, outcome.scenario, outcome.opened
    idle = idle_levers(fit)
    notes: list[str] = [
        Caution(f"{idle[name]} So {name} does nothing.") for name in scenario.moved if name in idle
    ]
    notes += unused_assumptions(fit, scenario.assume)
    if not fit.is_stable:
        notes.append(
            Caution(
                "With this response to peers, today’s mix is unstable: any push at all moves the "
                "city to another equilibrium. Do not credit that change to a school or a lever."
            )
        )
    if not (outcome.projection.converged and (opened is None or opened.converged)):
        notes.append(
            Caution(
                "Schools’ mix did not converge to an equilibrium, so these figures are only the "
                "last step toward one. Try a smaller change, or a weaker response to peers."
            )
        )
    return notes


def unused_assumptions(fit: Fit, given: Iterable[str]) -> list[str]:
    """A note, if any of `given` had no part in the fit."""
    used = {*fit.assumed, *(term.partition(":")[0] for term in fit.assumed if "variable" in term)}
    unused = [name[:40] for name in given if name not in used]
    return [f"Not assumed, being estimated or absent here: {', '.join(unused)}."] if unused else []
