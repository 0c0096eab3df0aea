"""What the moves say for one scenario."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import pandas as pd

from segdash.arrays import Shares
from segdash.errors import EstimationError, ScenarioError
from segdash.inference import Coefficient
from segdash.models import moves
from segdash.models.moves import MoveEstimates
from segdash.panels import Dataset, Zones
from segdash.scenarios.moves.scenario import ALL_LEVELS, MovesScenario, sample_of
from segdash.scenarios.outlook import Band
from segdash.slow_work import first_fit

DRAWS = 200


@dataclass(frozen=True, eq=False)
class MovesOutcome:
    """`estimates` are the scenario's own; `pooled` are those without the family's achievement,
    which move the zones' residents, whose achievement is not known."""

    dataset: Dataset = field(repr=False)
    scenario: MovesScenario
    estimates: MoveEstimates = field(repr=False)
    pooled: MoveEstimates = field(repr=False)

    @property
    def zones(self) -> Zones:
        return sample_of(self.dataset).zones

    @property
    def higher_scoring(self) -> bool:
        return self.scenario.zones == "higher"

    def yearly_log_odds(self, group: str) -> dict[int, Coefficient | None]:
        """A term per year; `None` where a year has too few moves to show."""
        scored = self.scenario.achievement == "with"
        return _yearly(self.dataset, self.scenario.level, group, scored)[self.higher_scoring]

    @property
    def counts(self) -> pd.DataFrame:
        return _counts(self.dataset, self.scenario.level)

    @property
    def observed_index(self) -> Shares:
        return moves.observed_index(self.zones, self.scenario.level)

    def index_if_unchanged(self) -> tuple[Shares, Band] | None:
        """By the zones' years, with its middle 80%, which is NaN if the years are too few to test.

        It takes both white and other families.
        """
        if len(self.pooled) != 2:
            return None
        indices = moves.index_if_unchanged(
            self.zones,
            list(self.pooled.values()),
            level=self.scenario.level,
            kept=1 - self.scenario.undone,
            draws=DRAWS,
        )
        samples = indices[1:] if len(indices) > 1 else indices * np.nan
        return indices[0], Band(*np.quantile(samples, [0.1, 0.9], axis=0))


def estimate_moves(
    dataset: Dataset,
    policy_year: int,
    *,
    level: str | None = None,
    achievement: bool = True,
    by_year: bool = False,
    each_group: bool = False,
) -> MoveEstimates:
    """Estimate how each group's choice of attendance zone changed after a policy.

    Parameters
    ----------
    dataset : Dataset
        The data, with moves and zones.
    policy_year : int
        The policy's first year.
    level : str, optional
        One school level. By default all levels are fitted together.
    achievement : bool, default True
        Whether to use each family's own achievement, where the data have it.
    by_year : bool, default False
        Whether to fit a term for each year, in place of a trend.
    each_group : bool, default False
        Whether to fit every group apart. Otherwise non-white groups are pooled as "minority".

    Returns
    -------
    MoveEstimates
        A fit for each group by its name, with `change()` and `finding()`, and a `table()` of all.

    Examples
    --------
    >>> fits = segdash.estimate_moves(segdash.load("demo"), 2018, level="high", achievement=False)
    >>> print(f"{fits['white'].change().odds_ratio:.1f}")
    1.4
    """
    sample = moves.moves_sample(dataset, each_group=each_group).at_level(level)
    return moves.estimate_moves(sample, policy_year, achievement=achievement, by_year=by_year)


def evaluate_moves(dataset: Dataset, scenario: MovesScenario | str | None = None) -> MovesOutcome:
    """Work out how segregated the zones would be if families' moves had not changed.

    Parameters
    ----------
    dataset : Dataset
        The data, with moves and zones.
    scenario : MovesScenario or str, optional
        The policy year and the view, or a link to them.

    Returns
    -------
    MovesOutcome
        The `estimates`, the `observed_index`, and `index_if_unchanged()` with its range.

    Examples
    --------
    >>> city = segdash.load("demo")
    >>> scenario = segdash.MovesScenario(policy_year=2018, level="high")
    >>> print(f"{segdash.evaluate_moves(city, scenario).observed_index[-1]:.2f}")
    0.13
    """
    asked = MovesScenario.from_url(scenario) if isinstance(scenario, str) else scenario
    resolved = (asked or MovesScenario()).resolved(dataset)
    setting = dataset, resolved.level, resolved.policy(dataset)
    scored = resolved.achievement == "with"
    try:
        fits = [_fit(*setting, scored), _fit(*setting, False)]
    except EstimationError as error:
        if scored or resolved.policy_year or resolved.level != ALL_LEVELS:
            raise ScenarioError(str(error)) from error
        raise
    if not resolved.offers.yearly_errors:
        fits = [each.by_family() for each in fits]
    return MovesOutcome(dataset, resolved, *fits)


@lru_cache(maxsize=8)
def _at(dataset: Dataset, level: str) -> moves.Sample:
    return sample_of(dataset).at_level(None if level == ALL_LEVELS else level)


@lru_cache(maxsize=64)
def _fit(dataset: Dataset, level: str, policy_year: int, achievement: bool) -> MoveEstimates:
    return first_fit(_estimated, _at(dataset, level), policy_year, achievement)


@lru_cache(maxsize=64)
def _yearly(
    dataset: Dataset, level: str, group: str, achievement: bool
) -> dict[bool, dict[int, Coefficient | None]]:
    return first_fit(_by_year, _at(dataset, level), group, achievement)


@lru_cache(maxsize=16)
def _counts(dataset: Dataset, level: str) -> pd.DataFrame:
    return moves.move_counts(_at(dataset, level))


def _estimated(sample: moves.Sample, policy_year: int, achievement: bool) -> MoveEstimates:
    return moves.estimate_moves(sample, policy_year, achievement=achievement)


def _by_year(
    sample: moves.Sample, group: str, achievement: bool
) -> dict[bool, dict[int, Coefficient | None]]:
    return moves.yearly_odds(sample, group, achievement=achievement)
