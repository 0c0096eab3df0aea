"""What is said of a school."""
