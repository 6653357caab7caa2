"""What acts on the truss in one case: loads, settlements, heat, misfit, prestress and gravity."""

import numpy as np

from trusssolve.errors import DeckError
from trusssolve.export.to_yaml.numbers import Numbers, is_from_inp
from trusssolve.export.to_yaml.syntax import Block, flow_mapping
from trusssolve.model import AXES, Array, LoadCase, Model, given, labels_at

_TURNING_NOISE = 1e-15  # of the largest settlement, left by turning INP's into global axes


def actions_block(model: Model, case: LoadCase, numbers: Numbers) -> Block:
    return {
        "loads": _loads(model, case.loads + other_weight(model, case), numbers),
        "settlements": _settlements(model, case.settlements, numbers),
        "temperature": _by_element(model, _heat_of_bars(model, case), "temperature", numbers),
        "misfit": _by_element(model, _misfit(model, case), "length", numbers),
        "gravity": _gravity(model, case, numbers),
        "prestress": _by_element(model, case.prestress, "force", numbers),
    }


def other_weight(model: Model, case: LoadCase) -> Array:
    """(n, d) the weight of the masses beyond what the bars' gravity gives them."""
    if model.masses is None:
        return np.zeros_like(case.loads)
    own = 0 if case.mass_gravity is None else case.mass_gravity
    return np.asarray(model.masses[:, None] * (own - _pulls(model, case)[0]))


def _pulls(model: Model, case: LoadCase) -> Array:
    """The gravity on each bar, or on each spring if there are only springs, or on a mass."""
    if not len(model.elements) and case.mass_gravity is not None and model.masses is not None:
        return np.asarray(case.mass_gravity[[model.masses.argmax()]])
    if case.gravity is None or not len(case.gravity):
        return np.zeros((1, model.dimension))
    bars = ~given(model.spring)
    return np.asarray(case.gravity[bars] if bars.any() else case.gravity)


def heated_springs(model: Model, case: LoadCase) -> Array:
    """(m,) the thermal strain of each spring. A deck can give a spring none."""
    if case.temperature is None:
        return np.zeros(len(model.elements))
    return np.asarray(np.nan_to_num(model.alpha) * case.temperature * given(model.spring))


def _loads(model: Model, loads: Array, numbers: Numbers) -> Block:
    loaded = np.asarray(loads.any(axis=1))
    vectors = numbers.vectors(loads[loaded], "force")
    return dict(zip(labels_at(model.nodes, loaded), vectors, strict=True))


def _settlements(model: Model, settlements: Array | None, numbers: Numbers) -> Block:
    if settlements is None:
        return {}
    noise = _TURNING_NOISE * np.abs(settlements).max() if is_from_inp(model) else 0
    moved = np.abs(settlements) > noise
    by_node: dict[str, dict[str, str]] = {}
    texts = numbers.each(settlements[moved], "displacement")
    for (node, axis), text in zip(np.argwhere(moved).tolist(), texts, strict=True):
        by_node.setdefault(model.nodes[node], {})[AXES[axis]] = text
    return {label: flow_mapping(movement) for label, movement in by_node.items()}


def _heat_of_bars(model: Model, case: LoadCase) -> Array:
    return np.where(given(model.spring), 0, 0 if case.temperature is None else case.temperature)


def _misfit(model: Model, case: LoadCase) -> Array:
    expansion = heated_springs(model, case) * model.lengths
    return np.asarray(expansion if case.misfit is None else expansion + case.misfit)


def _by_element(model: Model, values: Array | None, field: str, numbers: Numbers) -> Block | str:
    if values is None:
        return ""
    # An element that is labelled `all` takes the word for itself.
    if len(values) and values.all() and np.ptp(values) == 0 and "all" not in model.elements:
        return flow_mapping({"all": numbers.one(values[0], field)})
    texts = numbers.each(values[values != 0], field)
    return dict(zip(labels_at(model.elements, values != 0), texts, strict=True))


def _gravity(model: Model, case: LoadCase, numbers: Numbers) -> str:
    pulls = _pulls(model, case)
    if np.ptp(pulls, axis=0).any():
        what = "*DLOAD GRAV" if is_from_inp(model) else "gravity"
        message = (
            f"a YAML deck cannot say {what} that differs among the elements, as it does "
            f"in {case.name}; it has one gravity for all"
        )
        raise DeckError(model.source.problem(message, np.max(case.lines.get("gravity", 0))))
    return numbers.vectors(pulls[:1], "acceleration")[0] if pulls.any() else ""
