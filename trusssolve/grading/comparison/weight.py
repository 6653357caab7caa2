"""Findings about the weight of the bars and the masses."""

from collections.abc import Iterator, Sized
from functools import partial

import numpy as np

from trusssolve.grading.comparison.laws import mass_findings
from trusssolve.grading.comparison.node_actions import NodeActions, lost_parts
from trusssolve.grading.comparison.properties import wrong_values
from trusssolve.grading.comparison.side_by_side import Comparison, differs
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, LoadCase, in_space, positions
from trusssolve.solver.loads import joint_loads

_finding = partial(Finding, "loads")


def has_weight(case: LoadCase) -> bool:
    return case.gravity is not None or case.mass_gravity is not None


def weighed_load_findings(both: Comparison, ours: LoadCase, theirs: LoadCase) -> list[Finding]:
    """Weight may be put on the joints by hand, so the loads are judged with it or apart from it."""
    lines = theirs.lines.get("loads")
    apart = [
        *NodeActions(both, "load", ours.loads, theirs.loads, lines).findings(),
        *_weight_findings(both, ours, theirs),
    ]
    if not apart:
        return []
    found = joint_loads(both.student, theirs, both.student.lengths)
    readings = [apart]
    for expected in _totals(both, ours):
        if not _lacks_weight(both, ours, expected, found):
            readings.append(
                [
                    *NodeActions(both, "load", expected, found, lines).findings(),
                    *_loads_lost_in_weight(both, ours, expected, found),
                ]
            )
    if has_weight(ours) and has_weight(theirs):  # then only the right totals excuse anything
        return apart if all(readings) else []
    return min(readings, key=lambda findings: sum(finding.faults for finding in findings))


def _totals(both: Comparison, ours: LoadCase) -> Iterator[Array]:
    """The key's loads and weight; then with the student's bars, whose slips are charged already."""
    key, student = both.key, both.student
    yield joint_loads(key, ours, key.lengths)
    if ours.gravity is not None:
        paired, elements, unit = both.our_elements, both.their_elements, both.conversion.length
        lengths = np.zeros(len(key.elements))
        growth = np.nan_to_num(student.area[elements] * unit**2 / key.area[paired], nan=1)
        lengths[paired] = student.lengths[elements] * unit * growth
        yield joint_loads(key, ours, lengths)


def _at_joints(both: Comparison, ours: LoadCase, expected: Array, found: Array) -> list[Array]:
    """The key's loads and totals, and the student's totals, at the paired nodes."""
    keys = [both.vectors(own, "force")[both.our_nodes] for own in (ours.loads, expected)]
    return [*keys, in_space(found)[both.their_nodes]]


def _lacks_weight(both: Comparison, ours: LoadCase, expected: Array, found: Array) -> bool:
    """Whether it shows at no joint, though it may be too small to spoil any total."""
    loads, totals, own = _at_joints(both, ours, expected, found)
    weights = totals - loads
    is_lost = lost_parts(own - totals, weights).any(axis=1)
    return bool(weights.any() and np.all(is_lost | ~weights.any(axis=1)))


def _loads_lost_in_weight(
    both: Comparison, ours: LoadCase, expected: Array, found: Array
) -> Iterator[Finding]:
    """Loads that are left out, but are too small to spoil their joint's total."""
    loads, totals, own = _at_joints(both, ours, expected, found)
    is_lost = lost_parts(own - totals, loads) & ~lost_parts(own - totals + loads, loads)
    at = both.our_nodes[is_lost.any(axis=1) & ~differs(own, totals, both.tolerance("loads"))]
    lost = np.zeros_like(ours.loads)
    lost[at] = ours.loads[at]
    return NodeActions(both, "load", lost, np.zeros_like(found), None).findings()


def _weight_findings(both: Comparison, ours: LoadCase, theirs: LoadCase) -> Iterator[Finding]:
    line = int(theirs.lines["gravity"].max(initial=0)) if "gravity" in theirs.lines else 0
    if not has_weight(theirs) or not has_weight(ours):
        text = (
            "the self-weight is missing" if has_weight(ours) else "there should be no self-weight"
        )
        yield _finding("self-weight", text, text, line)
        return
    yield from mass_findings(both)
    yield from dict.fromkeys(
        [*_weight_of_bars(both, ours, theirs, line), *_pull_on_masses(both, ours, theirs, line)]
    )


def _pull_on_masses(
    both: Comparison, ours: LoadCase, theirs: LoadCase, line: int
) -> Iterator[Finding]:
    if both.key.masses is None or both.student.masses is None:
        return
    expected = both.vectors(_pulls(ours.mass_gravity, both.key.nodes), "acceleration")[
        both.our_nodes
    ]
    found = _pulls(theirs.mass_gravity, both.student.nodes)[both.their_nodes]
    has_mass = both.key.masses[both.our_nodes] * both.student.masses[both.their_nodes] != 0
    for at in positions(has_mass & differs(found, expected, 2.5 * both.tolerance("loads")))[:1]:
        yield _wrong_gravity(both, found[at], expected[at], line)


def _pulls(gravity: Array | None, labels: Sized) -> Array:
    return np.zeros((len(labels), 3)) if gravity is None else in_space(gravity)


def _wrong_gravity(both: Comparison, found: Array, expected: Array, line: int) -> Finding:
    has, needs = both.vector(found, "acceleration"), both.vector(expected, "acceleration")
    return _finding(
        "self-weight", f"gravity is {has}, but should be {needs}", "gravity is wrong", line
    )


def _weight_of_bars(
    both: Comparison, ours: LoadCase, theirs: LoadCase, line: int
) -> Iterator[Finding]:
    elements, tolerance = both.their_elements, both.tolerance("loads")
    expected = both.vectors(_pulls(ours.gravity, both.key.elements), "acceleration")[
        both.our_elements
    ]
    found = _pulls(theirs.gravity, both.student.elements)[elements]
    density = np.nan_to_num(both.scalars(both.key.density[both.our_elements], "density"))
    own = np.nan_to_num(both.student.density[elements])
    # Only the product counts: a weight per volume with a gravity of 1 is as good.
    wrong = differs(own[:, None] * found, density[:, None] * expected, 2.5 * tolerance)
    pull = differs(found, expected, 2.5 * tolerance)
    for at in positions(wrong & pull)[:1]:
        yield _wrong_gravity(both, found[at], expected[at], line)
    yield from wrong_values(both, "density", elements[wrong & ~pull], density[wrong & ~pull])
