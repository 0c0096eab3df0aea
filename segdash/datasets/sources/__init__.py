"""Downloaders: a county's name in, a stored dataset out."""

from segdash.datasets.sources.fetching import fetch
from segdash.datasets.sources.orders import PAPER_SAMPLE, SCHOOL_YEARS, Order
from segdash.datasets.sources.progress import Progress
from segdash.datasets.sources.services import KEY_PAGE, DownloadError

__all__ = [
    "KEY_PAGE",
    "PAPER_SAMPLE",
    "SCHOOL_YEARS",
    "DownloadError",
    "Order",
    "Progress",
    "fetch",
]
