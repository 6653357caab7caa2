"""What results are judged by."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from trusssolve.model.cases import Answer

GRADED_ITEMS = ("geometry", "properties", "supports", "loads", "results", "answers")
# The limits that a section or an element may have of its own, and the kind of unit of each.
ELEMENT_LIMITS = {
    "stress": "stress",
    "compressive_stress": "stress",
    "tension": "force",
    "compression": "force",
    "safety_factor": "number",
}


class Limits(NamedTuple):
    """What `check` and `capacity` hold the results against."""

    displacement: float | None = None
    stress: float | None = None
    safety_factor: float = 1.0
    tension: float | None = None  # of a force, as `compression` is
    compression: float | None = None
    compressive_stress: float | None = None  # in place of `stress`, in compression
    displacement_by_axis: tuple[float | None, ...] = ()


class Section(NamedTuple):
    """One of the deck's sections that `size` may choose."""

    name: str
    area: float
    inertia: float  # NaN if it has none


class Sizing(NamedTuple):
    """The sizes that `size` may give."""

    min_area: float | None = None
    max_area: float | None = None
    choices: tuple[Section, ...] = ()  # by rising area, and within those bounds


class Grading(NamedTuple):
    """How an answer key wants submissions marked. Blank mappings leave the defaults."""

    points: float = 100.0
    weights: Mapping[str, float] = {}  # by item
    tolerances: Mapping[str, float] = {}  # relative, by item
    required: tuple[Answer, ...] = ()  # hand results that must be given; their values are unused
    vary: Mapping[str, Sequence[str]] = {}  # by parameter, the values that a student may be set
