"""What is said of families' moves."""
