"""Places in miles, and the sites at which a charter school may open."""

from dataclasses import dataclass

import numpy as np

from segdash.arrays import Counts, Floats, Indices

_MILES_PER_DEGREE = 69.09
_CLUSTERING_ROUNDS = 25


@dataclass(frozen=True)
class Plane:
    """A flat map about one point. Places on it are [2, place]: miles east, and miles north."""

    lat: float
    lon: float

    @property
    def _stretch(self) -> float:
        return _MILES_PER_DEGREE * float(np.cos(np.radians(self.lat)))

    def places(self, lat: Floats, lon: Floats) -> Floats:
        return np.stack([(lon - self.lon) * self._stretch, (lat - self.lat) * _MILES_PER_DEGREE])

    def degrees(self, places: Floats) -> tuple[Floats, Floats]:
        return self.lat + places[1] / _MILES_PER_DEGREE, self.lon + places[0] / self._stretch


def miles_between(origins: Floats, ends: Floats) -> Floats:
    """Straight-line distances, [origin, end]."""
    east, north = origins[:, :, None] - ends[:, None, :]
    miles: Floats = np.sqrt(east * east + north * north)
    return miles


def nearest(places: Floats, candidates: Floats) -> Indices:
    found: Indices = miles_between(places, candidates).argmin(axis=1)
    return found


def neighborhood_clusters(homes: Floats, children: Counts, count: int) -> Floats:
    """The centers of `count` clusters of homes, by k-means, which stand for the paper's 40.

    The start is fixed, so that a site's number means the same in every link. SciPy's k-means
    takes no weights.
    """
    chosen = [int(children.argmax())]
    gaps = miles_between(homes[:, chosen], homes)[0]
    while len(chosen) < count and gaps.max() > 0:
        chosen.append(int((gaps * children).argmax()))
        gaps = np.minimum(gaps, miles_between(homes[:, chosen[-1:]], homes)[0])
    centers = homes[:, chosen]
    for _ in range(_CLUSTERING_ROUNDS):
        cluster = nearest(homes, centers)
        sizes = np.bincount(cluster, children)
        sums = np.stack([np.bincount(cluster, children * axis) for axis in homes])
        centers = sums[:, sizes > 0] / sizes[sizes > 0]
    return centers
