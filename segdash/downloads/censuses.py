"""Tracts' counts for any county and census, each county checked against its own totals."""

from collections.abc import Iterable

import pandas as pd

from segdash.counties import county_title
from segdash.downloads import census_api, redistricting
from segdash.downloads.client import Client
from segdash.downloads.progress import Progress, Steps
from segdash.downloads.tract_counts import GROUPS, Counts, discrepancy


class Censuses:
    """`client` is the Census API's if `keyed`, and otherwise the file server's."""

    WEIGHT = 3
    """Of one state's census among the steps."""

    def __init__(self, client: Client, keyed: bool, steps: Steps) -> None:
        self._client, self.keyed, self._steps = client, keyed, steps
        self._received: dict[tuple[str, int], Counts] = {}
        self._progress: dict[tuple[str, int], Progress] = {}
        self.all_checked = True

    def tracts(self, counties: Iterable[str], year: int) -> pd.DataFrame:
        """The `GROUPS` of each tract, by its code. A county that did not exist then has none."""
        tables = [self._checked(county, year) for county in sorted(set(counties))]
        none = pd.DataFrame(index=pd.Index([], dtype="str"), columns=GROUPS, dtype=float)
        return pd.concat(tables or [none])

    def _checked(self, county: str, year: int) -> pd.DataFrame:
        area = county if self.keyed else county[:2]
        if (area, year) not in self._received:
            self._received[area, year] = self._download(area, year)
        counts = self._received[area, year].within(county)
        if fault := discrepancy(counts, county, year):
            (census_api if self.keyed else redistricting).forget(self._client, area, year)
            raise self._client.error(fault, "Try again later, or import a file instead.")
        self.all_checked &= counts.tracts.empty or not counts.counties.empty
        return counts.tracts

    def _download(self, area: str, year: int) -> Counts:
        if (area[:2], year) not in self._progress:
            self._progress[area[:2], year] = self._steps.next(self.WEIGHT)
        progress = self._progress[area[:2], year]
        if not self.keyed:
            return redistricting.state_counts(self._client, area, year, progress)
        progress(0, f"Counts of {county_title(area)}, {year}")
        return census_api.county_counts(self._client, area, year)
