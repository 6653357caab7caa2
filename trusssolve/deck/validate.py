"""The checks that every model passes, whichever reader built it."""

import sys
from dataclasses import replace

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.problems import Problems, blame_elements
from trusssolve.model import ACTIONS, AXES, Array, LoadCase, Model, given, largest, positions

_POSITIVE = {
    "modulus": "E",
    "area": "A",
    "spring": "k",
    "yield_stress": "yield",
    "inertia": "I",
    "rigidity": "EA",
}
NOTHING_ACTS = "nothing acts on the truss, so every result is zero"
_RANGE = f"{bounds.SMALLEST:g} to {bounds.LARGEST:g}"


def validated(model: Model, problems: Problems) -> Model:
    """The model with its warnings, or a DeckError with these faults and the reader's."""
    if not model.is_exact:  # an exact model has been checked as floats before
        if not len(model.elements) and not problems:
            _check_without_elements(model, problems)
        _check_geometry(model, problems)
        _check_properties(model, problems)
        if model.has_constant_ea:
            from trusssolve.deck.validate_extensions import check_constant_ea

            check_constant_ea(model, problems)
        for case in model.cases:
            _check_sizes(model, case, problems)
            _check_needs(model, case, problems)
            _check_settlements(model, case, problems)
        if _has_extensions(model):
            from trusssolve.deck.validate_extensions import check_extensions

            check_extensions(model, problems)
        _warn_of_odd_weights(model, problems)
        if not _is_acted_on(model):
            problems.warn(NOTHING_ACTS)
    problems.raise_any()
    warnings = tuple(dict.fromkeys([*model.warnings, *problems.warnings]))
    return model if warnings == model.warnings else replace(model, warnings=warnings)


def check_case_count(count: int, model_size: int, problems: Problems) -> None:
    """Stop before arrays are made for more cases than memory holds."""
    if count > bounds.CASES:
        problems.fail(f"the deck has more than the limit of {bounds.CASES:,} cases")
    if count * model_size > problems.most_rows:
        problems.fail(
            f"{count:,} cases on {model_size:,} nodes and elements are beyond the limit of "
            f"{problems.most_rows:,} rows of results; split the cases among several decks"
        )


def _check_without_elements(model: Model, problems: Problems) -> None:
    """Support springs may be the only members, if there is something for them to carry."""
    if not model.is_constrained and model.masses is None:
        problems.add("the deck has no elements; a truss needs at least one")
    elif not all(case.supports.springs.any() for case in model.cases):
        problems.add(
            "the deck has no elements, so it needs a support spring in every case; add one, or "
            "an element"
        )


def _is_acted_on(model: Model) -> bool:
    parts = (*ACTIONS, "mass_gravity") if model.masses is not None else ACTIONS
    actions = (getattr(case, part) for case in model.cases for part in parts)
    return (
        any(values is not None and np.count_nonzero(values) for values in actions)
        or any(not step.is_buckling for step in model.eigen_steps)  # it needs no load
        or any(equation.value for equation in model.equations)
    )


def _has_extensions(model: Model) -> bool:
    in_cases = any(case.prestress is not None or case.after for case in model.cases)
    return (
        in_cases or model.is_constrained or model.masses is not None or bool(model.nonlinearities)
    )


def _check_geometry(model: Model, problems: Problems) -> None:
    """Elements with an undefined node, marked -1, have been reported by the reader."""
    if not len(model.nodes):
        return
    size = np.abs(model.coordinates).max()
    if size <= bounds.LARGEST and model.lengths.min(initial=np.inf) > 2 * _shortest(size):
        return  # as nearly always, so there is no need to look at each element
    sound: Array = np.abs(model.coordinates).max(axis=1) <= bounds.LARGEST
    if not problems:
        for node in positions(~sound):
            message = f"node {model.nodes[node]} has a coordinate beyond {bounds.LARGEST:g}"
            problems.add(message, model.source.line("node", node))
    start, end = model.connectivity.T
    points = np.where(sound[:, None], model.coordinates, np.nan)
    reach = np.abs(points).max(axis=1)
    span = np.abs(points[end] - points[start]).max(axis=1)
    for element in positions((span <= _shortest(reach[start])) & (start >= 0) & (end >= 0)):
        i, j = model.nodes[start[element]], model.nodes[end[element]]
        cause = (
            f"it joins node {i} to itself; name two different nodes"
            if i == j
            else f"nodes {i} and {j} are at the same place; move one, or remove the element"
        )
        if i != j and model.only is not None and model.only[element]:
            cause = f"set nodes {i} and {j} apart, by any length, to give it a direction"
        message = f"element {model.elements[element]} has zero length: {cause}"
        problems.add(message, model.source.line("element", element))


def _shortest(reach: Array) -> Array:
    """The span that is no more than round-off, so far from the origin."""
    return np.asarray(np.maximum(4 * sys.float_info.epsilon * reach, bounds.SMALLEST))


def _check_properties(model: Model, problems: Problems) -> None:
    for part, symbol in _POSITIVE.items():
        if (values := getattr(model, part)) is None:
            continue
        blame_elements(
            model.elements,
            (values < bounds.SMALLEST) | (values > bounds.LARGEST),
            model.source.lines.get(part),
            lambda who, s=symbol: f"{s} of {who} must be positive, from {_RANGE}",  # type: ignore[misc]
            problems,
        )
    blame_elements(
        model.elements,
        (model.density < 0) | (model.density > bounds.LARGEST),
        model.source.lines.get("density"),
        lambda who: f"the density of {who} must be from 0 to {bounds.LARGEST:g}",
        problems,
    )
    blame_elements(
        model.elements,
        np.abs(model.alpha) > bounds.LARGEST,
        model.source.lines.get("alpha"),
        lambda who: f"alpha of {who} is beyond {bounds.LARGEST:g}",
        problems,
    )


def _check_sizes(model: Model, case: LoadCase, problems: Problems) -> None:
    for part in ACTIONS:
        values = getattr(case, part)
        if values is not None and not largest(values) <= bounds.LARGEST:
            sound = np.abs(values) <= bounds.LARGEST
            line = case.lines[part][np.argwhere(~sound)[0, 0]] if part in case.lines else 0
            problems.add(f"a value under {part} is beyond {bounds.LARGEST:g}", line)


def _check_needs(model: Model, case: LoadCase, problems: Problems) -> None:
    """Heat and weight would otherwise be lost without a word."""
    if problems:
        return  # the missing property may be the one that could not be read
    if case.temperature is not None:
        blame_elements(
            model.elements,
            (case.temperature != 0) & ~given(model.alpha),
            case.lines.get("temperature"),
            lambda who: f"a temperature change needs alpha, which is not given for {who}",
            problems,
        )
    if case.gravity is None:
        return
    if model.masses is not None and not given(model.density).any():
        if not given(model.spring).all():
            problems.warn("no bar has a density, so gravity pulls only on the masses")
    else:
        weighed = case.gravity.any(axis=1) & ~given(model.spring)
        blame_elements(
            model.elements,
            weighed & ~(given(model.density * model.area) | (model.density == 0)),
            case.lines.get("gravity"),
            lambda who: f"gravity needs the density and A of {who} (density: 0 is weightless)",
            problems,
        )


def _check_settlements(model: Model, case: LoadCase, problems: Problems) -> None:
    if case.settlements is None or problems:
        return
    supports = case.supports
    bound = supports.held | (supports.springs != 0)
    if supports.axes is not None:  # the ground under an inclined support may move any way
        bound = bound | (supports.inclined & supports.supported)[:, None]
    for node, axis in np.argwhere((case.settlements != 0) & ~bound):
        problems.add(
            f"node {model.nodes[node]} settles in {AXES[axis]}, where no support holds it; "
            f"hold {AXES[axis]} under supports",
            case.lines["settlements"][node] if "settlements" in case.lines else 0,
        )


def _warn_of_odd_weights(model: Model, problems: Problems) -> None:
    """Bare densities and accelerations are where consistent units most often go wrong."""
    units = model.units
    if not units:
        return
    if given(model.density).any():
        densest = int(np.nanargmax(model.density))
        density = float(model.density[densest]) / float(units.size_of("kg/m^3"))
        if density > 50_000:
            problems.warn(
                f"the density is {density:.3g} kg/m^3, more than any solid's; a bare density is "
                f"in {units.name('density')}, so give its unit, like 7850 kg/m^3",
                model.source.line("density", densest),
            )
    for case in model.cases:
        part = "gravity" if len(model.elements) else "mass_gravity"
        if getattr(case, part) is not None and not problems:
            pull = float(np.linalg.norm(getattr(case, part)[0]))
            in_si = pull / float(units.size_of("m/s^2"))
            if in_si < 4 and (9.7 < pull < 10.1 or 32 <= pull < 32.3):
                problems.warn(
                    f"gravity is only {in_si:.3g} m/s^2; a bare value is in "
                    f"{units.name('acceleration')}, so give its unit, like -9.81 m/s^2",
                    case.lines[part][0],
                )
