"""What a household weighs in a school (eq. 10 and 12), term by term."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Floats
from segdash.models.charters.inputs.households import Households
from segdash.models.charters.inputs.market import Market

DISTANCE, BUDGET, SAME_RACE = "distance", "budget", "same_race"
# Log utility has no value where tuition exceeds income, so a family is left at least this part.
_LEAST_LEFT = 0.05


def peer_term(peers: str, trait: str | None = None) -> str:
    """The response to the share of `peers`: everyone's, or the extra of those with `trait`."""
    return f"{trait}:peers_{peers}" if trait else f"peers_{peers}"


@dataclass(frozen=True, eq=False)
class Terms:
    """Every term that utility may have.

    A school is described by its kinds and then its mix. Apart from distance and the budget, a
    term is a matrix of `loadings` [type, feature] on that description.
    """

    households: Households
    kinds: tuple[str, ...]

    @classmethod
    def of(cls, market: Market) -> "Terms":
        return cls(market.households, market.schools.kind_names)

    @cached_property
    def loadings(self) -> Mapping[str, Floats]:
        households = self.households
        names, rows = households.trait_names, households.traits
        features = np.eye(len(self.kinds) + len(names))
        kinds, peers = features[: len(self.kinds)], features[len(self.kinds) :]
        loadings = {}
        for trait, row in zip(names, rows, strict=True):
            for kind, feature in zip(self.kinds, kinds, strict=True):
                loadings[f"{trait}:{kind}"] = np.outer(row, feature)
        for trait_or_all, row in [(None, np.ones(len(households))), *zip(names, rows, strict=True)]:
            for name, feature in zip(names, peers, strict=True):
                loadings[peer_term(name, trait_or_all)] = np.outer(row, feature)
        others = peers[: len(households.races) - 1]
        loadings[SAME_RACE] = np.vstack([kinds[0] - others.sum(axis=0), others])[households.race]
        return loadings

    def left_after(self, tuition: Floats) -> Floats:
        """The log of the part of income that tuition leaves, [type, school]."""
        left: Floats = np.log(
            np.maximum(1 - tuition / self.households.income[:, None], _LEAST_LEFT)
        )
        return left


@dataclass(frozen=True, eq=False)
class Tastes:
    """The demand parameters by name. A term that is not named is zero."""

    terms: Terms
    values: Mapping[str, float]

    @property
    def distance(self) -> float:
        return self.values.get(DISTANCE, 0.0)

    @cached_property
    def _loadings(self) -> Floats:
        terms = self.terms.loadings.items()
        total: Floats = np.sum([self.values.get(name, 0) * each for name, each in terms], axis=0)
        return total

    @property
    def for_kinds(self) -> Floats:
        """[type, kind]"""
        return self._loadings[:, : len(self.terms.kinds)]

    @property
    def for_peers(self) -> Floats:
        """[type, trait]"""
        return self._loadings[:, len(self.terms.kinds) :]

    def apart_from_peers(self, kinds: Floats, tuition: Floats) -> Floats:
        """[type, school]"""
        return self.for_kinds @ kinds + self.values.get(BUDGET, 0) * self.terms.left_after(tuition)
