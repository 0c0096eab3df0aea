"""Downloaders: a county's name in, a stored dataset out."""

from segdash.datasets.sources.fetching import fetch
from segdash.datasets.sources.orders import CENSUS_YEARS, PAPER_SAMPLE, SCHOOL_YEARS, Order
from segdash.datasets.sources.progress import Progress
from segdash.datasets.sources.services import DownloadError

__all__ = [
    "CENSUS_YEARS",
    "PAPER_SAMPLE",
    "SCHOOL_YEARS",
    "DownloadError",
    "Order",
    "Progress",
    "fetch",
]
