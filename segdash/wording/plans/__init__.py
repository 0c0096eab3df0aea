"""What is said of a district's plans."""
