"""Stage 3, supply: what charters expect and earn, and the costs that explain what they did."""
