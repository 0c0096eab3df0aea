"""Stage 1, inputs: a `Market` from panels of schools and tracts, and what had to be supposed."""
