"""A place's panels, side by side under one name."""

import hashlib
from dataclasses import dataclass

from segdash.datasets.panel import Kind, Panel
from segdash.errors import InputError


@dataclass(frozen=True, eq=False)
class Dataset:
    """`name` identifies the dataset in links and commands; `title` is what people read."""

    name: str
    title: str
    schools: Panel | None = None
    tracts: Panel | None = None

    @property
    def panels(self) -> tuple[Panel, ...]:
        return tuple(panel for panel in (self.schools, self.tracts) if panel is not None)

    @property
    def simulated(self) -> bool:
        return any(panel.provenance.simulated for panel in self.panels)

    @property
    def fingerprint(self) -> str:
        joined = "".join(panel.fingerprint for panel in self.panels)
        return hashlib.sha256(joined.encode()).hexdigest()[:8]

    def require(self, kind: Kind) -> Panel:
        """The schools or the tracts, or an error that says what to load."""
        panel = self.schools if kind == "schools" else self.tracts
        if panel is None:
            raise InputError(
                f"{self.title} has no {kind}. Load a file of {kind} with the columns "
                "id, year, total and white, or use the demo city."
            )
        return panel
