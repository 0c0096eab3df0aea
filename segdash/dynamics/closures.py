"""Where the students of closed schools go, when schools can fill up."""

from dataclasses import dataclass

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask

_NO_ONE = 1e-9


@dataclass(frozen=True, eq=False)
class Transfer:
    """The part of each of the `origins`' students that each unit has: `parts`, [origin, unit].

    An origin that stays open keeps a part itself. Where the parts add up to less than one, the
    rest have left these schools. Where groups go different ways, it is [group, origin, unit].
    """

    origins: Indices
    parts: Floats

    def applied(self, counts: Counts) -> Counts:
        """`counts` [..., group, unit] once they have moved."""
        stayed = counts.copy()
        stayed[..., self.origins] = 0
        if self.parts.ndim == 2:
            return np.asarray(stayed + counts[..., self.origins] @ self.parts)
        return np.asarray(stayed + (counts[..., None, self.origins] @ self.parts)[..., 0, :])

    def joined(self, other: "Transfer") -> "Transfer":
        """This transfer together with the moves of the `other`."""
        return Transfer(
            np.append(self.origins, other.origins), np.vstack([self.parts, other.parts])
        )


def spill(students: Counts, weights: Floats, room: Floats, named: Mask) -> Floats:
    """Each closed unit's parts, [closed, unit], from its `students` and `weights` of that shape.

    Those with `named` receivers go first, and the rest share what `room` they leave.
    """
    wishes = weights / weights.sum(axis=1, keepdims=True)
    first = _placed(np.where(named, students, 0.0), wishes, room)
    placed = first + _placed(np.where(named, 0.0, students), wishes, room - first.sum(axis=0))
    return np.asarray(placed / placed.sum(axis=1, keepdims=True), dtype=float)


def _placed(students: Counts, wishes: Floats, room: Floats) -> Floats:
    """Where students are placed, if all apply at once. A unit that fills takes the same part from
    each origin, and the rest try again. Whoever finds every unit full is placed as if none were."""
    placed, left, room = np.zeros_like(wishes), students, np.maximum(room, 0)
    # Each round either places everyone who can be placed, or fills a unit.
    while (open_to := wishes * (room > _NO_ONE) * (left > _NO_ONE)[:, None]).any():
        offered = open_to * (left / np.maximum(open_to.sum(axis=1), 1e-300))[:, None]
        taken = offered * np.minimum(room / np.maximum(offered.sum(axis=0), _NO_ONE**2), 1)
        placed += taken
        left, room = left - taken.sum(axis=1), room - taken.sum(axis=0)
    return np.asarray(placed + np.maximum(left, 0)[:, None] * wishes, dtype=float)
