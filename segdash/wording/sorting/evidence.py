"""What the flows show, in words."""

import numpy as np
import pandas as pd

from segdash.inference import Coefficient
from segdash.models.sorting import MovingCosts
from segdash.models.sorting.summary import size_notes
from segdash.scenarios.sorting.evidence import Evidence
from segdash.wording.names import group_name
from segdash.wording.numbers import counted, percent
from segdash.wording.sorting.cautions import in_page_terms
from segdash.wording.sorting.verdict import residents, titled


def headline(evidence: Evidence) -> tuple[str, str]:
    """The largest response that is beyond chance; then the sample, and what is not identified."""
    estimates, flows = evidence.estimates, evidence.flows
    nothing = "These moves do not reveal how groups respond to their neighbors."
    if estimates is None:
        return nothing, evidence.refusal
    if evidence.misfit:
        return nothing, " ".join([evidence.misfit, *size_notes(flows)])
    sample = (
        f"We compare where each group moved with the mix there, in "
        f"{counted(len(flows.units), 'place')} from {flows.years[0]} to {flows.years[-1]}."
    )
    text = in_page_terms(" ".join([sample, *size_notes(flows), *estimates.doubts]))
    if not (effects := responses(evidence)):
        return nothing, text
    clear = {pair: effect.beta for pair, effect in effects.items() if effect.distinct_from_zero}
    if not clear:
        return "No group shows a clear response to the mix of its neighbors.", text
    (group, share), beta = max(clear.items(), key=lambda each: abs(each[1]))
    who = "of them" if group == share else residents(group)
    return (
        f"When a place’s share of {residents(share)} is one point higher, {abs(beta):.2f}% "
        f"{'more' if beta > 0 else 'fewer'} {who} move in.",
        f"That is the largest clear response here. {text}",
    )


def responses(evidence: Evidence) -> dict[tuple[str, str], Coefficient]:
    """The immediate responses that are identified, by who responds and to whose share."""
    if evidence.estimates is None:
        return {}
    fit, groups = evidence.estimates.iv, evidence.flows.groups
    shares = [share for share in groups[1:] if share not in fit.unidentified]
    return {(group, share): fit[group, share] for group in groups for share in shares}


def response_name(group: str, share: str) -> str:
    return f"{titled(group)}, to the {group_name(share)[:24]} share"


def period_noun(evidence: Evidence) -> str:
    return "month" if evidence.flows.periods_a_year == 12 else "year"


def cost_finding(costs: MovingCosts) -> str:
    """The largest change from a group's first year to its last that is beyond chance, if any."""
    changes = []
    for group, values, errors in zip(costs.groups, costs.value, costs.se, strict=True):
        if len(known := np.flatnonzero(np.isfinite(values))) > 1:
            (first, last), error = values[known[[0, -1]]], np.hypot(*errors[known[[0, -1]]])
            if Coefficient(last - first, error).distinct_from_zero:
                changes.append((abs(last - first), group, "rose" if last > first else "fell"))
    if changes:
        _, group, verb = max(changes)
        return f"Moving costs {verb} most for {residents(group)}"
    if np.isnan(costs.value).all():
        return "These flows show no moving cost"
    # One odd year should not decide, and a lead within a year's error is none.
    usual, errors = (
        pd.DataFrame(each).median(axis=1).fillna(0).to_numpy() for each in (costs.value, costs.se)
    )
    second, top = np.argsort(usual)[-2:]
    steady = ", with no clear trend" if len(costs.years) > 1 else ""
    if usual[top] - usual[second] < errors[top]:
        return f"No group’s moving costs are clearly the highest{steady}"
    return f"Moving costs are highest for {residents(costs.groups[top])}{steady}"


def drift_finding(evidence: Evidence, group: str) -> str:
    subject = f"The responses of {residents(group)}"
    lines = [
        [effect.beta for effect in evidence.by_depth(group, share).values()]
        for share in evidence.flows.groups[1:]
    ]
    if (depths := max(map(len, lines))) < 2:
        return f"{subject} {'cannot be checked for drift' if depths else 'are not identified'}"
    if shares := evidence.drifting(group):
        names = " and ".join(group_name(share)[:24] for share in shares)
        return f"{subject} to the {names} share drift"
    widest = max(np.ptp(line) for line in lines if line)
    shift = f"shift by up to {widest:.2f}" if round(widest, 2) else "barely shift"
    return f"{subject} {shift}, within their margins of error"


def composition_finding(evidence: Evidence, unit: int) -> str:
    flows, changes = evidence.flows, evidence.changes[:, unit]
    name, group = flows.units.names[unit][:40], int(changes.argmax())
    first, last = map(percent, flows.shares[[0, -1], group, unit])
    if not flows.counts[[0, -1], :, unit].any(axis=1).all():
        return f"{name} was empty for a time"
    if first == last:
        return f"{name} ends with the mix that it began with"
    return (
        f"In {name}, the {group_name(flows.groups[group])[:24]} share rose from {first} to {last}"
    )
