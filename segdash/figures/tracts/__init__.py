"""Figures of census tracts and their metros."""
