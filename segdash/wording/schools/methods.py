"""Local history and the 2012 paper's method, compared in words."""

from segdash.models.history import Gap
from segdash.models.schools import Estimates
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS
from segdash.wording.history import gap_size
from segdash.wording.numbers import signed


def papers_gap(estimates: Estimates | None) -> tuple[float, float, float] | None:
    """The gap and the ends of its 90% interval, if the method gives one that can be trusted."""
    if not estimates or estimates.weak_instrument or estimates.iv.form.name != "linear":
        return None
    gap = estimates.gap
    return gap.beta, *gap.interval(0.9)


def methods_finding(history: Gap, estimates: Estimates | None) -> str:
    """One sentence on what each method finds."""
    size, value = gap_size(history.low90, history.high90), f"{signed(history.gap, 1)}% per point"
    link, ours = "and", f"finds the gap in families’ responses {size} to tip schools ({value})"
    if gap := papers_gap(estimates):
        their_size = gap_size(*gap[1:])
        theirs = (
            f"finds the gap in families’ responses {their_size} to tip schools "
            f"({signed(gap[0], 1)}% per point)"
        )
        link, ours = "but", f"finds it {size} ({value})"
        if size == their_size:
            link, ours = "and", f"agrees ({value})"
    elif estimates and not estimates.weak_instrument:
        fit = estimates.iv
        clear = [each.distinct_from_zero for term in fit.form.terms for each in fit.effects(term)]
        theirs = f"finds a clear response to a school’s mix in {sum(clear)} of {len(clear)} cases"
    else:
        theirs = "has too little to go on here"
    if history.borrowed:
        link, ours = "and", "is too thin to measure the gap"
    return f"The 2012 paper’s method {theirs}, {link} local history {ours}."


def why_methods_differ(panel: Panel) -> str:
    text = (
        "History, which the other pages use, asks whether a chance change in one school’s mix "
        "grows or fades. The paper’s method follows the shift in mix that all schools shared, so "
        "it can mistake other slow changes for families’ response, and it varies with its first "
        "year."
    )
    if panel.groups == RACE_GROUPS:
        text += " It has found far more tipping than real schools have shown."
    return text
