"""Changes the store. One rename, of the manifest, is the only step that a reader can see.

A writer adds files under new names, swaps the manifest, and only then removes the files that it
no longer lists. Whatever an interrupted writer left behind goes with the next write. The files of
the revision before are kept, so that the last change can be undone.
"""

import hashlib
import re
import secrets
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from segdash.errors import InputError
from segdash.panels.dataset import Dataset
from segdash.readers.limits import enough_memory
from segdash.store.disk import once_closed, write_atomically
from segdash.store.lookup import folder_of, folders, home, not_stored
from segdash.store.manifest import (
    DELETED,
    IDENTIFIES,
    MANIFEST,
    Manifest,
    NewerFormatError,
    StoreError,
    identifies,
    read_manifest,
    restorable,
    unwritable,
)
from segdash.store.names import DEMO, name_for
from segdash.store.results import forget_results

_LOCK_SECONDS = 120
# SEGDASH_HOME may be a folder that holds other things, which must never be swept away.
_OWN_FILE = re.compile(r"[a-z_-]+-[0-9a-f]{12}\.[a-z]+|\.[0-9a-f]{16}\.draft")


@enough_memory("storing the dataset")
def save(dataset: Dataset, *, replace: bool = False) -> str:
    """Store `dataset`, and return its name there, which is `name_for(dataset.name)`."""
    name = name_for(dataset.name)
    with _writing():
        check_free(name, replace=replace)
        _commit(folder_of(name), dataset, None)
    return name


@enough_memory("storing the dataset")
def add(
    dataset: Dataset, *, replace: bool = False, stay_published: bool = False, amend: bool = False
) -> str:
    """Like `save`, but a stored dataset of this name keeps its title and its other tables.

    To `amend` is to complete the last change, so that one `undo` takes back both.
    """
    from segdash.store.codecs import kinds_in

    name = name_for(dataset.name)
    with _writing():
        check_free(name, kinds_in(dataset), replace=replace)
        _commit(folder_of(name), dataset, _intact_manifest(folder_of(name)), stay_published, amend)
    return name


@enough_memory("storing the dataset")
def swap(dataset: Dataset, revision: str | None, *, stay_published: bool = False) -> bool:
    """Store what was made from that `revision` of a dataset, unless it has changed meanwhile."""
    folder = folder_of(dataset.name)
    with _writing():
        stored = read_manifest(folder)
        if stored is None or stored.revision != revision:
            return False
        _commit(folder, dataset, stored, stay_published)
    return True


def delete(name: str, *, for_good: bool = False) -> None:
    """Unless `for_good`, the files stay for `undo` even if the name is used once more."""
    folder = folder_of(name)
    with _writing():
        if (folder / MANIFEST).exists():
            _intact_manifest(folder)  # Refuses a newer format.
            once_closed(lambda: (folder / MANIFEST).replace(folder / DELETED))
        elif not (for_good and restorable(folder)):
            raise not_stored(name)
        if for_good:
            (folder / DELETED).unlink()
        forget_results(name)


def undo(name: str) -> None:
    """Put a dataset back as it was before its last change, or before it was deleted."""
    folder = folder_of(name)
    with _writing():
        if (earlier := restorable(folder)) is None:
            raise InputError(
                f'There is nothing to undo for "{name}". Only the last change can be undone.'
            )
        _swap(folder, earlier.model_copy(update={"previous": None}))
        forget_results(name)


def publish(name: str, *, public: bool = True, confirmed: bool = False) -> None:
    """Let the visitors of a hosted dashboard see the dataset as it is now, or stop them.

    One whose homes count a district's own students is published only if that is `confirmed`.
    """
    folder = folder_of(name)
    with _writing():
        if (manifest := read_manifest(folder)) is None:
            raise not_stored(name)
        if public and identifies(manifest.tables) and not confirmed:
            raise InputError(
                f"{IDENTIFIES} Nothing was published. To publish it anyway, pass --yes."
            )
        published = manifest.revision if public else None
        if manifest.previous and not public:
            # Undoing must not show visitors what the operator has since withdrawn.
            manifest.previous.published = None
        _swap(folder, manifest.model_copy(update={"published": published}))


def check_free(name: str, kinds: Collection[str] = (), *, replace: bool = False) -> None:
    """Refuse a name that is taken: by anything, or by a table of one of `kinds` if given."""
    if name == DEMO:
        raise InputError(f'"{DEMO}" is the name of the simulated city. Choose another name.')
    stored = (_intact_manifest if replace else read_manifest)(folder_of(name))
    if stored is None or replace:
        return
    if taken := [kind for kind in stored.tables if not kinds or kind in kinds]:
        raise InputError(
            f'A dataset named "{name}" is already stored, with {" and ".join(taken)}. Choose '
            "another name, or pass --replace."
        )


def _intact_manifest(folder: Path) -> Manifest | None:
    """A damaged dataset counts as none, so that it can be replaced. A newer one is refused."""
    try:
        return read_manifest(folder)
    except NewerFormatError:
        raise
    except StoreError:
        return None


@contextmanager
def _writing() -> Iterator[None]:
    """Take the writers' turn. The system frees the lock of a process that is killed."""
    try:
        home().mkdir(parents=True, exist_ok=True)
        with FileLock(home() / "datasets.lock", timeout=_LOCK_SECONDS):
            _sweep()
            try:
                yield
            finally:
                _sweep()
    except Timeout as error:
        raise StoreError(
            f"Another segdash has been writing to {home()} for {_LOCK_SECONDS} seconds. Try "
            "again when it has finished."
        ) from error
    except OSError as error:
        raise unwritable(home(), error) from error


def _commit(
    folder: Path,
    dataset: Dataset,
    base: Manifest | None,
    stay_published: bool = False,
    amend: bool = False,
) -> None:
    """Write the dataset's tables, beside those tables of `base` that they do not replace."""
    from segdash.store.codecs import encode, kinds_in

    if not kinds_in(dataset):
        raise InputError(f"{dataset.title} has no table to store. Load some data first.")
    revision, saved = secrets.token_hex(6), datetime.now(UTC).replace(microsecond=0)
    base = base or Manifest(title=dataset.title, revision="", saved=saved, tables={}, files={})
    tables, digests = dict(base.tables), dict(base.files)
    folder.mkdir(parents=True, exist_ok=True)
    for kind in kinds_in(dataset):
        replaced = tables[kind].parts.values() if kind in tables else ()
        digests = {file: digests[file] for file in digests if file not in replaced}
        tables[kind], files = encode(dataset, kind, revision)
        for file, content in files.items():
            write_atomically(folder / file, content)
            digests[file] = hashlib.sha256(content).hexdigest()
    changes = {"revision": revision, "saved": saved, "tables": tables, "files": digests}
    earlier = _intact_manifest(folder) or restorable(folder)
    # Storing the same again, as a repeated command does, must not use up the way back.
    if amend or (base.previous and sorted(base.files.values()) == sorted(digests.values())):
        earlier = base.previous
    # Counts that can identify children need a yes of their own, which only `publish` takes.
    public = stay_published and base.published == base.revision and not identifies(tables)
    changes["published"] = revision if public else None
    changes["previous"] = earlier and earlier.model_copy(update={"previous": None})
    _swap(folder, base.model_copy(update=changes))
    forget_results(folder.name)


def _swap(folder: Path, manifest: Manifest) -> None:
    write_atomically(folder / MANIFEST, manifest.model_dump_json(indent=2).encode() + b"\n")


def _sweep() -> None:
    """Remove the files that no manifest lists. Only the holder of the lock may do so."""
    for folder in folders():
        with suppress(StoreError, OSError):
            manifest = read_manifest(folder)
            earlier = restorable(folder)
            listed = {file for each in (manifest, earlier) if each for file in each.files}
            if (folder / DELETED).exists() and (manifest or not earlier):
                (folder / DELETED).unlink()
            for path in folder.iterdir():
                if _OWN_FILE.fullmatch(path.name) and path.name not in listed:
                    path.unlink()
            if not (manifest or earlier):
                folder.rmdir()
