"""Findings about E, A and k."""

from collections.abc import Iterator

import numpy as np

from trusssolve.grading.comparison.side_by_side import (
    Comparison,
    by_ratio,
    differs,
    is_about,
    spots,
    times_too,
    usual_ea,
)
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, Model, given, positions
from trusssolve.solver.elements import axial_stiffness

_PARTS = {
    "modulus": ("E", "stress"),
    "area": ("A", "area"),
    "ea": ("EA", "force"),
    "spring": ("k", "stiffness"),
    "density": ("the density", "density"),
    "alpha": ("alpha", "expansion"),
}
_AREA_SLIPS = {
    4: "a diameter taken as the radius",
    1 / 4: "a radius taken as the diameter",
    4 / np.pi: "pi/4 left out",
    1e6: "mm^2 typed as m^2",
    1e-6: "m^2 typed as mm^2",
    1e4: "cm^2 typed as m^2",
    144: "in^2 typed as ft^2",
}
_STRESS_UNITS = (("Pa", "kPa", "MPa", "GPa"), ("psi", "ksi", "Msi"))


def property_findings(both: Comparison) -> Iterator[Finding]:
    key, student, ours, theirs = both.key, both.student, both.our_elements, both.their_elements
    tolerance = both.tolerance("properties")
    same_kind, as_product = _kinds(both)
    if as_product.any():
        yield from _rigidity_findings(both, same_kind & as_product)
    for part, elements, expected in _wrong_parts(both, same_kind & ~as_product):
        yield from wrong_values(both, part, elements, expected)
    if not same_kind.all():  # a spring and a bar of the same stiffness are the same to a truss
        stiffness, found = (axial_stiffness(model, model.lengths) for model in (key, student))
        expected = both.scalars(stiffness[ours], "stiffness")
        for at in positions(
            ~same_kind & given(expected) & differs(found[theirs], expected, tolerance)
        ):
            start = f"the stiffness of {both.elements([theirs[at]])}"
            message = f"{start} should be {both.amount(expected[at], 'stiffness')}"
            yield Finding(
                "properties",
                "k is wrong",
                message,
                f"{start} is wrong",
                student.source.line("element", theirs[at]),
                elements=spots(theirs[at]),
            )


def has_wrong_values(both: Comparison) -> bool:
    """Whether E, A or k has a finding, without the time that it takes to word it."""
    same_kind, as_product = _kinds(both)
    return any(_wrong_parts(both, same_kind & ~as_product))


def _kinds(both: Comparison) -> tuple[Array, Array]:
    """Of each pair of elements: whether both are springs or both bars, and if either has EA."""
    key, student, ours, theirs = both.key, both.student, both.our_elements, both.their_elements
    same_kind = given(key.spring[ours]) == given(student.spring[theirs])
    return same_kind, _has_ea(key)[ours] | _has_ea(student)[theirs]


def _wrong_parts(both: Comparison, chosen: Array) -> Iterator[tuple[str, Array, Array]]:
    """Each of E, A and k that is wrong, the student's elements with it, and its right values."""
    ours, theirs = both.our_elements[chosen], both.their_elements[chosen]
    for part in ("modulus", "area", "spring"):
        expected = both.scalars(getattr(both.key, part)[ours], _PARTS[part][1])
        found = getattr(both.student, part)[theirs]
        wrong = given(expected) & differs(found, expected, both.tolerance("properties"))
        if wrong.any():
            yield part, theirs[wrong], expected[wrong]


def _has_ea(model: Model) -> Array:
    return np.zeros(len(model.elements), bool) if model.rigidity is None else given(model.rigidity)


def _rigidity_findings(both: Comparison, chosen: Array) -> Iterator[Finding]:
    """Where either deck gives EA, only the product can be compared."""
    key, student, theirs = both.key, both.student, both.their_elements[chosen]
    expected, found = both.scalars(key.ea[both.our_elements[chosen]], "force"), student.ea[theirs]
    if key.has_constant_ea:
        fault = "should be constant, the same for every element"
        wrong = differs(found, np.full(len(found), usual_ea(student)), both.tolerance("properties"))
    elif student.has_constant_ea:
        fault, wrong = "needs a value, not `constant`", given(expected)
    else:
        wrong = given(expected) & differs(found, expected, both.tolerance("properties"))
        yield from wrong_values(both, "ea", theirs[wrong], expected[wrong])
        return
    if wrong.any():
        message = f"EA of {both.elements(theirs[wrong])} {fault}"
        line = student.source.line("element", theirs[wrong][0])
        faults = wrong.sum() / (2 if key.has_constant_ea else 1)  # `constant` omits both E and A
        finding = Finding("properties", "EA is wrong", message, message, line, faults)
        yield finding._replace(elements=spots(theirs[wrong]))


def wrong_values(
    both: Comparison, part: str, elements: Array, expected: Array
) -> Iterator[Finding]:
    """One finding for all the student's elements that are wrong in the same proportion."""
    symbol, field = _PARTS[part]
    found = getattr(both.student, part)[elements]
    is_pair = len(elements) == 2 and len(by_ratio(found / expected)) == 2
    if is_pair and not differs(found, expected[::-1], 0.01).any():
        yield _exchanged(both, part, elements)
        return
    for group in by_ratio(found / expected):
        first, ratio = group[0], float(found[group[0]] / expected[group[0]])
        who = both.elements(elements[group])
        subject = symbol if who == "every element" else f"{symbol} of {who}"
        if not ratio > 0 or ratio == np.inf:
            state = "is not given" if ratio != ratio else f"is {both.amount(found[first], field)}"
            message = f"{subject} {state}, but should be {both.amount(expected[first], field)}"
        elif cause := _cause(both, part, ratio):
            message = f"{subject} is {times_too(ratio)}: {cause}?"
        else:
            values = (
                f": {both.amount(found[first], field)} should be "
                f"{both.amount(expected[first], field)}"
            )
            message = f"{subject} is {times_too(ratio)}{values}"
        line = _line(both, part, elements[first])
        yield Finding(
            "properties", f"{symbol} is wrong", message, f"{subject} is wrong", line, len(group) / 2
        )._replace(elements=spots(elements[group]))


def _exchanged(both: Comparison, part: str, elements: Array) -> Finding:
    symbol, who, line = _PARTS[part][0], both.elements(elements), _line(both, part, elements[0])
    message, hint = f"the values of {symbol} of {who} are exchanged", f"{symbol} of {who} is wrong"
    return Finding(
        "properties", f"{symbol} is wrong", message, hint, line, elements=spots(elements)
    )


def _line(both: Comparison, part: str, element: int) -> int:
    return both.student.source.line("element" if part == "ea" else part, element)


def _cause(both: Comparison, part: str, ratio: float) -> str:
    if part == "area":
        return next((cause for size, cause in _AREA_SLIPS.items() if is_about(ratio, size)), "")
    steps = round(-np.log10(ratio) / 3)
    if part != "modulus" or not steps or not is_about(ratio * 1000.0**steps, 1):
        return ""
    typed = both.student.units.stress or both.conversion.assumed.rpartition(" ")[2] or "Pa"
    for ladder in _STRESS_UNITS:
        if typed in ladder and 0 <= ladder.index(typed) + steps < len(ladder):
            return f"{ladder[ladder.index(typed) + steps]} typed as {typed}"
    return "a slip in units"
