"""What is said of a census tract."""
