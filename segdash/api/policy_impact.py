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
    """Compare a district's dissimilarity after a policy with what its earlier years implied.

    Parameters
    ----------
    dataset : Dataset
        The data, whose other districts serve for comparison.
    since : int
        The policy's first school year.
    district, level : str, optional
        The schools to judge. By default they are all those of the largest district.
    years : int, optional
        After how many years to judge: by default three, or as many as the data have.
    market : str, optional
        As in `DistrictScenario`.

    Returns
    -------
    Impact
        The `effect` on the 0 to 1 index, its range from `low80` to `high80`, whether it is
        `unusual`, and the tables `years` and `peers`.

    Examples
    --------
    >>> city = segdash.load("demo")
    >>> print(f"{segdash.impact(city, since=2020).effect:.2f}")
    -0.01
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
