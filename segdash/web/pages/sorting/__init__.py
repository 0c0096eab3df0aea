"""The City section's sorting view."""
