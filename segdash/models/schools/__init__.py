"""Families' demand for schools: Caetano and Maheshri (2012)."""

from segdash.models.schools.estimation import Estimates, estimate_demand
from segdash.models.schools.fit import Fit
from segdash.models.schools.forms import FORMS, Form, FormName
from segdash.models.schools.sample import Design

__all__ = ["FORMS", "Design", "Estimates", "Fit", "Form", "FormName", "estimate_demand"]
