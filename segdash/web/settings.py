"""How the dashboard is hosted."""

import os
from dataclasses import dataclass

_STREET_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


@dataclass(frozen=True)
class Settings:
    """`writable` lets visitors upload, fetch and delete. `prefix` starts and ends with a slash."""

    writable: bool = False
    prefix: str = "/"
    tiles: str = _STREET_TILES
    tiles_credit: str = "© OpenStreetMap contributors"

    @classmethod
    def from_environment(cls, *, writable: bool = False) -> "Settings":
        prefix = os.environ.get("SEGDASH_PREFIX", "").strip("/")
        return cls(
            writable=writable,
            prefix=f"/{prefix}/" if prefix else "/",
            tiles=os.environ.get("SEGDASH_TILES", cls.tiles),
            tiles_credit=os.environ.get("SEGDASH_TILES_CREDIT", cls.tiles_credit),
        )
