"""What the paper's tables and figures call their rows."""

TERMS = {
    "minority_hhi": "Minority clustering",
    "white_hhi": "White clustering",
    "preference": "Relative response",
    "marginal_below": "Marginal tracts, below",
    "marginal_above": "Marginal tracts, above",
    "constant": "Constant",
}

WEIGHTS = {"residents": "weights by residents", "equal": "equal weights"}
