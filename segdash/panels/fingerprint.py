"""The short digest by which a link notices that its data have changed."""

import hashlib
from typing import Any

import numpy as np
from numpy.typing import NDArray


def digest(labels: object, *arrays: NDArray[Any]) -> str:
    summary = hashlib.sha256(repr(labels).encode())
    for values in arrays:
        # Rounding and one spelling of NaN keep the digest the same on every platform.
        summary.update(np.nan_to_num(values, nan=-1).round(6).astype("<f8").tobytes())
    return summary.hexdigest()[:8]
