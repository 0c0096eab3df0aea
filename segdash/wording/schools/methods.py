"""Local history and the 2012 paper's method, compared in words."""

from segdash.models.schools import Estimates
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.market_model import MarketModel
from segdash.scenarios.schools.prevalence import schools_that_tip
from segdash.wording.history import gap_size
from segdash.wording.numbers import counted

_STRENGTH = {
    "too small": "respond too weakly",
    "possibly large enough": "may respond strongly enough",
    "large enough": "respond strongly enough",
}


def papers_gap(estimates: Estimates | None) -> tuple[float, float, float] | None:
    """The gap and the ends of its 90% interval, if the method gives one that can be trusted."""
    if not estimates or estimates.weak_instrument or estimates.iv.form.name != "linear":
        return None
    gap = estimates.gap
    return gap.beta, *gap.interval(0.9)


def methods_finding(model: MarketModel, estimates: Estimates | None) -> str:
    """One sentence on what each method finds."""
    gap, market = model.gap, model.market
    size, where = gap_size(gap.low90, gap.high90), f"in {market.name}" if market.name else "here"
    ours = f"says that families {_STRENGTH[size]} for schools {where} to tip"
    if gap.borrowed:
        ours = "is too thin to show how families respond"
    link, theirs = "and", "has too little to go on"
    if estimates and not estimates.weak_instrument and len(estimates.iv.groups) == 3:
        effects = zip(*map(estimates.iv.effects, estimates.iv.form.terms), strict=True)
        clear = sum(any(each.distinct_from_zero for each in group) for group in effects)
        theirs = (
            f"finds a response in {('none of the', 'one of', 'two of', 'all')[clear]} three groups"
        )
    elif estimates and not estimates.weak_instrument:
        count, schools = schools_that_tip(market.file, model.year, estimates.iv)
        some = f"{count:,} of" if count else "none of the"
        whose = " in these data" if market.name else ""
        theirs = f"estimates that {some} {counted(schools, 'school')}{whose} can tip"
        theirs += f" if it starts from {estimates.base_year}"
        if bool(count) == (gap.borrowed or size == "too small"):
            link = "but"
    return f"Local history {ours}, {link} the 2012 paper’s method {theirs}."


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
