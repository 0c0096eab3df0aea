"""How each group responds to each group's share, whether estimated here or published."""

from dataclasses import dataclass

import pandas as pd

from segdash.arrays import Floats, frozen
from segdash.inference import Coefficient


@dataclass(frozen=True, eq=False)
class ResponseMatrix:
    """`beta` and `se` are [group, share]. The shares are those of every group but the first, whose
    place a larger share takes. Look up `matrix[group, share_of]`."""

    groups: tuple[str, ...]
    beta: Floats
    se: Floats

    def __post_init__(self) -> None:
        frozen(self.beta)
        frozen(self.se)

    def __getitem__(self, key: tuple[str, str]) -> Coefficient:
        cell = self.groups.index(key[0]), self.groups[1:].index(key[1])
        return Coefficient(float(self.beta[cell]), float(self.se[cell]))

    def nested(self) -> dict[str, dict[str, Coefficient]]:
        """By group, then by whose share it responds to."""
        return {
            group: {share: self[group, share] for share in self.groups[1:]} for group in self.groups
        }

    def table(self) -> pd.DataFrame:
        """A row per group and share, with 95% intervals."""
        rows = [
            (group, share, effect.beta, effect.se, *effect.interval())
            for group, effects in self.nested().items()
            for share, effect in effects.items()
        ]
        return pd.DataFrame(rows, columns=["group", "share_of", "beta", "se", "low95", "high95"])
