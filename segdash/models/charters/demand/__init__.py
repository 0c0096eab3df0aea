"""Stage 2, demand: how families choose among schools, and its estimation (section 4.1)."""
