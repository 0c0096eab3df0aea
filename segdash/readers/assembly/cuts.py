"""Cuts a dataset to one place, and chooses the groups that it compares."""

import difflib
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from segdash.arrays import Mask
from segdash.counties import bare_county, counties_of, county_codes, county_title
from segdash.errors import InputError
from segdash.panels.dataset import Dataset
from segdash.panels.groups import inhabited, regroup
from segdash.panels.labels import SCHOOL_LEVELS, school_level
from segdash.panels.panel import Panel
from segdash.readers.options import ReadOptions
from segdash.readers.report import AmbiguityError
from segdash.text import plain

_CUTS = ("county", "metro", "district", "level")


def select(dataset: Dataset, options: ReadOptions) -> Dataset:
    """Apply the cut, market and groups in `options`. With none, this is `dataset` itself."""
    if options.market:
        dataset = replace(dataset, market=options.market)
    panels = list(dataset.panels)
    if not panels and (options.groups or any(getattr(options, key) for key in _CUTS)):
        raise InputError(
            f"{dataset.title} has no schools or tracts to cut or regroup. Leave out that option."
        )
    places: list[str] = []
    for key in _CUTS:
        if wanted := getattr(options, key):
            labels = [_labels(panel, key) for panel in panels]
            if not any(map(any, labels)):
                raise InputError(
                    f"{dataset.title} does not give the {key} of its {panels[0].kind}. Leave out "
                    f"--{key}, or name the column that has it with --column {key}=HEADING."
                )
            panels = [_cut(*pair, key, wanted) for pair in zip(panels, labels, strict=True)]
            places += [_shown(key, name) for name in wanted]
    if options.groups:
        panels = [regroup(panel, options.groups) for panel in panels]
    if panels == list(dataset.panels):
        return dataset
    title = f"{dataset.title}: {', '.join(places)}" if places else dataset.title
    by_kind = {panel.kind: inhabited(panel) for panel in panels}
    return replace(
        dataset, title=title, schools=by_kind.get("schools"), tracts=by_kind.get("tracts")
    )


def places_in(dataset: Dataset, key: str) -> dict[str, str]:
    """Each county, metro, district or level that a dataset can be cut to, with words for it."""
    labels = {label for panel in dataset.panels for label in _labels(panel, key)} - {""}
    shown = {label: _shown(key, label) for label in labels}
    return dict(sorted(shown.items(), key=lambda place: place[1]))


def _shown(key: str, name: str) -> str:
    return county_title(name) if key == "county" else name


def _labels(panel: Panel, key: str) -> Sequence[str]:
    units = panel.units
    return counties_of(panel.kind, units.ids, units.labels) if key == "county" else units.label(key)


def _cut(panel: Panel, labels: Sequence[str], key: str, wanted: Sequence[str]) -> Panel:
    if not any(labels):
        return _noted(panel, f"The {panel.kind} have no {key}, so all of them are kept.")
    kept = np.any([_members(panel, labels, key, name) for name in wanted], axis=0)
    note = f"Kept the {kept.sum():,} of {len(kept):,} {panel.kind} whose {key} is "
    return _noted(panel.select(units=kept), note + " or ".join(wanted) + ".")


def _members(panel: Panel, labels: Sequence[str], key: str, name: str) -> Mask:
    known = sorted(set(labels) - {""})
    matches = _MATCHERS.get(key, _named)(name, known)
    if key == "district" and not matches and re.fullmatch(r"\d{7}", name):
        # A school's federal code begins with its district's.
        members = np.array([unit.startswith(name) for unit in panel.units.ids])
        if members.any():
            return members
    if not matches:
        shown = [_shown(key, label) for label in known]
        near = difflib.get_close_matches(name, shown, n=5, cutoff=0.5) or shown[:5]
        raise InputError(
            f'No {panel.noun} has the {key} "{name}". Give --{key} one that the data have, '
            f"such as: {'; '.join(near)}."
        )
    if key != "level" and len({plain(_shown(key, label)) for label in matches}) > 1:
        choices = [_shown(key, label) for label in matches]
        raise AmbiguityError(
            f'"{name}" fits {len(choices)} places. Give --{key} one of: '
            f"{'; '.join(choices[:12])}{'; ...' if len(choices) > 12 else ''}.",
            key,
            choices,
        )
    chosen = set(matches)
    return np.array([label in chosen for label in labels])


def _named(name: str, known: Sequence[str]) -> list[str]:
    """The labels that are this name, or failing that, those that contain its words."""
    words = plain(name)
    exact = [label for label in known if plain(label).lstrip("0") == words.lstrip("0")]
    return exact or [label for label in known if f" {words} " in f" {plain(label)} "]


def _counties(name: str, known: Sequence[str]) -> list[str]:
    codes = {name.zfill(5)} if name.isdigit() else county_codes(name)
    spelled = bare_county(_shown("county", name).partition(",")[0])
    return [
        label
        for label in known
        if (label.zfill(5) in codes if label.isdigit() else bare_county(label) == spelled)
        or plain(label) == plain(name)
    ]


def _levels(name: str, known: Sequence[str]) -> list[str]:
    if plain(name) in SCHOOL_LEVELS:
        return [label for label in known if school_level(label) == plain(name)]
    return _named(name, known)


_MATCHERS: dict[str, Callable[[str, Sequence[str]], list[str]]] = {
    "county": _counties,
    "level": _levels,
}


def _noted(panel: Panel, note: str) -> Panel:
    notes = (*panel.provenance.notes, note)
    return replace(panel, provenance=replace(panel.provenance, notes=notes))
