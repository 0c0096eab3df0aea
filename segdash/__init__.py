"""Explore school and neighborhood segregation."""
