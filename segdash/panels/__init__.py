"""The types that hold data, and their checks. Nothing here reads or writes a file."""

from segdash.panels.dataset import Dataset
from segdash.panels.flow_table import flows_from_table
from segdash.panels.flows import Flows
from segdash.panels.moves import Moves, moves_from_table
from segdash.panels.panel import Kind, Panel, Provenance
from segdash.panels.tidy_table import from_table, to_table
from segdash.panels.units import Units
from segdash.panels.zones import Zones, zones_from_table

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
