"""Findings about members that work one way only or yield, and about the nodes' masses."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from trusssolve.grading.comparison.side_by_side import (
    Comparison,
    by_ratio,
    differs,
    or_zeros,
    spots,
)
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, Model, given, positions
from trusssolve.model.extensions import Plasticity

_finding = partial(Finding, "properties")
_SENSES = {1: "only tension", -1: "only compression", 0: "both tension and compression"}


def law_findings(both: Comparison) -> Iterator[Finding]:
    if both.key.only is not None or both.student.only is not None:
        yield from _one_way(both)
    if both.key.plasticity is not None or both.student.plasticity is not None:
        yield from _yielding(both)


def senses(both: Comparison) -> tuple[Array, Array]:
    """`only` of the paired elements: the key's, and the student's."""
    return (
        or_zeros(both.key.only, both.key.elements)[both.our_elements],
        or_zeros(both.student.only, both.student.elements)[both.their_elements],
    )


def _one_way(both: Comparison) -> Iterator[Finding]:
    ours, theirs = senses(both)
    for needs, has in dict.fromkeys(zip(ours.tolist(), theirs.tolist(), strict=True)):
        if needs != has:
            chosen = both.their_elements[(ours == needs) & (theirs == has)]
            fault = f"should take {_SENSES[needs]}" + f", not {_SENSES[has]}" * bool(has)
            yield _about(both, chosen, "only", "a one-way element is wrong", fault)


def _about(both: Comparison, elements: Array, key: str, slip: str, fault: str) -> Finding:
    who = both.elements(elements)
    hint = f"the behaviour of {who} is wrong"
    return _on(both, elements, key, slip, f"{who} {fault}", hint)


def _on(both: Comparison, elements: Array, key: str, slip: str, message: str, hint: str) -> Finding:
    source = both.student.source
    line = source.line(key, elements[0]) or source.line("element", elements[0])
    return _finding(slip, message, hint, line, len(elements) / 2, elements=spots(elements))


def _plasticity(model: Model, elements: Array) -> Plasticity:
    if model.plasticity is None:
        blank = np.full((len(elements), 1), np.nan)
        return Plasticity(blank, blank, np.zeros(len(elements)))
    return Plasticity(*(part[elements] for part in model.plasticity))


def _yielding(both: Comparison) -> Iterator[Finding]:
    elements, tolerance = both.their_elements, both.tolerance("properties")
    ours, theirs = _plasticity(both.key, both.our_elements), _plasticity(both.student, elements)
    ours = ours._replace(
        stresses=both.scalars(ours.stresses, "stress"), slope=both.scalars(ours.slope, "stress")
    )
    expected, found = ours.stresses[:, 0], theirs.stresses[:, 0]
    for wrong, fault in (
        (given(expected) & ~given(found), "should yield, not stay elastic"),
        (given(found) & ~given(expected), "should stay elastic, not yield"),
    ):
        if wrong.any():
            yield _about(both, elements[wrong], "plastic", "yielding is wrong", fault)
    in_both = given(expected) & given(found)
    wrong = in_both & differs(found, expected, tolerance)
    yield from _values(both, "yield_stress", "the yield stress", wrong, found, expected)
    yield from _hardening(both, ours, theirs, in_both, wrong)


def _hardening(
    both: Comparison, ours: Plasticity, theirs: Plasticity, chosen: Array, is_named: Array
) -> Iterator[Finding]:
    """Tangent moduli are compared as typed, so that a wrong E does not count twice."""
    elements, tolerance = both.their_elements, both.tolerance("properties")
    has_table = (ours.strains[:, -1] > 0) | (theirs.strains[:, -1] > 0)
    expected = ours.tangent_moduli(both.scalars(both.key.modulus[both.our_elements], "stress"))
    found = theirs.tangent_moduli(both.student.modulus[elements])
    wrong = chosen & ~has_table & differs(found, expected, tolerance)
    yield from _values(both, "tangent_modulus", "the tangent modulus", wrong, found, expected)
    bent = []
    for at in positions(chosen & has_table & ~is_named):
        # A table can stand for a slope only as far as it goes.
        strains = np.union1d(ours.strains[at], theirs.strains[at])
        if differs(_along(theirs, at, strains), _along(ours, at, strains), tolerance).any():
            bent.append(at)
    if bent:
        text = f"the stress after yield of {both.elements(elements[bent])} is wrong"
        yield _on(both, elements[bent], "hardening", "the hardening is wrong", text, text)


def _along(curve: Plasticity, at: int, strains: Array) -> Array:
    """One element's yield stress at these plastic strains."""
    beyond = np.maximum(strains - curve.strains[at, -1], 0) * curve.slope[at]
    return np.asarray(np.interp(strains, curve.strains[at], curve.stresses[at]) + beyond)


def _values(
    both: Comparison, key: str, noun: str, wrong: Array, found: Array, expected: Array
) -> Iterator[Finding]:
    elements, found, expected = both.their_elements[wrong], found[wrong], expected[wrong]
    for group in by_ratio(found / expected):
        start = f"{noun} of {both.elements(elements[group])}"
        has, needs = (both.amount(values[group[0]], "stress") for values in (found, expected))
        message = f"{start} is {has}, but should be {needs}"
        yield _on(both, elements[group], key, f"{noun} is wrong", message, f"{start} is wrong")


def mass_findings(both: Comparison) -> Iterator[Finding]:
    key, student, nodes = both.key, both.student, both.their_nodes
    expected = both.scalars(or_zeros(key.masses, key.nodes), "mass")[both.our_nodes]
    found = or_zeros(student.masses, student.nodes)[nodes]
    wrong = differs(found, expected, both.tolerance("properties"))
    nodes, found, expected = nodes[wrong], found[wrong], expected[wrong]
    slip = "a mass is wrong"
    if len(nodes) == 2 and not found.all() and np.allclose(found, expected[::-1], 0.01, 0):
        source, target = nodes[np.argsort(-found)]
        start, line = f"the mass at {both.nodes([source])}", student.source.line("masses", source)
        message = f"{start} belongs at {both.nodes([target])}"
        yield _finding(slip, message, f"{start} is wrong", line, nodes=spots(source))
        return
    for group in by_ratio(found / expected):
        start = f"the mass at {both.nodes(nodes[group])}"
        has, needs = (_mass(both, values[group[0]]) for values in (found, expected))
        line = student.source.line("masses", nodes[group[0]])
        message = f"{start} is {has}, but should be {needs}"
        hint = f"{start} is wrong"
        yield _finding(slip, message, hint, line, len(group) / 2, nodes=spots(nodes[group]))


def _mass(both: Comparison, value: float) -> str:
    if not (units := both.student.units):
        return both.amount(value, "mass")
    unit = units.everyday_mass
    return f"{both.amount(value / float(units.size_of(unit)), 'number')} {unit}"
