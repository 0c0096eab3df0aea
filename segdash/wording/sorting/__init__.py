"""What is said of how a whole city sorts."""
