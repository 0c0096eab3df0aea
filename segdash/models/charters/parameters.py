"""One stage's parameters: those that were estimated, and those that had to be assumed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from segdash.arrays import Floats
from segdash.inference import Coefficient

Progress: TypeAlias = Callable[[float, str], None]
"""Told the part that is done and what comes next. It may raise, to cancel."""


def silent(done: float, doing: str) -> None:
    """A `Progress` that tells nobody."""


@dataclass(frozen=True)
class Estimates:
    estimated: Mapping[str, Coefficient] = field(default_factory=dict)
    assumed: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def values(self) -> dict[str, float]:
        return {**self.assumed, **{term: each.beta for term, each in self.estimated.items()}}

    def __or__(self, other: "Estimates") -> "Estimates":
        return Estimates(
            {**self.estimated, **other.estimated},
            {**self.assumed, **other.assumed},
            (*self.notes, *other.notes),
        )


def labeled(terms: Sequence[str], betas: Floats, errors: Floats) -> dict[str, Coefficient]:
    return {
        term: Coefficient(float(beta), float(error))
        for term, beta, error in zip(terms, betas, errors, strict=True)
    }


def carried(errors: Floats, slopes: Floats, covariance: Floats) -> Floats:
    """A second step's `errors`, widened by those of a first step on which it has these `slopes`."""
    widened: Floats = np.sqrt(errors**2 + ((slopes @ covariance) * slopes).sum(axis=1))
    return widened
