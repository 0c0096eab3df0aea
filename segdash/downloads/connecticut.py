"""The tracts of Connecticut's planning regions, which the censuses list under its old counties."""

import pandas as pd

from segdash.counties import REGIONS, county_names
from segdash.downloads import relationships
from segdash.downloads.censuses import Censuses
from segdash.downloads.client import Client
from segdash.downloads.orders import CENSUS_YEARS, CONNECTICUT, Order
from segdash.downloads.progress import Progress
from segdash.downloads.services import DownloadError


def tracts_of(order: Order, censuses: Censuses, files: Client, progress: Progress) -> pd.DataFrame:
    """Those of 2020 in the regions and counties ordered. `code` is what each is known by today.

    In 2022 a tract kept its last six digits, which only tracts of water share with another.
    """
    year = CENSUS_YEARS[-1]
    counties = [code for code in county_names() if code[:2] == CONNECTICUT and code not in REGIONS]
    state = censuses.tracts(counties, year)
    state = state[state["total"] > 0]
    today = pd.Series(relationships.region_tracts(files, progress), dtype="str")
    by_digits = today.set_axis(today.str[5:])
    by_digits = by_digits[~by_digits.index.duplicated(keep=False)]
    state = state.assign(code=state.index.str[5:].map(by_digits.to_dict()))
    if (lost := state.index[state["code"].isna() | state["code"].duplicated()]).size:
        raise DownloadError(
            f"The Census Bureau’s files do not say which planning region has tract {lost[0]}. "
            "Choose one of Connecticut’s former counties instead, such as Hartford."
        )
    elsewhere = censuses.tracts(set(order.counties) - REGIONS.keys(), year)
    chosen = state[state["code"].str[:5].isin(order.counties)]
    if chosen.empty:
        raise DownloadError(f"The census has no tracts in {order.place}. Choose a county instead.")
    return pd.concat([chosen, elsewhere.assign(code=elsewhere.index)])
