"""Stores files under a name, after saying what that would add, change or lose."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Literal

from segdash import catalog, store
from segdash.errors import InputError
from segdash.panels import Dataset, Moves, Panel
from segdash.panels.homes import Attendance, Homes
from segdash.panels.merging import Difference, Disputes, merged_rows
from segdash.panels.panel import RACE_GROUPS
from segdash.readers import FileReport, Reading, ReadOptions, limits, read_files
from segdash.readers.assembly.growth import (
    Addition,
    fitted,
    grown,
    with_jumps_from,
    with_table,
    with_todays_codes,
)
from segdash.readers.assembly.joins import read_further
from segdash.readers.homes import Files, Layers, read_layers, with_layers

Source = str | PathLike[str]
Values = Literal["new", "stored"]


@dataclass(frozen=True, eq=False)
class Change:
    """What storing some files under a name would do. No sentence of it names a flag.

    `dataset` is the result, and `incoming` what the files of counts hold by themselves. `reports`
    has one entry for each table read, and `additions` what each adds to stored schools or tracts:
    years, units, columns, and the rows matched and not. `changed` stored values differ from the
    new ones, of which `differences` are a few. `lost` describes each stored table that would be
    replaced. `published` says that visitors can now see the stored dataset.
    """

    dataset: Dataset
    incoming: Dataset
    reports: tuple[FileReport, ...]
    published: bool = False
    lost: tuple[str, ...] = ()
    additions: tuple[Addition, ...] = ()
    changed: int = 0
    differences: tuple[Difference, ...] = ()
    _revision: str | None = field(default=None, repr=False)
    _again: Callable[..., "Change"] | None = field(default=None, repr=False)

    @property
    def sentences(self) -> tuple[str, ...]:
        """What is added, and the rows that matched and did not."""
        return tuple(line for addition in self.additions for line in addition.sentences)

    @property
    def dispute(self) -> str:
        """The sentence that goes above `differences`, or "" if no stored value would change."""
        count = f"{self.changed:,} stored values" if self.changed > 1 else "One stored value"
        return f"{count} would change." if self.changed else ""

    @property
    def loss(self) -> str:
        """What replacing would lose, or "" if nothing."""
        lost = "; ".join(self.lost)
        return lost and f"Replacing removes what {self.dataset.title} holds now: {lost}."

    @property
    def publicity(self) -> str:
        """Why to ask whether the dataset stays published, or "" if it is not published."""
        warning = "is published. Unless it stays so, visitors’ links to it will stop working."
        return f"{self.dataset.title} {warning}" if self.published else ""


@limits.enough_memory("reading the data")
def preview_change(
    files: Sequence[Source],
    name: str = "",
    options: ReadOptions | None = None,
    *,
    add: bool = False,
    all_rows: bool = False,
    take_new: bool = False,
    homes: Files = None,
    zones: Files = None,
) -> Change:
    """Read files, and work out what storing them would do. Nothing is written.

    `name` is a title or a stored name; with none, the files give one. With `add`, that dataset
    grows. Otherwise each table read takes the place of any stored one of its kind.

    A file of counts adds every unit, with two exceptions that `all_rows` lifts: a dataset that was
    cut to a place stays so, and a file that mostly repeats stored rows but has more columns is
    joined for those columns. Where values differ, `dataset` has the stored ones unless `take_new`.
    `homes` and `zones` take the place of any stored ones, and may be added with no other files.
    """
    given = options or ReadOptions()
    again = partial(
        preview_change, files, name, given, add=add, all_rows=all_rows, homes=homes, zones=zones
    )
    if given.market:
        raise InputError("A dataset is stored with all its markets. Give --market when you use it.")
    if add:
        layers = read_layers(homes, zones, given, alone=not files)
        change = _addition(files, layers, name.strip(), given, all_rows, take_new)
        return replace(change, _again=again)
    if not files:
        raise InputError(
            "There is no file of schools or tracts. Give one, or add the homes or zones to a "
            "stored dataset that has schools. To do that, pass --add."
        )
    reading = catalog.read(files, given, homes, zones)
    title = name.strip() or reading.dataset.title
    entry = store.entry(store.name_for(title))
    kinds = [table.kind for table in reading.dataset.tables]
    return Change(
        replace(reading.dataset, name=store.name_for(title), title=entry.title if entry else title),
        reading.dataset,
        reading.reports,
        published=bool(entry and entry.published) and not _identifies(reading.dataset),
        lost=entry.holdings(kinds) if entry else (),
    )


def commit_change(
    change: Change,
    *,
    replacing: bool = False,
    values: Values | None = None,
    stay_published: bool = False,
) -> Change:
    """Store a change, and return it as it was made. `undo_dataset` takes it back.

    A change that has a `loss` is refused unless `replacing`, and one that has a `dispute` unless
    `values` says which to keep. If another writer got in first, the files are added to its result.
    """
    if change._again is None:
        store.add(change.dataset, replace=replacing, stay_published=stay_published)
        return change
    if change.changed and values == "new":
        change = change._again(take_new=True)
    while not change.changed or values in ("new", "stored"):
        if store.swap(change.dataset, change._revision, stay_published=stay_published):
            return change
        assert change._again
        change = change._again(take_new=values == "new")
    raise DisputeError(change)


class DisputeError(InputError):
    """Adding the files would change stored values, and nobody has said which to keep."""

    def __init__(self, change: Change) -> None:
        lines = [change.dispute, *(f"  {difference}" for difference in change.differences)]
        super().__init__("\n".join([*lines, "Nothing was stored."]))


def add_files(
    name: str,
    *files: Source,
    options: ReadOptions | None = None,
    values: Values | None = None,
    all_rows: bool = False,
    stay_published: bool = False,
    homes: Files = None,
    zones: Files = None,
) -> Change:
    """Add years, units or columns to a stored dataset, as `segdash import --add` does.

    Parameters
    ----------
    name : str
        The stored dataset's name.
    *files : str or path
        The files to add.
    options : ReadOptions, optional
        How to read the files.
    values : str, optional
        Which values win where they differ: "new" or "stored". By default a difference is an error.
    all_rows : bool, default False
        Whether to add the units that would be left out as unmatched.
    stay_published : bool, default False
        Whether a published dataset stays so. Otherwise it becomes private.
    homes, zones : path or list of paths, optional
        Files of homes and of attendance zones, which replace any that are stored.

    Returns
    -------
    Change
        The resulting `dataset`, and `sentences` that say what was added.

    Examples
    --------
    After `segdash import 2023.csv --name mine`:

    >>> segdash.add_files("mine", "2024.csv").dataset.schools.years
    (2023, 2024)
    """
    change = preview_change(
        files, name, options, add=True, all_rows=all_rows, homes=homes, zones=zones
    )
    return commit_change(change, values=values, stay_published=stay_published)


def undo_dataset(name: str) -> Dataset:
    """Take back the last addition to a stored dataset, or its replacement or deletion.

    Parameters
    ----------
    name : str
        The stored dataset's name.

    Returns
    -------
    Dataset
        The dataset as it was before.

    Examples
    --------
    After `segdash import 2023.csv --name mine`:

    >>> change = segdash.add_files("mine", "2024.csv")
    >>> segdash.undo_dataset("mine").schools.years
    (2023,)
    """
    store.undo(store.name_for(name))
    return catalog.open_named(store.name_for(name))


def _identifies(dataset: Dataset) -> bool:
    return dataset.homes is not None and dataset.homes.counted == "students"


def _incoming(files: Sequence[Source], layers: Layers, options: ReadOptions) -> Reading:
    if not files and (layers.tables or options.matches or options.homes_count):
        return Reading(Dataset("", ""), ())
    if catalog.stored_name(*files):
        return catalog.read(files, options.updated(matches={}, homes_count=None))
    return read_files([Path(file) for file in files], options, adding=True, layers=layers)


def _addition(
    files: Sequence[Source],
    layers: Layers,
    name: str,
    options: ReadOptions,
    all_rows: bool,
    take_new: bool,
) -> Change:
    if not name:
        raise InputError("Name the stored dataset that the files are to be added to.")
    name = store.name_for(name)
    # The revision is taken first, so that a write during the reading cannot go unnoticed.
    revision, dataset, entry = store.revision(name), store.read(name), store.entry(name)
    if len(dataset.panels) == 1:
        # Files are read as the stored ones were, which may have counted no white people.
        (panel,) = dataset.panels
        groups = options.groups or (None if panel.groups == RACE_GROUPS else panel.groups)
        options = options.updated(presumed=panel.kind, groups=groups)
    reading = _incoming(files, layers, options)
    disputes, additions, reports = Disputes(), [], list(reading.reports)
    for table in reading.dataset.tables:
        stored = getattr(dataset, table.kind)
        if stored is None or isinstance(table, Homes | Attendance):
            dataset = with_table(dataset, table)
        elif isinstance(table, Panel):
            stored = with_todays_codes(stored, table)
            dataset, incoming = with_table(dataset, stored), fitted(stored, table, all_rows)
            dataset, addition = grown(dataset, incoming, disputes, take_new=take_new)
            additions.append(addition)
            reports = with_jumps_from(stored, dataset.require(table.kind), reports, options)
        elif isinstance(table, Moves):
            raise InputError(
                "Families’ ids are never stored, so new moves cannot be linked to the stored "
                "ones. Import the files of all the years together, in place of those."
            )
        else:
            dataset = with_table(dataset, merged_rows(stored, table, disputes, take_new=take_new))
    for columns in reading.further:
        incoming, report = read_further(columns, dataset, len(files) == 1)
        dataset, addition = grown(dataset, incoming, disputes, take_new=take_new)
        additions.append(addition)
        reports.append(report)
    dataset, of_layers = with_layers(dataset, layers, options)
    return Change(
        dataset,
        reading.dataset,
        (*reports, *of_layers),
        published=bool(entry and entry.published) and not _identifies(dataset),
        additions=tuple(additions),
        changed=disputes.count,
        differences=tuple(disputes.sample),
        _revision=revision,
    )
