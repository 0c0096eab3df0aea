"""What a set of estimates means, in plain words."""

import re

from segdash.dynamics import tipping_range
from segdash.inference import WEAK_F, Coefficient
from segdash.models.schools import Estimates, Fit
from segdash.models.schools.basis import Basis
from segdash.panels import Panel
from segdash.wording.names import group_name, group_names, three_group_name
from segdash.wording.numbers import signed
from segdash.wording.urgency import Caution

_UNCLEAR = (
    r"These data cannot show how families respond by the paper’s method: its signal is \1, and it "
    r"needs \2."
)


def basis_notes(basis: Basis) -> list[str]:
    """For a page: why a refit failed is left to the Estimates page, which has the terms for it."""
    if basis.origin != "published" or not basis.caution:
        return list(basis.notes)
    plainly = re.sub(
        r"The instrument is weak here \(first-stage F = (\S+), under (\d+)\).*?trusted\.",
        _UNCLEAR,
        basis.caution,
    )
    return [Caution(f"{plainly} The paper’s own are borrowed."), *basis.notes[1:]]


def headline(panel: Panel, estimates: Estimates) -> str:
    if estimates.weak_instrument:
        return "These data cannot show how families respond: the method has too little to go on."
    if estimates.iv.form.name != "linear":
        return _largest_response(panel, estimates.iv)
    white, minority = (estimates.iv[group].beta for group in panel.groups)
    how = "differently enough" if tipping_range(minority - white) else "too much alike"
    return f"The two groups respond to a school’s mix {how} for schools to tip."


def _largest_response(panel: Panel, fit: Fit) -> str:
    """For a form with several terms, and so no single gap."""
    three, sizes = len(fit.groups) == 3, abs(fit.beta[:, : len(fit.form.terms)])
    group, term = divmod(int(sizes.argmax()), sizes.shape[1])
    names = list(map(three_group_name, fit.groups)) if three else group_names(panel)
    first, *knots = fit.terms[term].split("_")
    span = "% to ".join(knots)
    share = f"{group_name(first)} share" if three else f"{names[1]} share, within {span}%,"
    said = _response(names[group], share, fit.effects(fit.terms[term])[group])
    return f"{said} It is the largest of the {sizes.size} responses."


def meaning(panel: Panel, estimates: Estimates) -> list[str]:
    lines: list[str] = []
    if estimates.weak_instrument:
        sets = estimates.anderson_rubin()
        lines += [
            f"The {name} response could be {sets[group]}."
            for name, group in zip(group_names(panel), sets, strict=False)
        ]
        return [*lines, "The paper’s model therefore borrows the published responses."]
    if estimates.iv.form.name == "linear":
        effects = estimates.iv.effects("share")
        names = group_names(panel)
        lines = [_response(names[at], f"{names[1]} share", effects[at]) for at in (0, 1)]
    return [
        *lines,
        "A response mixes taste, income and constraints. It does not say what families prefer.",
    ]


def _response(group: str, share: str, effect: Coefficient) -> str:
    low, high = effect.interval()
    uncertainty = (
        "" if effect.distinct_from_zero else " That cannot be told from no response at all."
    )
    return (
        f"When a school’s {share} rises by one point, about {abs(effect.beta):.1f}% "
        f"{'more' if effect.beta > 0 else 'fewer'} {group} students enroll the next year (95% "
        f"interval: {signed(low, 1)}% to {signed(high, 1)}%).{uncertainty}"
    )


def about_the_instrument(estimates: Estimates) -> str:
    strength = "under" if estimates.weak_instrument else "above"
    return (
        "Ordinary least squares confuses the response with whatever else changed at a school. "
        "Two-stage least squares uses only the part of its mix that the change in all schools "
        f"together would bring, given its students in {estimates.base_year}. The strength of that "
        f"signal, the first-stage F, is {estimates.first_stage_f:,.2f}, "
        f"{strength} the {WEAK_F:.0f} that it needs."
    )
