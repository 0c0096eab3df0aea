"""The District page."""
