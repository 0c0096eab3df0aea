"""How each group responds to each group's share, whether estimated here or published."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Mask, frozen
from segdash.inference import Coefficient


@dataclass(frozen=True, eq=False)
class ResponseMatrix:
    """`beta` and `se` are [group, share]. The shares are those of every group but the first, whose
    place a larger share takes. Look up `matrix[group, share_of]`.

    Both are NaN for a response that is not identified.
    """

    groups: tuple[str, ...]
    beta: Floats
    se: Floats

    def __post_init__(self) -> None:
        frozen(self.beta)
        frozen(self.se)

    def __getitem__(self, key: tuple[str, str]) -> Coefficient:
        cell = self.groups.index(key[0]), self.groups[1:].index(key[1])
        return Coefficient(float(self.beta[cell]), float(self.se[cell]))

    @property
    def unidentified(self) -> tuple[str, ...]:
        """The shares to which the responses are not identified."""
        columns = zip(self.groups[1:], self.beta.T, strict=True)
        return tuple(share for share, column in columns if np.isnan(column).any())

    @property
    def simulated(self) -> Floats:
        """`beta` as a simulation takes it, which leaves out what is not identified."""
        return np.nan_to_num(self.beta)

    def only(self, shares: Mask | bool) -> "ResponseMatrix":
        """With the responses to any other share not identified."""
        beta, se = (np.where(shares, part, np.nan) for part in (self.beta, self.se))
        return ResponseMatrix(self.groups, beta, se)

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
        table = pd.DataFrame(rows, columns=["group", "share_of", "beta", "se", "low95", "high95"])
        return table.assign(identified=table["beta"].notna())
