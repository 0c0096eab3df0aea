"""The sorting view."""
