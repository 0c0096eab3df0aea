"""One package per paper. None imports another."""
