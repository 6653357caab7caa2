"""Findings about what cannot be judged, as the part of the truss that it is on is missing.

A bar or a node that was overlooked is charged under geometry alone. But a fragment of the truss
must not earn the marks for all the properties, supports and loads that it never reaches.
"""

from collections.abc import Iterator

import numpy as np

from trusssolve.grading.comparison.side_by_side import Comparison
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, Model, given

_MOST_OF_IT = 2 / 3  # of the key's bars: a deck with fewer is a fragment


def has_properties(model: Model) -> Array:
    return given(model.modulus) | given(model.area) | given(model.ea) | given(model.spring)


def is_fragment(both: Comparison) -> bool:
    """Bars that join the wrong nodes are an attempt, and count as being there."""
    ours, theirs = len(both.key.elements), len(both.student.elements)
    return theirs < _MOST_OF_IT * ours and ours - theirs > 1


def left_out_findings(both: Comparison, cases: list[str]) -> Iterator[Finding]:
    """`cases` are those of the key that the student has; the others are charged as missing."""
    if both.is_all_paired:
        return
    key, no_node, no_bar = both.key, both.match.nodes < 0, both.match.elements < 0
    loaded = sum((own.loads.any(axis=1) for own in key.cases if own.name in cases), 0 * no_node)
    for item, things, is_absent, parts in (
        ("properties", has_properties(key), no_bar, "bars"),
        ("supports", key.cases[0].supports.supported, no_node, "nodes"),
        ("loads", np.asarray(loaded), no_node, "nodes"),
    ):
        lost = int(things[is_absent].sum())
        if lost and (is_fragment(both) or lost == things.sum()):
            text = f"the {item} of the missing {parts} earn nothing"
            yield Finding(item, "part of the truss is missing", text, text, 0, lost)
