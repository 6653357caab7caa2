"""Findings about what acts on the truss in one case."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from trusssolve.grading.comparison.laws import senses
from trusssolve.grading.comparison.node_actions import NodeActions
from trusssolve.grading.comparison.properties import wrong_values
from trusssolve.grading.comparison.side_by_side import (
    Comparison,
    by_ratio,
    differs,
    or_zeros,
    spots,
)
from trusssolve.grading.comparison.weight import has_weight, weighed_load_findings
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, LoadCase, Model
from trusssolve.solver.loads import free_elongations
from trusssolve.solver.partition import held_part

# What changes an element's free length: its name in a finding, and the field of its unit.
_FREE_LENGTH = {
    "temperature": ("temperature change", "temperature"),
    "misfit": ("misfit", "length"),
    "prestress": ("prestress", "force"),
    "gap": ("gap", "length"),
}


def load_findings(both: Comparison, ours: LoadCase, theirs: LoadCase) -> Iterator[Finding]:
    if has_weight(ours) or has_weight(theirs):
        yield from weighed_load_findings(both, ours, theirs)
    else:
        lines = theirs.lines.get("loads")
        yield from NodeActions(both, "load", ours.loads, theirs.loads, lines).findings()
    if ours.settlements is not None or theirs.settlements is not None:
        yield from _settlements(both, ours, theirs)
    parts = [
        part for case in (ours, theirs) for part in (case.temperature, case.misfit, case.prestress)
    ]
    if any(part is not None for part in (*parts, both.key.gap, both.student.gap)):
        yield from _free_lengths(both, ours, theirs)


def _settlements(both: Comparison, ours: LoadCase, theirs: LoadCase) -> Iterator[Finding]:
    """A support that is missing or misplaced takes its settlement with it, and is charged once."""
    expected, found = _binding(ours), _binding(theirs)
    is_held = ours.supports.supported[both.our_nodes]
    is_held_too = theirs.supports.supported[both.their_nodes]
    expected[both.our_nodes[~is_held_too]] = 0
    found[both.their_nodes[~is_held]] = 0
    lines = theirs.lines.get("settlements")
    return NodeActions(both, "settlement", expected, found, lines).findings()


def _binding(case: LoadCase) -> Array:
    if case.settlements is None:
        return np.zeros_like(case.loads)
    return np.where(
        case.supports.springs != 0, case.settlements, held_part(case.settlements, case.supports)
    )


def _free_lengths(both: Comparison, ours: LoadCase, theirs: LoadCase) -> Iterator[Finding]:
    """Judged together, and on the key's lengths so that a misplaced node does not count twice."""
    key, student = both.key, both.student
    paired, elements = both.our_elements, both.their_elements
    tolerance, key_lengths = both.tolerance("loads"), key.lengths
    lengths = np.ones(len(student.elements))
    lengths[elements] = both.scalars(key_lengths, "length")[paired]
    our_gaps, their_gaps = _gaps(both)
    expected = both.scalars(free_elongations(key, ours, key_lengths), "length")[paired]
    found = free_elongations(student, theirs, lengths)[elements]
    sense = senses(both)[0]  # slack adds to the free length, and a clearance takes from it
    wrong = differs(found + sense * their_gaps, expected + sense * our_gaps, 2 * tolerance)
    degree = _degree(key) / _degree(student) if key.units and student.units else 1.0
    length, force = both.conversion.length, both.conversion.force
    values = {
        name: (
            or_zeros(getattr(theirs, name), student.elements)[elements],
            or_zeros(getattr(ours, name), key.elements)[paired] * factor,
        )
        for name, factor in (
            ("temperature", degree),
            ("misfit", 1 / length),
            ("prestress", 1 / force),
        )
    }
    values["gap"] = their_gaps, our_gaps
    wrong |= _one_is_left_out(values.values())
    for name, (found, wanted) in values.items():
        faulty = wrong & differs(found, wanted, tolerance)
        wrong &= ~faulty
        yield from _wrong_on_elements(
            both, theirs, name, elements[faulty], found[faulty], wanted[faulty]
        )
    # A prestress that is right gives another length on a wrong EA, which has its own finding.
    alpha = key.alpha[paired] / degree
    wrong &= (values["temperature"][1] != 0) & differs(student.alpha[elements], alpha, 1e-9)
    yield from wrong_values(both, "alpha", elements[wrong], alpha[wrong])


def _one_is_left_out(pairs: Iterable[tuple[Array, Array]]) -> Array:
    """Where a part is absent, however small, and no other was changed to stand for it."""
    found, wanted = np.array(list(pairs)).swapaxes(0, 1)
    is_absent = (found == 0) & (wanted != 0)
    is_kept = np.isclose(found, wanted, rtol=1e-9, atol=0)
    return np.asarray(is_absent.any(axis=0) & (is_absent | is_kept).all(axis=0))


def _gaps(both: Comparison) -> tuple[Array, Array]:
    """The key's and the student's. Where `only` is wrong, the gap is part of that slip."""
    ours = both.scalars(or_zeros(both.key.gap, both.key.elements), "length")[both.our_elements]
    theirs = or_zeros(both.student.gap, both.student.elements)[both.their_elements]
    return ours, np.where(np.equal(*senses(both)), theirs, ours)


def _wrong_on_elements(
    both: Comparison, case: LoadCase, name: str, elements: Array, found: Array, wanted: Array
) -> Iterator[Finding]:
    noun, field = _FREE_LENGTH[name]
    finding = partial(Finding, "properties" if name == "gap" else "loads")
    known = both.student.source.lines if name == "gap" else case.lines
    lines = known[name][elements] if name in known else np.zeros(len(elements), int)
    if len(elements) == 2 and not found.all() and np.allclose(found, wanted[::-1], 0.01, 0):
        source = int(np.abs(found).argmax())
        start = f"the {noun} of {both.elements([elements[source]])}"
        message = f"{start} belongs on {both.elements([elements[1 - source]])}"
        line, at = int(lines[source]), spots(elements[source])
        yield finding(f"a {noun} is wrong", message, f"{start} is wrong", line, elements=at)
        return
    for group in by_ratio(found / wanted):
        start = f"the {noun} of {both.elements(elements[group])}"
        has, needs = both.amount(found[group[0]], field), both.amount(wanted[group[0]], field)
        message = f"{start} is {has}, but should be {needs}"
        line, at = int(lines[group[0]]), spots(elements[group])
        yield finding(f"a {noun} is wrong", message, f"{start} is wrong", line, elements=at)


def _degree(model: Model) -> float:
    """The model's unit of temperature, in kelvins."""
    return float(1 / model.units.size_of("K"))
