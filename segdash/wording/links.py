"""Why a link may not show what its maker saw."""

from collections.abc import Mapping

from segdash.panels import Dataset
from segdash.scenarios.links import Linked


def link_remarks(kind: type[Linked], query: Mapping[str, str], dataset: Dataset) -> list[str]:
    remarks = []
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
