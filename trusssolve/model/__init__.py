"""A truss as arrays: what both readers produce and everything else consumes.

Shapes are written with n nodes, m elements and d dimensions. Values are in the consistent system
of the deck's length and force units. NaN marks a property that the deck does not give. A model
read for symbolic work has the same arrays, holding exact expressions.
"""

from trusssolve.model.arrays import (
    AXES,
    MOMENT_PLANES,
    Array,
    given,
    in_space,
    labels_at,
    largest,
    positions,
)
from trusssolve.model.assessment import GRADED_ITEMS, Grading, Limits, Sizing
from trusssolve.model.cases import ACTIONS, DEFAULT_CASE, STRAINS, Answer, LoadCase, Supports
from trusssolve.model.copies import snapshot
from trusssolve.model.source import Parameters, Source
from trusssolve.model.truss import CONSTANT_EA_NOTE, PROPERTIES, Model, case_names, counts, title_of

__all__ = [
    "ACTIONS",
    "AXES",
    "CONSTANT_EA_NOTE",
    "DEFAULT_CASE",
    "GRADED_ITEMS",
    "MOMENT_PLANES",
    "PROPERTIES",
    "STRAINS",
    "Answer",
    "Array",
    "Grading",
    "Limits",
    "LoadCase",
    "Model",
    "Parameters",
    "Sizing",
    "Source",
    "Supports",
    "case_names",
    "counts",
    "given",
    "in_space",
    "labels_at",
    "largest",
    "positions",
    "snapshot",
    "title_of",
]
