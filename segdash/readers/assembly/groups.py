"""The choice of the two groups that a panel compares."""

from dataclasses import replace

import numpy as np

from segdash.arrays import Counts
from segdash.errors import InputError
from segdash.panels.panel import RACE_GROUPS, Panel

_PEOPLE = ("white", "minority", "black", "hispanic", "asian", "low_income")
_ROUNDING = 0.5


def regroup(panel: Panel, groups: tuple[str, str]) -> Panel:
    """Compare two other groups. Each is a name, names joined by "+", or "other" for the rest.

    The counts that are set aside stay in `extras`, so that the choice can be made again.
    """
    if groups == panel.groups:
        return panel
    everyone = panel.everyone
    known = _known_groups(panel, everyone)
    _check(groups, known, panel)
    named = {
        group: np.sum([known[part] for part in group.split("+")], axis=0)
        for group in groups
        if group != "other"
    }
    rest = everyone - np.sum(list(named.values()), axis=0)
    counts = np.stack([named.get(group, np.maximum(rest, 0)) for group in groups], axis=1)
    impossible = rest < -_ROUNDING
    unknown = np.isnan(counts).any(axis=1) | impossible
    counts = np.where(unknown[:, None], np.nan, counts)

    notes = [f"Comparing {groups[0]} with {groups[1]}: the share is that of {groups[1]}."]
    if lost := int((unknown & (everyone > 0)).sum()):
        notes.append(f"{lost:,} {panel.noun}-years have no usable count of these groups.")
    extras = {**panel.extras, **known, "everyone": everyone}
    spent = (*groups, "minority", *(["everyone"] if groups == RACE_GROUPS else []))
    # With families split by income, the lunch share is the share itself and no amenity.
    dropped = "lunch" if "low_income" in groups else None
    return replace(
        panel,
        counts=counts,
        groups=groups,
        extras={key: values for key, values in extras.items() if key not in spent},
        amenities={key: values for key, values in panel.amenities.items() if key != dropped},
        provenance=replace(panel.provenance, notes=(*panel.provenance.notes, *notes)),
    )


def _known_groups(panel: Panel, everyone: Counts) -> dict[str, Counts]:
    held = {**panel.extras, **dict(zip(panel.groups, panel.counts.swapaxes(0, 1), strict=True))}
    if "white" in held:
        held.setdefault("minority", everyone - held["white"])
    elif "minority" in held:
        held["white"] = everyone - held["minority"]
    if "lunch" in panel.amenities:
        held.setdefault("low_income", panel.amenities["lunch"] * everyone)
    return {key: held[key] for key in _PEOPLE if key in held}


def _check(groups: tuple[str, str], known: dict[str, Counts], panel: Panel) -> None:
    parts = [part for group in groups if group != "other" for part in group.split("+")]
    if missing := [part for part in parts if part not in known]:
        raise InputError(
            f'The {panel.kind} have no count of "{missing[0]}". '
            f"Give --groups two of: {', '.join(known)}, other."
        )
    within_minority = "minority" in parts and set(parts) - set(RACE_GROUPS)
    across_races = "low_income" in parts and len(parts) > 1
    if not parts or len(set(parts)) < len(parts) or within_minority or across_races:
        raise InputError(
            f"The groups {groups[0]} and {groups[1]} overlap. Choose two that share nobody, "
            "as in --groups white,black or --groups other,low_income."
        )
