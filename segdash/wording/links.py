"""Why a link may not show what its maker saw."""

from collections.abc import Mapping

from segdash.panels import Dataset
from segdash.scenarios.links import FIRST_VERSION, Linked

OLD_LINK = (
    "This link was made with an earlier version, and shows its numbers. Schools and tracts now "
    "follow a model fitted to their own history, which finds far less tipping."
)


def link_remarks(kind: type[Linked], query: Mapping[str, str], dataset: Dataset) -> list[str]:
    remarks = [OLD_LINK] if query.get("v") == str(FIRST_VERSION) else []
    if (
        query.get("dataset", dataset.name) != dataset.name
        and query.get("data") != dataset.fingerprint
    ):
        remarks.append(
            f'This link was made on the dataset "{query["dataset"][:60]}", not on this one.'
        )
    elif query.get("data", dataset.fingerprint) != dataset.fingerprint:
        remarks.append("The data have changed since this link was made, so its results may differ.")
    if unknown := kind.unknown_keys(query):
        listed = ", ".join(key[:30] for key in unknown[:5])
        remarks.append(f"Part of the link means nothing here, and is ignored: {listed}.")
    return remarks
