"""Explore school and neighborhood segregation. This module is the public Python API.

Each name is imported on first use, so that a command pays only for what it needs.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from segdash.catalog import load as load
    from segdash.datasets import Dataset as Dataset
    from segdash.datasets import Panel as Panel
    from segdash.datasets import flows_from_table as flows_from_table
    from segdash.datasets import from_table as from_table
    from segdash.datasets import moves_from_table as moves_from_table
    from segdash.datasets import zones_from_table as zones_from_table
    from segdash.datasets.readers import ReadOptions as ReadOptions
    from segdash.errors import EstimationError as EstimationError
    from segdash.errors import InputError as InputError
    from segdash.errors import ScenarioError as ScenarioError
    from segdash.errors import SegdashError as SegdashError
    from segdash.models.schools import Estimates as Estimates
    from segdash.scenarios.charters import CharterOutcome as CharterOutcome
    from segdash.scenarios.charters import CharterScenario as CharterScenario
    from segdash.scenarios.charters import backtest_charters as backtest_charters
    from segdash.scenarios.charters import estimate_charters as estimate_charters
    from segdash.scenarios.charters import evaluate_charters as evaluate_charters
    from segdash.scenarios.moves import MovesScenario as MovesScenario
    from segdash.scenarios.moves import estimate_moves as estimate_moves
    from segdash.scenarios.moves import evaluate_moves as evaluate_moves
    from segdash.scenarios.schools import Outcome as Outcome
    from segdash.scenarios.schools import Scenario as Scenario
    from segdash.scenarios.schools import evaluate as evaluate
    from segdash.scenarios.schools.backtest import backtest as backtest
    from segdash.scenarios.schools.goals import Goal as Goal
    from segdash.scenarios.schools.goals import solve as solve
    from segdash.scenarios.schools.questions import effects as effects
    from segdash.scenarios.schools.questions import equilibria as equilibria
    from segdash.scenarios.schools.questions import estimate as estimate
    from segdash.scenarios.schools.questions import simulate as simulate
    from segdash.scenarios.schools.ranking import rank_schools as rank_schools
    from segdash.scenarios.schools.three_groups import ThreeGroups as ThreeGroups
    from segdash.scenarios.schools.three_groups import (
        three_group_equilibria as three_group_equilibria,
    )
    from segdash.scenarios.schools.uncertainty import uncertainty as uncertainty
    from segdash.scenarios.sorting import SortingScenario as SortingScenario
    from segdash.scenarios.sorting import estimate_sorting as estimate_sorting
    from segdash.scenarios.sorting import simulate_sorting as simulate_sorting
    from segdash.scenarios.tracts import TractOutcome as TractOutcome
    from segdash.scenarios.tracts import TractScenario as TractScenario
    from segdash.scenarios.tracts import evaluate_tract as evaluate_tract
    from segdash.scenarios.tracts.questions import compare_metros as compare_metros
    from segdash.scenarios.tracts.questions import tracts as tracts
    from segdash.web import create_app as create_app

_EXPORTS = {
    "segdash.catalog": ("load",),
    "segdash.datasets": (
        "Dataset",
        "Panel",
        "from_table",
        "flows_from_table",
        "moves_from_table",
        "zones_from_table",
    ),
    "segdash.datasets.readers": ("ReadOptions",),
    "segdash.errors": ("EstimationError", "InputError", "ScenarioError", "SegdashError"),
    "segdash.models.schools": ("Estimates",),
    "segdash.scenarios.charters": (
        *("CharterOutcome", "CharterScenario"),
        *("backtest_charters", "estimate_charters", "evaluate_charters"),
    ),
    "segdash.scenarios.schools": ("Outcome", "Scenario", "evaluate"),
    "segdash.scenarios.schools.questions": ("effects", "equilibria", "estimate", "simulate"),
    "segdash.scenarios.schools.backtest": ("backtest",),
    "segdash.scenarios.schools.goals": ("Goal", "solve"),
    "segdash.scenarios.schools.ranking": ("rank_schools",),
    "segdash.scenarios.schools.three_groups": ("ThreeGroups", "three_group_equilibria"),
    "segdash.scenarios.schools.uncertainty": ("uncertainty",),
    "segdash.scenarios.moves": ("MovesScenario", "estimate_moves", "evaluate_moves"),
    "segdash.scenarios.sorting": ("SortingScenario", "estimate_sorting", "simulate_sorting"),
    "segdash.scenarios.tracts": ("TractOutcome", "TractScenario", "evaluate_tract"),
    "segdash.scenarios.tracts.questions": ("compare_metros", "tracts"),
    "segdash.web": ("create_app",),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'segdash' has no attribute '{name}'")
        return getattr(importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
