"""The made-up parameters from which the demo's market for schools is generated."""

from segdash.models.charters.inputs.households import LEVELS

TASTES = {
    "distance": -0.9,
    "budget": 2.0,
    "black:any": 0.3,
    "hispanic:any": 0.2,
    "low_income:any": -0.2,
    "black:charter": 0.5,
    "low_income:charter": 0.2,
    "black:private": -0.5,
    "hispanic:private": -0.6,
    "hispanic:language": 0.8,
    "other:science": 0.6,
    "black:arts": 0.3,
    "hispanic:catholic": 0.7,
    "peers_black": -1.2,
    "peers_hispanic": -0.9,
    "peers_other": -0.3,
    "peers_low_income": -0.6,
    "black:peers_black": 2.0,
    "black:peers_hispanic": 0.6,
    "hispanic:peers_hispanic": 1.7,
    "hispanic:peers_black": 0.5,
    "other:peers_other": 1.2,
    "low_income:peers_low_income": 0.7,
}
"""A term that is not named is zero."""

COMMON_TASTES = {
    **dict(zip(LEVELS, (3.8, 3.9, 3.6), strict=True)),
    "charter": -1.9,
    "private": -1.2,
    "arts": -0.2,
    "language": -0.3,
    "science": 0.1,
    "catholic": -0.3,
}

QUALITIES = {"entrant_quality": 0.0, "quality_spread": 0.4, "yearly_spread": 0.1}

COSTS = {
    "funding": 8002.06,
    "facilities": 2809.59,
    "profit_scale": 500_000.0,
    "variable_cost:elementary": 7300.0,
    "variable_cost:middle": 6400.0,
    "variable_cost:high": 7200.0,
    "fixed_cost": 150_000.0,
    "fixed_cost:income": 600_000.0,
    "entry_cost": 2_900_000.0,
    "entry_cost:arts": 300_000.0,
    "entry_cost:language": 300_000.0,
    "entry_cost:science": 400_000.0,
    "moving_cost": 3_100_000.0,
}

SCORES = {
    "any": 60.0,
    "low_income": -25.0,
    "charter": 3.0,
    "science": 5.0,
}
"""Percent of students who are proficient."""
