"""Counts by unit, year and group: the `Panel`, and the ways in which one is obtained."""

from segdash.datasets.dataset import Dataset
from segdash.datasets.flow_table import flows_from_table
from segdash.datasets.flows import Flows
from segdash.datasets.moves import Moves, moves_from_table
from segdash.datasets.panel import Kind, Panel, Provenance
from segdash.datasets.tidy import from_table, to_table
from segdash.datasets.units import Units
from segdash.datasets.zones import Zones, zones_from_table

__all__ = [
    "Dataset",
    "Flows",
    "Kind",
    "Moves",
    "Panel",
    "Provenance",
    "Units",
    "Zones",
    "flows_from_table",
    "from_table",
    "moves_from_table",
    "to_table",
    "zones_from_table",
]
