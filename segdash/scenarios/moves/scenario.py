"""What can be asked of families' moves."""

from functools import lru_cache
from typing import Literal, Self

from pydantic import Field

from segdash.demo import DEMO_NAME
from segdash.demo.moves import POLICY_YEAR
from segdash.errors import EstimationError, ScenarioError
from segdash.models.moves import Sample, moves_sample
from segdash.panels import Dataset
from segdash.scenarios.links import Linked

ALL_LEVELS = "all"


class MovesScenario(Linked):
    """A policy after which families may have moved differently, and how much of that to undo.

    See `Scenario` for the fields that all scenarios share.

    Parameters
    ----------
    policy_year : int, optional
        The policy's first year. By default it is the middle year of the data.
    level : str, default "all"
        A school level, or "all".
    achievement : str, default "without"
        Whether the fit is "with" or "without" each family's own achievement.
    zones : str, default "lower"
        Which zones to compare: those that score no higher than the family's ("lower"), or "higher".
    undone : float, default 1
        The part of the change in behavior that the simulated index takes back, from 0 to 1.

    Examples
    --------
    >>> segdash.MovesScenario.from_url("/moves?policy-year=2018").policy_year
    2018
    """

    policy_year: int | None = None
    level: str = ALL_LEVELS
    achievement: Literal["without", "with"] = "without"
    zones: Literal["lower", "higher"] = "lower"
    undone: float = Field(default=1, ge=0, le=1)

    def resolved(self, dataset: Dataset) -> Self:
        sample = sample_of(dataset)
        if self.level not in (ALL_LEVELS, *sample.levels):
            raise ScenarioError(f'The moves have no school level "{self.level[:40]}".')
        years = policy_years(dataset)
        if self.policy_year not in (None, *years):
            raise ScenarioError(f"Choose a policy year from {years[0]} to {years[-1]}.")
        assert dataset.moves is not None
        return self.updated(
            achievement=self.achievement if dataset.moves.has_achievement else "without",
            zones="lower" if sample.zones.achievement is None else self.zones,
        )

    def policy(self, dataset: Dataset) -> int:
        """The policy year. No file states one, so until it is chosen it is the middle year."""
        years = policy_years(dataset)
        usual = POLICY_YEAR if is_demo(dataset) else years[(len(years) - 1) // 2]
        return self.policy_year or usual


def is_demo(dataset: Dataset) -> bool:
    return dataset.name == DEMO_NAME and dataset.simulated


@lru_cache(maxsize=2)
def sample_of(dataset: Dataset) -> Sample:
    """A page cannot ask about a few unknown zones, so it leaves them out with a note."""
    return moves_sample(dataset, skip_unknown=True)


@lru_cache(maxsize=8)
def policy_years(dataset: Dataset) -> tuple[int, ...]:
    """The years that have two on each side, counting themselves as before."""
    years = sample_of(dataset).years
    if len(years) < 4:
        raise EstimationError(
            f"The moves cover {len(years)} year(s), and a trend before and after a policy needs "
            "four. Add years, or use segdash moves --by-year."
        )
    return years[1:-2]
