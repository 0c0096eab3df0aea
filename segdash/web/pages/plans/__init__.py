"""The Plans section."""
