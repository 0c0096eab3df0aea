"""Estimators that know nothing of schools or tracts."""

from segdash.inference.coefficient import Coefficient
from segdash.inference.instruments import WEAK_F, ConfidenceSet, anderson_rubin, first_stage_f
from segdash.inference.regression import PanelRegression, independent_columns, least_squares
from segdash.inference.resampling import resample_2sls

__all__ = [
    "WEAK_F",
    "Coefficient",
    "ConfidenceSet",
    "PanelRegression",
    "anderson_rubin",
    "first_stage_f",
    "independent_columns",
    "least_squares",
    "resample_2sls",
]
