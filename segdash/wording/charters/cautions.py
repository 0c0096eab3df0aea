"""What the reader of a verdict on charters should know before repeating it."""

from collections.abc import Iterable

from segdash.dynamics.demand import TIPPING_GAP
from segdash.models.charters import Fit
from segdash.models.charters.counterfactuals.policies import idle_levers
from segdash.scenarios.charters.outcome import MarketOutcome
from segdash.scenarios.charters.scenario import CharterScenario
from segdash.scenarios.history_basis import HistoryBasis
from segdash.wording.charters.terms import describe
from segdash.wording.charters.verdict import chief_assumption, unsupported
from segdash.wording.numbers import signed
from segdash.wording.schools.responses import basis_notes
from segdash.wording.urgency import Caution, one_caution


def cautions(outcome: MarketOutcome) -> list[str]:
    """What a reader should know, the most particular first."""
    assumed = "" if unsupported(outcome) else chief_assumption(outcome)
    notes = [
        *about_the_answer(outcome),
        *([Caution(assumed)] if assumed else []),
        *outcome.fit.supply.notes,
        *outcome.fit.demand.estimates.notes,
    ]
    if outcome.opened:
        notes.append("A new school’s quality is unknown. The likely range covers 8 cases in 10.")
        notes += tipping_notes(outcome)
    if outcome.dataset.school_market:
        notes.append("This page covers the demo city’s center, with made-up schools of its own.")
    else:
        notes.append("The map of likely sites has been tested in only one county.")
    notes.append(
        "The years ahead are simulated, and have not been tested as forecasts. Dollar figures, and "
        "the effects of money, depend on what we assume about charters’ funding and profits. "
        "Shares are of all children, so they are a little below shares of the students enrolled."
    )
    return one_caution([*notes, *outcome.fit.market.notes])


def tipping_notes(outcome: MarketOutcome) -> list[str]:
    basis = outcome.tipping_basis
    notes = basis_notes(basis)
    if isinstance(basis, HistoryBasis):
        notes.insert(
            0,
            f"By the history model, the gap between the groups’ responses is "
            f"{signed(basis.gap.gap, 1)} in log odds. A school can have a tipping point only if "
            f"that gap is over {TIPPING_GAP}.",
        )
    return [f"Tipping points: {note}" for note in notes]


def outdated(fit: Fit, scenario: CharterScenario) -> list[str]:
    """A caution, if a fit that release 0.1 stored is standing in for today's."""
    note = Caution(
        "This estimate was stored by an earlier version, whose effect of distance and map of sites "
        "were biased. Estimate the model again under “How families choose schools”."
    )
    return [note] if fit.assumptions.released > scenario.assumptions.released else []


def about_the_answer(outcome: MarketOutcome) -> list[str]:
    """What to know about this answer, apart from the fit's own notes."""
    fit, scenario, opened = outcome.fit, outcome.scenario, outcome.opened
    idle = idle_levers(fit)
    notes: list[str] = [
        Caution(f"{idle[name]} So that change does nothing.")
        for name in scenario.moved
        if name in idle
    ]
    notes += outdated(fit, scenario) + unused_assumptions(fit, scenario.assume)
    if not fit.is_stable:
        notes.append(
            Caution(
                "Families respond so strongly to schools’ mix here that any push at all leads to a "
                "very different mix. Do not credit that difference to your changes."
            )
        )
    if not (outcome.projection.converged and (opened is None or opened.converged)):
        notes.append(
            Caution(
                "The model did not converge on a steady mix of students, so these figures are "
                "rough. Try a smaller change, or assume a weaker response to one’s own race."
            )
        )
    return notes


def unused_assumptions(fit: Fit, given: Iterable[str]) -> list[str]:
    """A note, if any of `given` had no part in the fit."""
    used = {*fit.assumed, *(term.partition(":")[0] for term in fit.assumed if "variable" in term)}
    unused = "; ".join(describe(name[:40]) for name in given if name not in used)
    return [f"These data have no use for your assumption about: {unused}."] if unused else []
