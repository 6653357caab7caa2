"""A determinate truss's forces do not depend on its areas, so each group is sized on its own.

A = |N| / σ    and, as I goes with A²,    A = A₀ √(|N| / P₀) against buckling
"""

from functools import partial

import numpy as np

from trusssolve.analyses.checks.limits import (
    FULL,
    allowed_forces,
    allowed_movements,
    area_needed,
    displacement_utilisation,
)
from trusssolve.analyses.sizing.design import Design, Governing, NoDesignError
from trusssolve.analyses.sizing.groups import Groups, with_areas, with_sections
from trusssolve.analyses.statics import solve_statics
from trusssolve.errors import DeckError
from trusssolve.model import Array, Model, case_names, given, labels_at
from trusssolve.support.wording import listed

_LIMITS = ("stress", "buckling", "tension", "compression")


def closed_form(model: Model, groups: Groups, *, allow_mechanisms: bool = False) -> Design | None:
    """None if the forces depend on the areas, or if these areas let the truss move too far."""
    if model.nonlinearities or _has_weight(model, groups):
        return None
    solve = partial(solve_statics, allow_mechanisms=allow_mechanisms)
    any_area = np.fmax.reduce(groups.start) if given(groups.start).any() else 1.0
    trial = solve(with_areas(model, groups, np.full(len(groups.names), any_area)))
    if any(case.indeterminacy for case in trial.cases):
        return None
    forces = np.array([case.response.forces for case in trial.cases])
    design = (_chosen if model.sizing.choices else _scaled)(model, groups, forces)
    _require_strength(design.model, groups, forces)
    is_loaded = groups.largest(np.abs(forces).max(axis=0)) > 0
    if (is_free := (design.areas == 0) & (is_loaded | ~design.areas.any())).any():
        if allowed_movements(model):
            return None
        raise _unbounded(model, groups, is_free & is_loaded)
    moved = np.array([case.response.displacements for case in solve(design.model).cases])
    return None if (displacement_utilisation(model, moved) > FULL).any() else design


def _has_weight(model: Model, groups: Groups) -> bool:
    has_gravity = any(case.gravity is not None and case.gravity.any() for case in model.cases)
    return has_gravity and bool((groups.largest(model.density) > 0).any())


def _scaled(model: Model, groups: Groups, forces: Array) -> Design:
    against_buckling = model.area * np.sqrt(allowed_forces(model)["buckling"].utilisation(forces))
    needs = np.fmax(area_needed(model, forces), np.where(forces < 0, against_buckling, np.nan))
    needed = np.nan_to_num(groups.largest(np.fmax.reduce(needs)))
    areas = np.clip(needed, groups.least, groups.most)
    is_idle = areas == 0
    # A bar of no area would leave a mechanism, so the model has a stand-in.
    sized = with_areas(model, groups, np.where(is_idle, min(areas[~is_idle], default=1.0), areas))
    used = _used(sized, forces)[:2]  # a limit on the force itself has no say in the area
    governing = [_nearest(sized, used, elements) for elements in groups.members()]
    for group in np.flatnonzero(needed < groups.least):
        governing[group] = Governing("min_area")
    for group in np.flatnonzero(is_idle):
        governing[group] = Governing("no force")
    return Design(sized, areas, governing, warnings=_idle_warning(groups, is_idle), is_global=True)


def _chosen(model: Model, groups: Groups, forces: Array) -> Design:
    """The first choice that is strong enough; or else the last, to say what it fails."""
    choices, count = model.sizing.choices, len(groups.names)

    def used_with(places: Array) -> Array:
        return _used(with_sections(model, groups, [choices[at] for at in places]), forces)

    places = np.full(count, len(choices) - 1)
    for place in reversed(range(len(choices))):
        places[groups.largest(used_with(np.full(count, place)).max(axis=(0, 1))) <= FULL] = place
    used, if_smaller = used_with(places), used_with(np.maximum(places - 1, 0))
    governing = [
        _nearest(model, used, elements, if_smaller) if place else Governing("smallest choice")
        for elements, place in zip(groups.members(), places, strict=True)
    ]
    chosen = tuple(choices[place] for place in places)
    areas = np.array([own.area for own in chosen])
    return Design(with_sections(model, groups, chosen), areas, governing, chosen, is_global=True)


def _used(model: Model, forces: Array) -> Array:
    """(limits, cases, m): each utilisation, or 0 where there is no such limit."""
    allowed = allowed_forces(model)
    return np.nan_to_num([allowed[limit].utilisation(forces) for limit in _LIMITS])


def _nearest(
    model: Model, used: Array, elements: list[int], judged_by: Array | None = None
) -> Governing:
    """The limit that these elements come nearest to; of several as near, the first."""
    own = (used if judged_by is None else judged_by)[..., elements]
    limit, case, at = np.argwhere(own * FULL >= own.max())[0].tolist()
    label, utilisation = model.elements[elements[at]], float(used[limit, case, elements[at]])
    return Governing(_LIMITS[limit], case_names(model)[case], label, None, utilisation)


def _require_strength(sized: Model, groups: Groups, forces: Array) -> None:
    worst = _nearest(sized, _used(sized, forces), list(range(len(sized.elements))))
    if worst.utilisation is None or worst.utilisation <= FULL:
        return
    element = sized.element_index[str(worst.element)]
    if worst.limit in ("tension", "compression"):
        why = "whatever the areas, as the truss is statically determinate"
    elif groups.of_element[element] < 0:
        why = "and that element is not sized"
    elif sized.sizing.choices:
        why = "even with the largest of the choices"
    elif sized.area[element] == sized.sizing.max_area:
        why = "even at max_area"
    else:
        why = "and an I without an A cannot be scaled"
    case = f" in case {worst.case}" * (len(forces) > 1)
    message = (
        f"no design meets the limit on {worst.limit}: element {worst.element} is at "
        f"{worst.utilisation:.6g} times it{case}, {why}"
    )
    raise NoDesignError(str(sized.source.problem(message)), worst)


def _unbounded(model: Model, groups: Groups, is_free: Array) -> DeckError:
    message = (
        f"no limit sets the size of {listed(labels_at(groups.names, is_free))}; give `yield`, "
        "`limits: {stress: ...}` or `sizing: {min_area: ...}`"
        if is_free.any()
        else "no bar carries any force, so there is nothing to size for"
    )
    return DeckError(model.source.problem(message))


def _idle_warning(groups: Groups, is_idle: Array) -> tuple[str, ...]:
    if not is_idle.any():
        return ()
    return (
        f"no case loads {listed(labels_at(groups.names, is_idle))}, so the area needed is 0; the "
        "sized deck has the least of the other areas there, unless `sizing: {min_area: ...}` "
        "gives one",
    )
