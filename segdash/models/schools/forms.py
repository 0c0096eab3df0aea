"""The three ways in which the paper lets demand depend on a school's mix."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from segdash.arrays import Counts, Floats, ratio
from segdash.dynamics.demand import STRAIGHT, segments
from segdash.errors import EstimationError
from segdash.panels import Panel

FormName: TypeAlias = Literal["linear", "spline", "three-groups"]


@dataclass(frozen=True)
class Form:
    """`terms` names the shares, or the pieces of one share, that enter demand."""

    name: FormName
    terms: tuple[str, ...]
    knots: tuple[float, ...] = STRAIGHT

    def groups(self, panel: Panel) -> tuple[str, ...]:
        return ("white", "black", "hispanic") if self.name == "three-groups" else panel.groups

    def counts(self, panel: Panel) -> Counts:
        """Counts [year, group, school]. With three groups, all others are white (footnote 24)."""
        if self.name != "three-groups":
            return panel.counts
        if not {"black", "hispanic"} <= panel.extras.keys():
            raise EstimationError(
                "Three groups need counts of Black and Hispanic students. Load a file that has the "
                "columns black and hispanic."
            )
        black, hispanic = panel.extras["black"], panel.extras["hispanic"]
        # Counts that were recovered from rounded shares can overshoot the total by a student.
        return np.stack([np.maximum(panel.totals - black - hispanic, 0), black, hispanic], axis=1)

    def regressors(self, counts: Counts) -> Floats:
        """Counts [..., group, school] to the terms' values, [..., term, school]."""
        shares = ratio(counts[..., 1:, :], counts.sum(axis=-2, keepdims=True))
        return np.concatenate(segments(shares, self.knots), axis=-2)


FORMS: dict[FormName, Form] = {
    "linear": Form("linear", ("share",)),  # eq. 2
    "spline": Form(  # eq. 8
        "spline",
        ("share_0_30", "share_30_70", "share_70_90", "share_90_100"),
        knots=(0.0, 0.3, 0.7, 0.9, 1.0),
    ),
    "three-groups": Form("three-groups", ("black_share", "hispanic_share")),  # eq. 9
}
