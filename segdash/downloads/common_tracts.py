"""Puts several censuses on the tracts of the last."""

from collections.abc import Mapping, Sequence

import pandas as pd

from segdash.downloads.censuses import Censuses
from segdash.downloads.reallocation import SLIVER, changes, people_by_land, reallocated, shares
from segdash.downloads.services import DownloadError
from segdash.downloads.tract_counts import GROUPS

_WEIGHTS = {
    2010: "the people who lived in each piece in 2010",
    2020: "the people who lived in each piece in 2020, estimated from its share of the new "
    "tract’s land",
}
_CAUTION = (
    "Each group is divided by the same weights, and nobody is lost or added. The parts of a split "
    "tract thus start with one mix, which understates the earlier segregation. Pieces "
    f"with under {SLIVER:.0%} of a tract stay with the rest of it."
)


class UnlistedTractsError(DownloadError):
    """A relationship file does not fit the counts."""


def on_common_tracts(
    censuses: Censuses, pieces: Mapping[int, pd.DataFrame], tracts: pd.Index, years: Sequence[int]
) -> tuple[dict[int, pd.DataFrame], list[str]]:
    """The counts of each of `years` on `tracts`, and notes.

    `pieces` has an entry for each redrawing between the first of `years` and `tracts`' census.
    """
    links: dict[int, pd.DataFrame] = {}
    sources = tracts
    notes: list[str] = []
    # Backward, since a tract may be made of those of another county.
    for later in sorted(pieces, reverse=True):
        links[later] = _links(censuses, pieces[later], sources, later)
        notes.insert(0, _redrawn(links[later], sources, later))
        sources = pd.Index(links[later]["old"].unique())
    tables = {}
    for year in years:
        steps = [later for later in sorted(pieces) if later > year]
        first = pd.Index(links[steps[0]]["old"]) if steps else tracts
        counts = censuses.tracts(first.str[:5], year)
        for later in steps:
            _check_all_listed(counts, pieces[later], later)
            counts = reallocated(counts, links[later])
        tables[year] = counts[GROUPS].reindex(tracts, fill_value=0)
    return tables, [f"All counts are on the tracts of {max(pieces)}. {_CAUTION}", *notes]


def _links(censuses: Censuses, pieces: pd.DataFrame, tracts: pd.Index, year: int) -> pd.DataFrame:
    """All the shares of the old tracts that give to any of `tracts`."""
    if (unlisted := tracts.difference(pieces["new"].tolist())).size:
        residents = censuses.tracts(unlisted.str[:5], year)["total"].reindex(unlisted)
        _refuse(residents.index[residents > 0], year)
    near = pieces["old"].isin(pieces["old"][pieces["new"].isin(tracts)])
    if "people" not in pieces:
        residents = censuses.tracts(pieces["new"][near].str[:5], year)["total"]
        pieces = pieces.assign(people=people_by_land(pieces, residents))
    links = shares(pieces[near])
    return links[links["old"].isin(links["old"][links["new"].isin(tracts)])]


def _check_all_listed(counts: pd.DataFrame, pieces: pd.DataFrame, year: int) -> None:
    _refuse(counts.index[(counts["total"] > 0) & ~counts.index.isin(pieces["old"])], year)


def _refuse(unlisted: pd.Index, year: int) -> None:
    if len(unlisted):
        raise UnlistedTractsError(
            f"The Census Bureau’s relationship file of {year} lacks {len(unlisted):,} inhabited "
            f"tracts, such as {unlisted[0]}, so their people cannot be placed.",
            "Download one census at a time. To get the file afresh, pass --refresh.",
        )


def _redrawn(links: pd.DataFrame, tracts: pd.Index, year: int) -> str:
    earlier, split, later, merged = changes(links, tracts)
    return (
        f"Tracts split in {year}: {split:,} of the {earlier:,} of {year - 10}. Tracts merged from "
        f"parts of several: {merged:,} of the {later:,} of {year}. The weights are "
        f"{_WEIGHTS[year]}."
    )
