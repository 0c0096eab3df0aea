"""What the history model's gap says of a market, in words."""

from segdash.dynamics.demand import TIPPING_GAP
from segdash.panels.panel import RACE_GROUPS, Panel
from segdash.scenarios.backtest import own_record
from segdash.scenarios.history_basis import borrowing_note, lenders
from segdash.scenarios.market_model import MarketModel
from segdash.wording.names import capital, group_names, people, periods
from segdash.wording.numbers import counted, signed

VERDICT_YEARS = {"schools": 5, "tracts": 10}
"""How far ahead a ranking of many units looks: as far as the baseline has tested well."""
GAP_DOUBT = "A gap’s 90% interval holds only as far as its method’s assumptions do."


def losing_caution(model: MarketModel) -> str:
    """For beside a headline, where the projection does not beat no change on the market's past."""
    test = own_record(model)
    if test is None or test.missed < test.missed_by_no_change:
        return ""
    return (
        f"Here the projection did no better than assuming no change in the mix: from {test.origin} "
        f"to {model.year} it missed a {model.market.panel.noun}’s share by {test.missed * 100:.1f} "
        f"points, against {test.missed_by_no_change * 100:.1f}."
    )


def own_record_note(model: MarketModel) -> str:
    """How the projection did on the market's past, wherever `losing_caution` has nothing to say."""
    if model.is_flat or losing_caution(model):
        return ""
    if (test := own_record(model)) is None:
        return "These data have too short a past to test the projection against assuming no change."
    return (
        f"Run here from {test.origin} to {model.year}, the projection missed a "
        f"{model.market.panel.noun}’s share by {test.missed * 100:.1f} points on average. Assuming "
        f"no change missed by {test.missed_by_no_change * 100:.1f}."
    )


def too_few(model: MarketModel) -> str:
    """Why the gap is borrowed, and what the records that it is borrowed from show."""
    kind, constants = model.market.panel.kind, model.constants
    clearly = f"{constants.tipping or 'none'} clearly {'do' if constants.tipping > 1 else 'does'}"
    elsewhere = f"of {lenders(constants, kind)}, {clearly}"
    if not constants.tested:
        elsewhere = "we have not studied these two groups anywhere else"
    elif kind == "tracts" and constants.pair == RACE_GROUPS:
        elsewhere = f"{lenders(constants, kind)} show no sign of it"
    return f"{_shortage(model)} to tell whether {kind} here tip; {elsewhere}."


def _shortage(model: MarketModel) -> str:
    gap, kind = model.gap, model.market.panel.kind
    verb = "is" if gap.periods == 1 else "are"
    return {
        "years": f"{capital(periods(gap.periods, kind))} {verb} too few",
        "units": f"There are too few mixed {kind}",
        "mixed": f"There are too few mixed {kind}",
        "noise": "These data are too noisy",
    }[gap.shortage]


def gap_words(panel: Panel, gap: float, low90: float, high90: float, counted_in: str) -> str:
    """What a gap between the groups' responses means, with its unit."""
    first, second = group_names(panel)
    return (
        f"When a {panel.noun}’s {second} share rises by one point, the ratio of {second} to "
        f"{first} {counted_in} {'falls' if gap < 0 else 'rises'} by about {abs(gap):.1f}%. That is "
        f"a gap of {signed(gap, 1)}% per point, with a 90% interval of {signed(low90, 1)}% to "
        f"{signed(high90, 1)}%."
    )


def gap_size(low90: float, high90: float) -> str:
    """How a gap with this interval stands to the least at which tipping is possible."""
    if high90 < TIPPING_GAP:
        return "too small"
    return "large enough" if low90 > TIPPING_GAP else "possibly large enough"


def gap_basis(model: MarketModel) -> str:
    gap, panel = model.gap, model.market.panel
    if gap.borrowed:
        return f"{too_few(model)} {borrowing_note(gap, panel.kind)}"
    return (
        f"The gap is fitted to how the shares of {counted(gap.units, panel.noun)} moved over "
        f"{periods(gap.periods, panel.kind)}, assuming that {gap.turnover:.0%} of "
        f"{people(panel.kind)} are new each year."
    )


def gap_finding(model: MarketModel) -> tuple[str, str]:
    """A heading on whether the market's units tip, and the paragraph under it."""
    gap, panel = model.gap, model.market.panel
    meaning = (
        f"A {panel.noun} tips when a small change in its mix feeds on itself, which takes groups "
        "that respond very differently to that mix. "
    )
    if gap.borrowed:
        return too_few(model), meaning + borrowing_note(gap, panel.kind)
    where = f"in the {model.market.name} market" if model.market.name else "here"
    found = "do not tip" if gap.high90 < TIPPING_GAP else "may or may not tip"
    found = "can tip" if gap.low90 > TIPPING_GAP else found
    return (
        f"By their own history, {panel.kind} {where} {found}.",
        f"{meaning}The gap between their responses is {signed(gap.gap, 1)}% per point of share, "
        f"with a 90% interval of {signed(gap.low90, 1)}% to {signed(gap.high90, 1)}%, and tipping "
        f"takes more than {TIPPING_GAP}%. {gap_basis(model)}",
    )
