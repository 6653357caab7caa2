"""A key and a submission side by side: what every kind of finding starts from."""

import math
from collections.abc import Iterable, Sized

import numpy as np

from trusssolve.grading.comparison.matching import Match
from trusssolve.grading.comparison.unit_systems import Conversion
from trusssolve.model import AXES, Array, Model, given, in_space
from trusssolve.support.wording import named
from trusssolve.typeset.numbers import with_unit
from trusssolve.units import FIELDS

_TOLERANCES = {
    "properties": 0.01,
    "supports": 0.01,
    "loads": 0.01,
    "results": 0.02,
    "answers": 0.02,
}
_WAYS = (("left", "right"), ("down", "up"))


class Comparison:
    """Values are compared in the student's own axes and consistent units, and shown in theirs."""

    def __init__(self, key: Model, student: Model, match: Match, conversion: Conversion) -> None:
        self.key, self.student, self.match, self.conversion = key, student, match, conversion
        self.our_nodes = (match.nodes >= 0).nonzero()[0]
        self.their_nodes = match.nodes[self.our_nodes]
        self.our_elements = (match.elements >= 0).nonzero()[0]
        self.their_elements = match.elements[self.our_elements]

    @property
    def is_all_paired(self) -> bool:
        """Neither truss has a node or an element that the other lacks."""
        key, student = self.key, self.student
        has_nodes = len(key.nodes) == len(self.our_nodes) == len(student.nodes)
        return has_nodes and len(key.elements) == len(self.our_elements) == len(student.elements)

    def tolerance(self, item: str) -> float:
        return self.key.grading.tolerances.get(item, _TOLERANCES[item])

    def scalars(self, values: Array, field: str) -> Array:
        """The key's values in the student's units."""
        length, force, *_ = FIELDS[field]
        return np.asarray(values / (self.conversion.length**length * self.conversion.force**force))

    def vectors(self, values: Array, field: str = "number") -> Array:
        """The key's vectors, with three components, in the student's axes and units."""
        return np.asarray(self.scalars(in_space(values), field) @ self.match.frame.turn.T)

    def places(self, points: Array) -> Array:
        """The key's points, as the student would have drawn them but for the origin."""
        return np.asarray(in_space(points) @ np.linalg.inv(self.match.frame.placing))

    def amount(self, value: float, field: str) -> str:
        student = self.student
        return with_unit(float(value) * student.factor(field), student.unit(field), 4)

    def vector(self, values: Array, field: str) -> str:
        size = max(self.student.dimension, int(np.flatnonzero(values).max(initial=0)) + 1)
        parts = np.where(np.abs(values) < 1e-9 * np.abs(values).max(), 0, values)[
            :size
        ] * self.student.units.factor(field)
        return (
            f"({', '.join(with_unit(float(part), '', 4) for part in parts)}) "
            f"{self.student.units.name(field)}"
        ).rstrip()

    def way(self, axis: int, sign: float) -> str:
        """'right', 'up'; in space or in other axes, where up is not known, 'in +z'."""
        if self.student.dimension < 3 and axis < 2 and not self.match.frame.has_own_axes:
            return _WAYS[axis][int(sign > 0)]
        return f"in {'+' if sign > 0 else '-'}{AXES[axis]}"

    def nodes(self, indices: Iterable[int]) -> str:
        return named("node", [self.student.nodes[index] for index in sorted(indices)])

    def elements(self, indices: Iterable[int]) -> str:
        labels = [self.student.elements[index] for index in sorted(indices)]
        return (
            "every element"
            if len(labels) == len(self.student.elements) > 1
            else named("element", labels)
        )


def spots(*indices: int | Array | Iterable[int]) -> tuple[int, ...]:
    """Nodes or elements as a finding holds them."""
    groups = [own if isinstance(own, Iterable) else [own] for own in indices]
    return tuple(sorted({int(index) for group in groups for index in group}))


def usual_ea(model: Model) -> float:
    """The middle one of the bars' EA; NaN if none has it."""
    values = np.sort(model.ea[given(model.ea)])
    return float(values[len(values) // 2]) if len(values) else math.nan


def differs(theirs: Array, ours: Array, tolerance: float) -> Array:
    """Row by row, for values or vectors. A value that is missing differs."""
    return np.asarray(~(magnitudes(theirs - ours) <= tolerance * magnitudes(ours)))


def magnitudes(rows: Array) -> Array:
    """Of values, or of vectors."""
    return np.asarray(np.abs(rows) if rows.ndim == 1 else np.sqrt((rows * rows).sum(axis=1)))


def or_zeros(values: Array | None, labels: Sized) -> Array:
    return np.zeros(len(labels)) if values is None else values


def by_ratio(ratios: Array) -> list[Array]:
    """The positions of nearly equal ratios, which one slip will have caused."""
    left, groups = np.arange(len(ratios)), []
    while len(left):
        same = np.isclose(ratios[left], ratios[left[0]], rtol=0.01, atol=0, equal_nan=True)
        groups.append(left[same])
        left = left[~same]
    return groups


def times_too(ratio: float) -> str:
    """'1000 times too small', '5 % too large'."""
    factor, word = (ratio, "large") if ratio > 1 else (1 / ratio, "small")
    if factor < 1.95:
        return f"{abs(ratio - 1) * 100:.2g} % too {word}"
    return f"{with_unit(factor, '', 3)} times too {word}"


def is_about(ratio: float, value: float) -> bool:
    return math.isclose(ratio, value, rel_tol=0.01)
