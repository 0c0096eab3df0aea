"""Names for the array types used throughout. Units always lie on the last axis."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Counts: TypeAlias = Floats
Shares: TypeAlias = Floats
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """Make `array` read-only, so that a cached value can be shared between requests."""
    array.setflags(write=False)
    return array


def evenly(count: int, most: int) -> Indices:
    """At `most` so many positions out of `count`, spread from the first to the last."""
    return np.linspace(0, count - 1, min(count, most)).astype(np.intp)


def ratio(part: Floats, whole: Floats) -> Floats:
    """`part / whole`, and NaN without a warning where `whole` is zero."""
    result = np.full(np.broadcast_shapes(np.shape(part), np.shape(whole)), np.nan)
    np.divide(part, whole, out=result, where=whole != 0)
    return result
