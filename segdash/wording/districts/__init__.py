"""A district in words."""
