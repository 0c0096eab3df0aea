"""Stage 4, counterfactuals: a fitted market with a new school or other levers (section 5)."""
