"""Uploaded files and what has been said of them, on their way to becoming a dataset."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self, get_args

from segdash.errors import InputError
from segdash.panels import Dataset, Kind
from segdash.readers import FileReport, Preview, ReadOptions, limits, preview, read_files, select
from segdash.store import uploads

CUTS = ("county", "metro", "district", "level")
_PREVIEW_ROWS = 6
_KEYED = ("columns", "codes", "keep")


@dataclass(frozen=True)
class Draft:
    """It lives in the browser. `files` are names by token.

    `viewed` is the file to preview, and `shown` are headings that its preview must include.
    `codes` are the race codes that the reader has asked about, answered or not.
    """

    files: Mapping[str, str]
    options: ReadOptions
    viewed: str = ""
    shown: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()

    @classmethod
    def from_json(cls, held: Any) -> Self:
        if not held:
            return cls({}, ReadOptions())
        options = ReadOptions(**held["options"])
        shown, codes = tuple(held["shown"]), tuple(held["codes"])
        return cls(dict(held["files"]), options, held["viewed"], shown, codes)

    def to_json(self) -> dict[str, Any]:
        # Files go as a list, as a browser may reorder an object's keys.
        options = self.options.model_dump(mode="json", exclude_defaults=True)
        return {**vars(self), "files": list(self.files.items()), "options": options}

    @property
    def paths(self) -> list[Path]:
        return [uploads.path_of(token) for token in self.files]

    def with_files(self, files: Mapping[str, str]) -> Self:
        limits.within(limits.MAX_FILES, len(files), "files", "The files together")
        return replace(self, files=files) if files else self.from_json(None)

    def setting(self, option: str, key: str, value: Any) -> Self:
        """The draft with one control's value. An empty value leaves the matter to the reader."""
        if option == "viewed":
            return replace(self, viewed=value or "")
        if option == "shown":
            return replace(self, shown=(*self.shown, value)) if value else self
        if option == "role":
            # "Which column is `key`?" is answered with a heading.
            return self.setting("columns", value, key) if value else self
        settings = self.options.model_dump()
        if option in _KEYED:
            entries = settings[option] | {key: value}
            value = {name: entry for name, entry in entries.items() if entry is not None}
        elif option == "missing":
            value = (value or "").split()
        elif option in ("skip_bad_rows", "spring_years"):
            value = bool(value)
        settings[option] = value
        return replace(self, options=ReadOptions(**{k: v for k, v in settings.items() if v}))


@dataclass(frozen=True)
class Review:
    """As far as the reading got. `whole` is the dataset before it is cut, and `chosen` after."""

    reports: Sequence[FileReport] = ()
    whole: Dataset | None = None
    chosen: Dataset | None = None
    problem: InputError | None = None
    viewed: str = ""
    previews: Sequence[Preview] = ()


def review(draft: Draft) -> Review:
    found = Review()
    try:
        uncut = draft.options.updated(groups=None, **dict.fromkeys(CUTS))
        reading = read_files(draft.paths, uncut)
        found = Review(reading.reports, reading.dataset)
        found = replace(found, chosen=select(reading.dataset, draft.options))
    except InputError as error:
        found = replace(found, problem=error)
    at_fault = [token for token, name in draft.files.items() if str(found.problem).startswith(name)]
    viewed = draft.viewed if draft.viewed in draft.files else [*at_fault, *draft.files][0]
    found = replace(found, viewed=viewed)
    # A file that cannot be previewed cannot be read either, and `problem` says why.
    with suppress(InputError):
        previews = preview(uploads.path_of(viewed), draft.options, _PREVIEW_ROWS, draft.paths)
        # Only the columns of schools and tracts can be given other roles.
        fixed = {at.source for at in found.reports if at.kind not in get_args(Kind)}
        return replace(found, previews=[at for at in previews if at.source not in fixed])
    return found
