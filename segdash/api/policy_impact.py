"""What `segdash impact` answers, as a function."""

from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.scenarios.districts import DistrictScenario
from segdash.scenarios.districts.impact import Impact, impact_of


def impact(
    dataset: Dataset,
    *,
    since: int,
    district: str | None = None,
    level: str | None = None,
    years: int | None = None,
    market: str | None = None,
) -> Impact:
    """A district's dissimilarity after a policy, against what its earlier years implied.

    `since` is the policy's first school year, and the result is for the last of so many `years`:
    by default three, or as many as the data have. `district` and `level` leave the file whole, so
    that its other districts can be compared. The result has `effect`, `low80`, `high80`,
    `unusual`, and the tables `years` and `peers`.
    """
    if years is not None and years < 1:
        raise InputError(f"Cannot judge a policy after {years} years. Ask for 1 or more.")
    file = dataset.require("schools")
    # Schools that have closed by now can still be judged, so they are looked up at the policy.
    then = min(file.years, key=lambda year: abs(year - since))
    asked = DistrictScenario(district=district, level=level or "all", year=then, market=market)
    asked = asked.resolved(dataset)
    until = since + years - 1 if years else None
    return impact_of(file, asked.updated(year=file.years[-1], since=since, until=until))
