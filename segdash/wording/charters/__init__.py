"""What is said of a market for schools."""
