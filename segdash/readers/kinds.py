"""The kinds of file other than schools and tracts. Each is offered a table before they are."""

from segdash.readers.layout import Layout
from segdash.readers.movement import FLOWS, MOVES, ZONES

OTHER_KINDS: tuple[Layout, ...] = (FLOWS, MOVES, ZONES)
