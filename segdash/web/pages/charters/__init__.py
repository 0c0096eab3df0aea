"""The Charters section."""
