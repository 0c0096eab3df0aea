"""The one form in which every kind of table is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from segdash.panels.panel import Provenance


@dataclass(frozen=True)
class Packed:
    """Each of `parts` becomes a Parquet file, and the rest goes into the manifest.

    Parts are named in lower-case letters. `contents` describes the table in a list of datasets,
    as in "681 schools, 2013 to 2016". `details` is whatever JSON the table needs to be rebuilt.
    """

    parts: Mapping[str, pa.Table]
    contents: str
    provenance: Provenance = field(default_factory=Provenance)
    details: Mapping[str, Any] = field(default_factory=dict)
