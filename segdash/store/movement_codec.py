"""Flows, moves and zones, each stored as the tidy table from which it is built."""

import pandas as pd
import pyarrow as pa

from segdash.panels.flow_table import flows_from_table
from segdash.panels.flows import Flows
from segdash.panels.moves import Moves, moves_from_table
from segdash.panels.zones import Zones, zones_from_table
from segdash.store.packed_table import Packed


def pack_rows(table: Flows | Moves | Zones) -> Packed:
    rows = pa.Table.from_pandas(table.to_table(), preserve_index=False, nthreads=1)
    return Packed({"rows": rows}, table.contents, table.provenance, {})


def unpack_flows(packed: Packed) -> Flows:
    return flows_from_table(_rows(packed), provenance=packed.provenance)


def unpack_moves(packed: Packed) -> Moves:
    return moves_from_table(_rows(packed), provenance=packed.provenance)


def unpack_zones(packed: Packed) -> Zones:
    return zones_from_table(_rows(packed), provenance=packed.provenance)


def _rows(packed: Packed) -> pd.DataFrame:
    rows: pd.DataFrame = packed.parts["rows"].to_pandas(use_threads=False)
    return rows
