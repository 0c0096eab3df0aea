"""Segregation indices: arrays in, numbers out."""

from segdash.measures.indices import (
    INDICES,
    clotfelter,
    dissimilarity,
    exposure,
    isolation,
    theil,
)

__all__ = ["INDICES", "clotfelter", "dissimilarity", "exposure", "isolation", "theil"]
