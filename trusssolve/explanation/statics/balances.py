"""Equations of equilibrium, term by term, and how they are written out."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from trusssolve.explanation.formulas import is_negative, is_one
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, MOMENT_PLANES, Array
from trusssolve.typeset.document import Symbol

MOST_LOADS = 40  # in one equation; a longer list tells no more than its sum
SENSE = {1: "", 2: "anticlockwise positive", 3: "by the right-hand rule"}  # of moments


class Force(NamedTuple):
    """A load at a node, or what an unknown of 1 does there."""

    node: int
    vector: Array
    unknown: int | None = None


class Term(NamedTuple):
    """A force's component, times its unknown if it has one, times its arm in a moment."""

    component: Any
    unknown: int | None = None
    arm: Any = None  # negative if a positive component turns the wrong way

    @property
    def value(self) -> Any:
        return self.component if self.arm is None else self.component * self.arm


class Balance(NamedTuple):
    """One equation: its terms add up to zero."""

    name: str
    terms: list[Term]
    coefficients: dict[int, Any]  # by unknown; none is zero
    load: Any  # the sum of the other terms
    size: float  # of a typical coefficient: 1, or a length for moments

    def open(self, known: Container[int]) -> frozenset[int]:
        return frozenset(at for at in self.coefficients if at not in known)


def force_sums(work: Working, forces: Sequence[Force]) -> list[Balance]:
    return [
        balance_of(work, f"sum F{name}", [Term(own.vector[axis], own.unknown) for own in forces], 1)
        for axis, name in enumerate(AXES[: work.model.dimension])
    ]


def moment_sums(work: Working, forces: Sequence[Force], about: int) -> list[Balance]:
    points, dimension = work.model.coordinates, work.model.dimension
    offsets = points[[own.node for own in forces]] - points[about]
    size = work.size(offsets) or 1.0
    arms = work.algebra.tidy(offsets, size)
    balances = []
    for a, b in MOMENT_PLANES[dimension]:
        terms = [
            Term(own.vector[along], own.unknown, lever)
            for own, arm in zip(forces, arms, strict=True)
            for along, lever in ((b, arm[a]), (a, -arm[b]))
            if lever != 0
        ]
        name = f"sum M{AXES[3 - a - b] * (dimension == 3)} about {work.model.nodes[about]}"
        balances.append(balance_of(work, name, terms, size))
    return balances


def balance_of(work: Working, name: str, terms: list[Term], size: float) -> Balance:
    groups: dict[int, list[Term]] = {}
    for term in terms:
        if term.component != 0 and term.unknown is not None:
            groups.setdefault(term.unknown, []).append(term)
    loads = [term for term in terms if term.component != 0 and term.unknown is None]
    load = total(work, [term.value for term in loads])
    sums = {at: total(work, [term.value for term in own]) for at, own in groups.items()}
    coefficients = {at: value for at, value in sums.items() if value != 0}
    shown = [term for at in coefficients for term in groups[at]]
    shown += loads if len(loads) <= MOST_LOADS else [Term(load)]
    return Balance(name, shown, coefficients, load, size)


def total(work: Working, values: Sequence[Any] | Array, scale: float = 0) -> Any:
    """Their sum, which is zero if it is round-off beside them or beside `scale`."""
    terms = np.array(values, work.joint_loads.dtype)
    scale = 0 if work.model.is_exact else max(scale, work.size(terms))
    return work.algebra.tidy(terms.sum(keepdims=True), scale)[0]


def written(terms: Iterable[Term], shown: Mapping[int, Any]) -> list[Any]:
    """R (16) - 6 (4), with the symbol or the value that `shown` has for each unknown."""
    parts: list[Any] = []
    for component, at, arm in terms:
        unknown: Any = None if at is None else shown[at]
        if component == 0 or unknown == 0:
            continue
        factors = [component] if arm is None else [component, arm]
        sign = "-" if sum(map(is_negative, factors)) % 2 else "+"
        force, *lever = (-own if is_negative(own) else own for own in factors)
        is_number = unknown is not None and not isinstance(unknown, Symbol)
        if unknown is None:
            factors = [force, *lever]
        elif not is_one(force):
            factors = [force, unknown, *lever]
        elif is_number and sign == "+" and is_negative(unknown):
            sign, factors = "-", [-unknown, *lever]
        else:
            factors = [unknown, *lever]
        parts += [sign, *_product(factors)]
    return parts[1:] if parts[:1] == ["+"] else parts or [0]


def _product(factors: list[Any]) -> list[Any]:
    """Side by side, with each number after the first in brackets."""
    parts: list[Any] = []
    for factor in factors:
        is_bare = isinstance(factor, Symbol) or not (
            parts or is_negative(factor) or getattr(factor, "is_Add", False)
        )
        parts += [factor] if is_bare else ["(", factor, ")"]
    return parts
