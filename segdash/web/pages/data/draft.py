"""Uploaded files and what has been said of them, on their way to becoming a dataset."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self, get_args

from segdash.api.storing import Change, preview_change
from segdash.errors import InputError, SegdashError
from segdash.panels import Dataset, Kind
from segdash.readers import Answer, Doubt, FileReport, Preview, ReadOptions, limits, preview, select
from segdash.readers.formats.shapefile_parts import parts_among
from segdash.readers.homes.recognition import likely_kind
from segdash.store import uploads

CUTS = ("county", "metro", "district", "level")
_PREVIEW_ROWS = 6
_KEYED = ("columns", "codes", "keep", "matches")


@dataclass(frozen=True)
class Draft:
    """An import in progress, which the browser holds. `files` are names by token.

    `target` is "add:NAME" or "replace:NAME", or empty for a new dataset. `chosen` holds what the
    page was told besides the reading's options: the file `viewed`, the heading by which rows are
    `dropping`, whose `values` to keep, whether to take `all_rows`, and whether it stays `public`.
    It also has what each file `holds`, by name, where the user has said.
    `shown` are headings that the preview must include, and `codes` the race codes that the reader
    has asked about, answered or not.
    """

    files: Mapping[str, str]
    options: ReadOptions
    target: str = ""
    chosen: Mapping[str, Any] = field(default_factory=dict)
    shown: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()

    @classmethod
    def from_json(cls, held: Any) -> Self:
        if not held:
            return cls({}, ReadOptions())
        files, options = dict(held["files"]), ReadOptions(**held["options"])
        shown, codes = tuple(held["shown"]), tuple(held["codes"])
        return cls(files, options, str(held["target"]), dict(held["chosen"]), shown, codes)

    def to_json(self) -> dict[str, Any]:
        # Files go as a list, as a browser may reorder an object's keys.
        options = self.options.model_dump(mode="json", exclude_defaults=True)
        return {**vars(self), "files": list(self.files.items()), "options": options}

    @property
    def paths(self) -> list[Path]:
        return [uploads.path_of(token) for token in self.files]

    @property
    def holds(self) -> dict[str, str]:
        return dict(self.chosen.get("holds", {}))

    @cached_property
    def kinds(self) -> dict[Path, str]:
        """Whether each file is of "homes", "attendance" or "other" data. Homes never come alone."""
        kinds, said, paths = {}, self.holds, self.paths
        leading = {_leading(path, paths) for path in paths}
        for path in leading:
            kinds[path] = said.get(path.name) or likely_kind(path, paths) or "other"
            if kinds[path] == "homes" and not (path.name in said or self.adds or len(leading) > 1):
                kinds[path] = "other"
        return {path: kinds[_leading(path, paths)] for path in paths}

    @property
    def adds(self) -> bool:
        return self.target.startswith("add:")

    @property
    def into(self) -> str:
        """The name of the stored dataset that would change, if one would."""
        return self.target.partition(":")[2]

    def with_files(self, files: Mapping[str, str]) -> Self:
        limits.within(limits.MAX_FILES, len(files), "files", "The files together")
        if not files:
            return type(self)({}, ReadOptions(), self.target)
        # Other files would change other values, which nobody has agreed to.
        return replace(self, files=files, chosen={**self.chosen, "values": None})

    def with_target(self, target: str) -> Self:
        return self if target == self.target else replace(self, target=target, chosen={})

    def setting(self, option: str, key: str, value: Any) -> Self:
        """The draft with one control's value. An empty value leaves the matter to the reader."""
        if option in ("viewed", "dropping", "values", "all_rows", "public"):
            return replace(self, chosen={**self.chosen, option: value})
        if option == "holds":
            return replace(self, chosen={**self.chosen, option: self.holds | {key: value}})
        if option == "shown":
            return replace(self, shown=(*self.shown, value)) if value else self
        if option == "role":
            # "Which column is `key`?" is answered with a heading.
            return self.setting("columns", value, key) if value else self
        return replace(self, options=_changed(self.options, option, key, value))


def _leading(path: Path, paths: Sequence[Path]) -> Path:
    """The file that `path` goes with, which for a part of a shapefile is the .shp."""
    return parts_among(paths, path).get(".shp", path)


def _changed(options: ReadOptions, option: str, key: str, value: Any) -> ReadOptions:
    if option == "doubt":
        return options.taking(Answer.model_validate_json(value)) if value else options
    if option == "settled":
        return options if value else options.without(Answer.model_validate_json(key))
    if option == "drop":
        dropped = Answer(label="", option="drop", heading=key, value=value or "")
        return options.taking(dropped) if value else options
    settings = options.model_dump()
    if option in _KEYED:
        entries = settings[option] | {key: value}
        value = {name: entry for name, entry in entries.items() if entry is not None}
    elif option == "missing":
        value = (value or "").split()
    elif option in ("skip_bad_rows", "spring_years"):
        value = bool(value)
    settings[option] = value
    return ReadOptions(**{name: setting for name, setting in settings.items() if setting})


@dataclass(frozen=True)
class Review:
    """A reading, as far as it got. `whole` is what the files hold; `chosen` is what is stored."""

    change: Change | None = None
    chosen: Dataset | None = None
    problem: SegdashError | None = None
    viewed: str = ""
    previews: Sequence[Preview] = ()
    holds: Mapping[str, str] = field(default_factory=dict)

    @property
    def has_layers(self) -> bool:
        return bool(set(self.holds.values()) - {"other"})

    @property
    def whole(self) -> Dataset | None:
        return self.change.incoming if self.change else None

    @property
    def reports(self) -> Sequence[FileReport]:
        return self.change.reports if self.change else ()

    @property
    def doubts(self) -> list[tuple[FileReport, Doubt]]:
        return [(report, doubt) for report in self.reports for doubt in report.doubts]


def planned(draft: Draft, options: ReadOptions, name: str = "") -> Change:
    """What storing the draft would do, under `name` if it makes a new dataset."""
    others, homes, zones = (
        [path for path, own in draft.kinds.items() if own == kind]
        for kind in ("other", "homes", "attendance")
    )
    # What was said of a file that has since been removed no longer applies.
    options = options if homes else options.updated(homes_count=None)
    return preview_change(
        others,
        draft.into or name,
        options if zones else options.updated(matches={}),
        homes=homes,
        zones=zones,
        add=draft.adds,
        all_rows=bool(draft.chosen.get("all_rows")),
        take_new=draft.chosen.get("values") == "new",
    )


def open_questions(draft: Draft, change: Change) -> int:
    """The files are ready to store when there are none."""
    asked = {"values": change.changed, "public": draft.into and change.published}
    unanswered = [key for key, applies in asked.items() if applies and not draft.chosen.get(key)]
    return len(unanswered) + sum(len(report.doubts) for report in change.reports)


def review(draft: Draft) -> Review:
    found = Review()
    try:
        if draft.adds:
            change = planned(draft, draft.options)
            found = Review(change, change.dataset)
        else:
            # The cut comes apart from the reading, so that its menus can list every place.
            change = planned(draft, draft.options.updated(groups=None, **dict.fromkeys(CUTS)))
            found = Review(change)
            found = Review(change, select(change.incoming, draft.options))
    except SegdashError as error:
        found = replace(found, problem=error)
    at_fault = [token for token, name in draft.files.items() if str(found.problem).startswith(name)]
    viewed = draft.chosen.get("viewed", "")
    viewed = viewed if viewed in draft.files else [*at_fault, *draft.files][0]
    found = replace(found, viewed=viewed)
    # A file that cannot be previewed cannot be read either, and `problem` says why.
    with suppress(InputError):
        path, kinds = uploads.path_of(viewed), draft.kinds
        found = replace(found, holds={_leading(at, [*kinds]).name: kinds[at] for at in kinds})
        previews = preview(path, draft.options, _PREVIEW_ROWS, draft.paths, adding=draft.adds)
        if kinds[path] != "other":
            return replace(found, previews=[_as_read(at, found.reports) for at in previews])
        # The columns of flows and moves cannot be given other roles.
        fixed = {at.source for at in found.reports if at.kind not in get_args(Kind)}
        return replace(found, previews=[at for at in previews if at.source not in fixed])
    return found


def _as_read(top: Preview, reports: Sequence[FileReport]) -> Preview:
    """Homes and zones choose their ids in ways of their own."""
    used = {
        use.heading: use.role for at in reports if at.source == top.source for use in at.columns
    }
    roles = tuple(used.get(heading, "ignore") for heading in top.headings)
    return top.model_copy(update={"roles": roles}) if used else top
