"""Closing and pairing schools: where students go, and which choices are best."""
