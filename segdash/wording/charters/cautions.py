"""What the reader of a verdict on charters should know before repeating it."""

from collections.abc import Iterable

from segdash.dynamics.demand import TIPPING_GAP
from segdash.models.charters import Fit
from segdash.models.charters.counterfactuals.policies import idle_levers
from segdash.scenarios.charters.outcome import MarketOutcome
from segdash.scenarios.charters.scenario import CharterScenario
from segdash.scenarios.history_basis import HistoryBasis
from segdash.wording.numbers import signed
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
        notes += tipping_notes(outcome)
    if outcome.dataset.school_market:
        notes.append("This market is the demo city’s center, with made-up schools of its own.")
    else:
        notes.append(
            "The map has been tested in one county only. To set it against a count of children on "
            "these data, run segdash charters --holdout."
        )
    notes.append(
        "Years ahead are simulated means, not tested forecasts. Dollar figures, and the force of "
        "the money levers, rest on the assumed funding and scale of profits."
    )
    return [*notes, *outcome.fit.market.notes]


def tipping_notes(outcome: MarketOutcome) -> list[str]:
    basis = outcome.tipping_basis
    notes = basis_notes(basis)
    if isinstance(basis, HistoryBasis):
        notes.insert(
            0,
            f"By the history model, the gap between the groups’ responses is "
            f"{signed(basis.gap.gap, 1)}. A school can have a tipping point only if it is over "
            f"{TIPPING_GAP}.",
        )
    return [f"Tipping points: {note}" for note in notes]


def outdated(fit: Fit, scenario: CharterScenario) -> list[str]:
    """A caution, if a fit that release 0.1 stored is standing in for today's."""
    note = Caution(
        "This estimate was stored by an earlier version, whose distance term and map of entry were "
        "biased. Make it again under “How families choose schools”, or with segdash charters."
    )
    return [note] if fit.assumptions.released > scenario.assumptions.released else []


def about_the_answer(outcome: MarketOutcome) -> list[str]:
    """What to know about this answer, apart from the fit's own notes."""
    fit, scenario, opened = outcome.fit, outcome.scenario, outcome.opened
    idle = idle_levers(fit)
    notes: list[str] = [
        Caution(f"{idle[name]} So {name} does nothing.") for name in scenario.moved if name in idle
    ]
    notes += outdated(fit, scenario) + unused_assumptions(fit, scenario.assume)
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
