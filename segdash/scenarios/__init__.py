"""What a user asks, as a frozen value with a link, and its answer in numbers."""
