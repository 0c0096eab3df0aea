"""Counts by unit, year and group: the `Panel`, and the ways in which one is obtained."""

from segdash.datasets.dataset import Dataset
from segdash.datasets.panel import Kind, Panel, Provenance
from segdash.datasets.tidy import from_table, to_table
from segdash.datasets.units import Units

__all__ = ["Dataset", "Kind", "Panel", "Provenance", "Units", "from_table", "to_table"]
