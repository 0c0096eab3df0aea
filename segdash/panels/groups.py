"""The choice of the two groups that a panel compares."""

from contextlib import suppress
from dataclasses import fields, replace
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from segdash.arrays import Counts
from segdash.errors import InputError
from segdash.panels.dataset import Dataset
from segdash.panels.panel import RACE_GROUPS, Panel

Pair: TypeAlias = tuple[str, str]

PAIRS: tuple[Pair, ...] = (
    RACE_GROUPS,
    *((first, race) for first in ("white", "other") for race in ("black", "hispanic", "asian")),
    ("white+asian", "black+hispanic"),
    ("other", "low_income"),
)
"""Those that a menu offers. The share is the second group's."""

_WITHOUT_ASIAN = ("white", "black+hispanic"), ("other", "black+hispanic")
_PEOPLE = ("white", "minority", "black", "hispanic", "asian", "low_income")
_ROUNDING = 0.5


def read_pair(text: Any) -> Any:
    """The two names in "white,black+hispanic". A link that was typed turns "+" into a space."""
    if not isinstance(text, str):
        return text
    names = text.lower().replace("-", "_").replace("+", " ").split(",")
    if len(names) != 2:
        raise ValueError("give two, as in white,black or other,low_income")
    return tuple("+".join(name.split()) for name in names)


@lru_cache(maxsize=16)
def pairs_of(panel: Panel) -> tuple[Pair, ...]:
    """The pairs that the panel counts someone of each group of, and always its own."""
    known = known_groups(panel)
    allowed = [pair for pair in PAIRS if pair == panel.groups or _has_both(panel, known, pair)]
    if ("white+asian", "black+hispanic") not in allowed:
        joined = [pair for pair in _WITHOUT_ASIAN if _has_both(panel, known, pair)]
        counts = [_counts(pair, known, panel.everyone) for pair in joined]
        if len(joined) == 2 and not (np.abs(counts[0] - counts[1]) > _ROUNDING).any():
            joined.pop()
        allowed = sorted([*allowed, *joined], key=lambda pair: "low_income" in pair)
    return tuple(dict.fromkeys([*allowed, panel.groups]))


def uncounted(panel: Panel, groups: Pair) -> str:
    """Such as "Asian students", if the groups name anyone whom the panel has no count of."""
    known = {"other", *known_groups(panel)}
    for part in "+".join(groups).split("+"):
        if part in _PEOPLE and part not in known:
            name = (
                part.capitalize()
                if part in ("black", "hispanic", "asian")
                else part.replace("_", "-")
            )
            return f"{name} {'students' if panel.kind == 'schools' else 'residents'}"
    return ""


@lru_cache(maxsize=2 * len(PAIRS))
def compared(dataset: Dataset, groups: Pair) -> Dataset:
    """The dataset with these groups, in each panel that counts them: tracts seldom give incomes.

    It is the same object each time, so its panels can key caches.
    """
    panels: dict[str, Any] = {}
    for panel in dataset.panels:
        with suppress(InputError):
            panels[panel.kind] = inhabited(regroup(panel, groups))
    if tuple(panels.values()) == dataset.panels:
        return dataset
    # Reading a field itself would make a table that is made on demand.
    given = {field.name: vars(dataset)[field.name] for field in fields(dataset)}
    given |= {**panels, "stored": dataset, "compare": groups}
    return Dataset(**given)


def inhabited(panel: Panel) -> Panel:
    """The panel without the years in which nobody is counted."""
    years = np.asarray(panel.present.any(axis=1))
    if not years.any():
        raise InputError(f"None of the chosen {panel.kind} has anyone in it. Choose more widely.")
    return panel if years.all() else panel.select(years=years)


def regroup(panel: Panel, groups: Pair) -> Panel:
    """Compare two other groups. Each is a name, names joined by "+", or "other" for the rest.

    The counts that are set aside stay in `extras`, so that the choice can be made again.
    """
    if groups == panel.groups:
        return panel
    everyone = panel.everyone
    known = known_groups(panel)
    _check(groups, known, panel)
    counts = _counts(groups, known, everyone)

    notes = [f"Comparing {groups[0]} with {groups[1]}: the share is that of {groups[1]}."]
    if lost := int((np.isnan(counts[:, 0]) & (everyone > 0)).sum()):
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


def _counts(groups: Pair, known: dict[str, Counts], everyone: Counts) -> Counts:
    named = {
        group: np.sum([known[part] for part in group.split("+")], axis=0)
        for group in groups
        if group != "other"
    }
    rest = everyone - np.sum(list(named.values()), axis=0)
    counts = np.stack([named.get(group, np.maximum(rest, 0)) for group in groups], axis=1)
    unknown = np.isnan(counts).any(axis=1) | (rest < -_ROUNDING)
    return np.where(unknown[:, None], np.nan, counts)


def _has_both(panel: Panel, known: dict[str, Counts], groups: Pair) -> bool:
    if set("+".join(groups).split("+")) - {"other", *known}:
        return False
    return bool((_counts(groups, known, panel.everyone) > 0).any(axis=(0, 2)).all())


def known_groups(panel: Panel) -> dict[str, Counts]:
    """Each race and income group that the panel counts, [year, unit]."""
    everyone = panel.everyone
    held = {**panel.extras, **dict(zip(panel.groups, panel.counts.swapaxes(0, 1), strict=True))}
    if "white" in held:
        held.setdefault("minority", everyone - held["white"])
    elif "minority" in held:
        held["white"] = everyone - held["minority"]
    if "lunch" in panel.amenities:
        held.setdefault("low_income", panel.amenities["lunch"] * everyone)
    return {key: held[key] for key in _PEOPLE if key in held}


def _check(groups: Pair, known: dict[str, Counts], panel: Panel) -> None:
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
