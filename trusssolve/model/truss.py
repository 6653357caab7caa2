"""The model itself."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from trusssolve.errors import ArgumentError, Problem
from trusssolve.model.arrays import Array, given
from trusssolve.model.assessment import Grading, Limits, Sizing
from trusssolve.model.cases import LoadCase, combined
from trusssolve.model.copies import snapshot
from trusssolve.model.source import Parameters, Source
from trusssolve.support.member_names import MembersByJoints, could_be
from trusssolve.support.wording import counted
from trusssolve.units import Units

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from trusssolve.model.extensions import EigenStep, Equation, Plasticity
    from trusssolve.model.moving_load import MovingLoad

    Values = ArrayLike | Mapping[Any, Any]


PROPERTIES = ("modulus", "area", "spring", "density", "alpha", "yield_stress", "inertia")
CONSTANT_EA_NOTE = (
    "EA is constant but not given, so displacements and elongations are shown times EA; divide "
    "them by EA"
)
_float_ratio = lru_cache(maxsize=256)(Units.factor)


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A pin-jointed truss with its supports and load cases."""

    nodes: Sequence[str]  # (n,) labels
    coordinates: Array  # (n, d)
    elements: Sequence[str]  # (m,) labels
    connectivity: Array  # (m, 2) indices of each element's nodes i and j
    modulus: Array  # (m,) E
    area: Array  # (m,) A
    spring: Array  # (m,) k of an axial spring; NaN for a bar
    density: Array  # (m,) mass per volume
    alpha: Array  # (m,) coefficient of thermal expansion
    yield_stress: Array  # (m,)
    inertia: Array  # (m,) second moment of area about the weak axis
    cases: tuple[LoadCase, ...]
    combinations: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    title: str = ""
    units: Units = field(default_factory=Units)
    parameters: Mapping[str, Any] = field(default_factory=Parameters)  # values in the deck's units
    limits: Limits = field(default_factory=Limits)
    grading: Grading = field(default_factory=Grading)
    unread_answers: tuple[Problem, ...] = ()  # only a submission gets this far with any
    source: Source = field(default_factory=Source)
    warnings: tuple[str, ...] = ()
    rigidity: Array | None = None  # (m,) EA of the bars that have it in place of E and A
    has_constant_ea: bool = False  # EA is then 1, so displacements come out times EA
    rigid: Mapping[str, Array] = field(default_factory=dict)  # each body's nodes, as indices
    equations: tuple[Equation, ...] = ()
    only: Array | None = None  # (m,) 1 if it takes only tension, -1 only compression, else 0
    gap: Array | None = None  # (m,) the slack or clearance that such an element takes up first
    plasticity: Plasticity | None = None
    masses: Array | None = None  # (n,)
    eigen_steps: tuple[EigenStep, ...] = ()
    own_limits: Mapping[str, Array] = field(default_factory=dict)  # (m,) by key; NaN for the deck's
    sizing: Sizing = field(default_factory=Sizing)
    moving_load: MovingLoad | None = None

    @classmethod
    def from_dict(cls, deck: Mapping[str, Any]) -> Model:
        """Build a model from a mapping with the keys of a YAML deck."""
        from trusssolve.deck import read_mapping

        return read_mapping(deck)

    def replace(
        self,
        *,
        area: Values | None = None,
        modulus: Values | None = None,
        inertia: Values | None = None,
        coordinates: Values | None = None,
        loads: Values | None = None,
        parameters: Mapping[str, float | str] | None = None,
    ) -> Model:
        """A validated copy, with new arrays, or new values for the labels in a mapping.

        Numbers are in the units of the model's own arrays, which follow from its length and force.
        Text may name a unit, like "500 mm^2". A bar with a new area loses its I, unless that is
        given too.
        """
        from trusssolve.deck.changes import changed

        arrays = {"area": area, "modulus": modulus, "inertia": inertia, "coordinates": coordinates}
        return changed(self, parameters, arrays, loads)

    @property
    def dimension(self) -> int:
        return int(self.coordinates.shape[1])

    @property
    def loads(self) -> Array:
        """(cases, n, d): a copy of the loads at the nodes."""
        return np.array([case.loads for case in self.cases])

    @property
    def is_exact(self) -> bool:
        return bool(self.coordinates.dtype == object)

    @property
    def is_constrained(self) -> bool:
        return bool(self.rigid or self.equations)

    @property
    def nonlinearities(self) -> list[str]:
        """What keeps the results from being proportional to the loads, in words for a message."""
        present = {
            "large displacement": any(case.strain for case in self.cases),
            "elements that yield": self.plasticity is not None,
            "tension-only or compression-only elements": self.only is not None,
            "supports that can lift off": any(
                case.supports.only is not None for case in self.cases
            ),
        }
        return [words for words, is_there in present.items() if is_there]

    @property
    def spans(self) -> Array:
        """(m, d): the vector from each element's node i to its node j."""
        start, end = self.connectivity.T
        return np.asarray(self.coordinates.take(end, axis=0) - self.coordinates.take(start, axis=0))

    @cached_property
    def lengths(self) -> Array:
        """(m,)"""
        spans = self.spans
        return np.asarray(np.sqrt(np.einsum("md,md->m", spans, spans)))

    @cached_property
    def cosines(self) -> Array:
        """(m, d): each element's direction cosines."""
        return np.asarray(self.spans / self.lengths[:, None])

    @cached_property
    def node_index(self) -> Mapping[str, int]:
        return {label: index for index, label in enumerate(self.nodes)}

    @cached_property
    def element_index(self) -> Mapping[str, int]:
        return {label: index for index, label in enumerate(self.elements)}

    @cached_property
    def _members_by_joints(self) -> MembersByJoints:
        return MembersByJoints(self.nodes, self.connectivity.tolist())

    def find_element(self, name: str) -> int | None:
        """The index of the element with this label, or else between the two joints that it names.

        Raises ArgumentError if that could be several.
        """
        if name in self.element_index:
            return self.element_index[name]
        found = self._members_by_joints.named(name)
        if len(found) > 1:
            raise ArgumentError(
                self.source.problem(could_be(name, [self.elements[at] for at in found]))
            )
        return found[0] if found else None

    @property
    def ea(self) -> Array:
        """(m,): E times A, whether the deck gives them apart or together."""
        product = np.asarray(self.area * self.modulus)
        if self.rigidity is None:
            return product
        return np.where(given(self.rigidity), self.rigidity, product)

    def measure(self, field: str) -> str:
        """The field whose unit a result has: a displacement times EA is a force times a length."""
        return "moment" if field == "displacement" and self.has_constant_ea else field

    def unit(self, field: str, shown: Units | None = None) -> str:
        """What to print beside a result, in the deck's units or in `shown`."""
        name = (shown or self.units).name(measure := self.measure(field))
        return name if measure == field else f"{name}/EA"

    def factor(self, field: str, shown: Units | None = None) -> Any:
        """What turns one of the model's values into the deck's unit for it, or into `shown`'s."""
        find = Units.ratio if self.is_exact else _float_ratio
        return find(self.units, self.measure(field), shown)

    def load_case(self, name: str) -> LoadCase | None:
        """A case, or a combination as one case; None if its cases are on different supports."""
        by_name = {case.name: case for case in self.cases}
        if name in by_name:
            return by_name[name]
        first, *others = (by_name[case].supports for case in self.combinations[name])
        return self.factored(name) if all(map(first.same_as, others)) else None

    def applied(self, name: str) -> Array:
        """(n, d): the loads that the deck gives a case or combination, without any weight."""
        factors = self.combinations.get(name, {name: 1.0})
        return np.asarray(
            sum(factors[case.name] * case.loads for case in self.cases if case.name in factors)
        )

    def factored(self, name: str) -> LoadCase:
        """All that a combination applies, on the supports of its first case."""
        by_name = {case.name: case for case in self.cases}
        parts = [(by_name[case], factor) for case, factor in self.combinations[name].items()]
        return combined(name, parts)

    def __repr__(self) -> str:
        return f"<Model {self.title or self.source.name!r}: {counts(self)}>"

    def _repr_html_(self) -> str:
        from trusssolve.reports.notebook import model_html

        return model_html(snapshot(self))


def case_names(model: Model) -> list[str]:
    """The names of the cases, then of the combinations."""
    return [*(case.name for case in model.cases), *model.combinations]


def title_of(model: Model) -> str:
    name = model.source.name
    return f"{model.title} ({name})" if model.title and name else model.title or name or "Truss"


def counts(model: Model) -> str:
    parts = [counted(len(model.nodes), "node"), counted(len(model.elements), "element")]
    if bodies := len(model.rigid):
        parts.append(f"{bodies:,} rigid {'body' if bodies == 1 else 'bodies'}")
    if model.equations:
        parts.append(counted(len(model.equations), "equation"))
    return ", ".join([f"{model.dimension}D", *parts])
