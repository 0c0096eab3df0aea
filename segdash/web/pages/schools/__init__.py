"""The Schools section."""
