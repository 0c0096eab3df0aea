"""White, Black and Hispanic students as three groups (the paper's section 5.2)."""

from segdash.scenarios.schools.three_groups.city import observed_shares, three_group_city
from segdash.scenarios.schools.three_groups.outcome import (
    ThreeGroupOutcome,
    city_fixed_points,
    evaluate_three_groups,
    fixed_points_table,
)
from segdash.scenarios.schools.three_groups.scenario import GROUPS, RESPONSE_KEYS, ThreeGroups

__all__ = [
    "GROUPS",
    "RESPONSE_KEYS",
    "ThreeGroupOutcome",
    "ThreeGroups",
    "city_fixed_points",
    "evaluate_three_groups",
    "fixed_points_table",
    "observed_shares",
    "three_group_city",
]
