"""Builds a `Market` from a panel of schools and one of tracts, saying what it had to suppose."""

from segdash.models.charters.inputs.assembly import build_market

__all__ = ["build_market"]
