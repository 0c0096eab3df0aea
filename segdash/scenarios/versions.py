"""What each version of a link offers, so that an old link keeps the numbers it was made with."""

from typing import NamedTuple

FIRST_VERSION, VERSION = 1, 2


class Features(NamedTuple):
    """What a link of today has, and a link of the first version (`v=1`) goes without."""

    history: bool  # The history model and its markets, and not only the papers' models.
    districts: bool  # A ready question about the district.
    advice: bool  # A goal gets what is likely to work, and not each lever's least change.
    short_effects: bool  # The table of effects leaves out the schools that feel none.
    likely_receivers: bool  # Displaced students go where families are likely to enroll.
    homes: bool  # A plan starts from where students live.
    dividing_tract: bool  # The tract to start on is one that has a tipping point.
    screened_flows: bool  # Responses that the flows do not identify are left out.
    yearly_errors: bool  # The errors of moves allow for a shock to a whole year.
    revised_charters: bool  # The charter model has today's defaults and estimator.


def features_of(version: int | str) -> Features:
    return Features(*(str(version) != str(FIRST_VERSION) for _ in Features._fields))
