"""The public functions that take keywords, or that join an outcome to its words or the store."""
