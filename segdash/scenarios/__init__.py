"""What a user asks, as a frozen value with a link, and the answer to it."""
