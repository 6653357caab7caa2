"""A model with some of its values replaced, checked as a deck's would be."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from trusssolve.deck import bounds, read_again
from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.expressions.scope import scope_of
from trusssolve.deck.expressions.tokens import ExpressionError
from trusssolve.deck.options import ReadOptions, settings_of
from trusssolve.deck.problems import Problems
from trusssolve.deck.slips import with_slips
from trusssolve.deck.validate import NOTHING_ACTS, validated
from trusssolve.errors import ArgumentError, DeckError
from trusssolve.model import Array, LoadCase, Model, Parameters, given, labels_at, snapshot
from trusssolve.model.extensions import Plasticity, plastic_slope
from trusssolve.support.wording import listed, named, quoted, way_out

_FIELDS = {
    "area": "area",
    "modulus": "stress",
    "inertia": "inertia",
    "coordinates": "length",
    "loads": "force",
}
_FROM_INITIAL_STRESS = {"misfit": {"modulus", "coordinates"}, "prestress": {"area"}}


def changed(
    model: Model,
    parameters: Mapping[str, float | str] | None,
    arrays: Mapping[str, Any],
    loads: Any,
) -> Model:
    """The parameters are set first. None leaves a part as it is."""
    if settings := settings_of(parameters):
        model = read_again(model.source, ReadOptions(settings))
    parts: dict[str, Any] = {
        name: _array(model, name, getattr(model, name), values)
        for name, values in arrays.items()
        if values is not None
    }
    if "area" in parts and "inertia" not in parts:
        parts["inertia"] = np.where(parts["area"] == model.area, model.inertia, np.nan)
    if model.rigidity is not None and parts.keys() & {"area", "modulus"}:
        parts |= without_rigidity(model, model.rigidity, parts)
    if "modulus" in parts and model.plasticity is not None:
        parts["plasticity"] = _with_same_tangent(model, model.plasticity, parts["modulus"])
    if loads is not None:
        parts["cases"] = _cases_with(model, loads)
    return _checked(model, parts) if parts else snapshot(model)


def without_rigidity(model: Model, rigidity: Array, parts: Mapping[str, Any]) -> dict[str, Any]:
    """A bar that had EA gives it up for a new E and A, which must come together."""
    area, modulus = (given(parts.get(name, getattr(model, name))) for name in ("area", "modulus"))
    if (half := given(rigidity) & (area != modulus)).any():
        who = named("element", labels_at(model.elements, half))
        raise ValueError(f"the deck gives EA for {who}, so replace both area and modulus")
    left = np.where(area, np.nan, rigidity)
    if not given(left).any():
        return {"rigidity": None, "has_constant_ea": False}
    if model.has_constant_ea and area.any():
        raise ValueError(
            "the deck has `EA: constant`, so replace area and modulus of every element"
        )
    return {"rigidity": left}


def _with_same_tangent(model: Model, plasticity: Plasticity, modulus: Array) -> Plasticity:
    """The deck gave the tangent modulus, so that stays as it is when E changes."""
    tangent = np.nan_to_num(plasticity.tangent_moduli(model.modulus))
    if (is_steep := (tangent != 0) & (tangent >= modulus)).any():
        who = named("element", labels_at(model.elements, is_steep))
        raise ValueError(f"the modulus of {who} must be more than its tangent_modulus")
    return plasticity._replace(slope=plastic_slope(tangent, modulus))


def _checked(model: Model, parts: Mapping[str, Any]) -> Model:
    lines = {name: at for name, at in model.source.lines.items() if name not in parts}
    named_by = {name: keys for name, keys in model.source.named_by.items() if name not in parts}
    if parts.keys() & {"area", "inertia"}:
        named_by.pop("shape", None)
    source = model.source._replace(
        lines=lines, named_by=named_by, content=None, settings={}, definitions={}
    )
    problems = Problems(source)
    _warn_of_stale_actions(model, set(parts), problems)
    needs_more = problems.warnings or model.is_exact
    is_valid = not needs_more and all(map(_is_valid_property, parts.items()))
    # Otherwise it is judged anew whether anything acts.
    warnings = tuple(text for text in model.warnings if is_valid or text != NOTHING_ACTS)
    model = snapshot(model, source=source, parameters=Parameters(), warnings=warnings, **parts)
    try:
        return with_slips(model if is_valid else validated(model, problems), changed=parts)
    except DeckError as error:
        raise ArgumentError(*error.problems) from None


def _is_valid_property(part: tuple[str, Any]) -> bool:
    """A member's size or modulus can spoil a valid model only by being out of range."""
    name, values = part
    return name in ("area", "modulus", "inertia") and not np.count_nonzero(
        (values < bounds.SMALLEST) | (values > bounds.LARGEST)
    )


def _warn_of_stale_actions(model: Model, names: set[str], problems: Problems) -> None:
    """The reader worked some actions out from the values that are now replaced."""
    is_inp = model.source.format == "inp"
    shared_by = {"area", "coordinates"} if is_inp else {"coordinates"}
    if model.source.has_shared_loads and names & shared_by and "cases" not in names:
        problems.warn(
            "the loads on elements stay at the nodes as they were shared for the old ones"
        )
    for action, made_from in _FROM_INITIAL_STRESS.items() if is_inp else ():
        if names & made_from and any(getattr(case, action) is not None for case in model.cases):
            problems.warn(
                f"the initial stress changes, as it stays the {action} that it was for the old "
                f"{listed(sorted(names & made_from))}"
            )


def _cases_with(model: Model, loads: Any) -> tuple[LoadCase, ...]:
    names = [case.name for case in model.cases]
    if len(names) == 1 and not isinstance(loads, Mapping):
        loads = {names[0]: loads[0] if np.ndim(loads) == 3 and len(loads) == 1 else loads}
    elif len(names) == 1 and (list(loads) != names or names[0] in model.nodes):
        loads = {names[0]: loads}
    elif not isinstance(loads, Mapping) and np.ndim(loads) == 3 and len(loads) == len(names):
        loads = dict(zip(names, loads, strict=True))
    if not isinstance(loads, Mapping) or not set(loads) <= set(names):
        raise ValueError(f"loads must be given by case, for {listed(names, 'or')}")
    return tuple(
        case._replace(loads=_array(model, "loads", case.loads, loads[case.name]))
        if case.name in loads
        else case
        for case in model.cases
    )


def _array(model: Model, name: str, old: Array, values: Any) -> Array:
    """Rows are elements for a property, and nodes for a vector."""
    if isinstance(values, Mapping):
        new = old.copy()
        unindexed = replace(model)  # the caller's own must not keep an index of its labels
        for at, value in rows_named(unindexed, name, values).items():
            new[at] = _numbers(model, name, value, old.shape[1:])
    else:
        new = _numbers(model, name, values, old.shape, may_be_one=old.ndim == 1)
    if np.count_nonzero(is_spring := old.ndim == 1 and given(model.spring)):
        new, old = np.where(is_spring, np.nan, new), np.where(is_spring, np.nan, old)
    if np.count_nonzero(~np.isfinite(new) & given(old)):
        raise ValueError(f"{name} must be finite")
    return new


def rows_named(model: Model, name: str, values: Mapping[Any, Any]) -> dict[int, Any]:
    """The values by the index of each node or element, in place of its label."""
    noun = "node" if name in ("coordinates", "loads") else "element"
    index = model.node_index if noun == "node" else model.element_index
    find = index.get if noun == "node" else model.find_element
    rows = {}
    for label, value in values.items():
        if (at := find(label := str(label))) is None:
            hint = way_out(label, list(index), f"{noun}s")
            raise ValueError(f"{name} names {noun} {quoted(label)}, which is not there{hint}")
        if at in rows:
            raise ValueError(f"{name} names {noun} {quoted(label)} twice; keep one")
        rows[at] = value
    return rows


def real_numbers(model: Model, name: str, values: Any) -> Array:
    """Text is read as the deck would read it."""
    array = np.asarray(values)
    if array.dtype.kind in "UO":
        items = np.asarray(values, object)
        array = np.array([_number(model, name, item) for item in items.flat]).reshape(items.shape)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    return array


def _numbers(
    model: Model, name: str, values: Any, shape: tuple[int, ...], *, may_be_one: bool = False
) -> Array:
    array = real_numbers(model, name, values)
    if array.shape != shape and not (may_be_one and array.ndim == 0):
        raise ValueError(f"{name} must have the shape {shape}, not {array.shape}")
    return array.astype(float, order="C") if array.ndim else np.full(shape, array, float)


def _number(model: Model, name: str, value: Any) -> float:
    if not isinstance(value, str):
        try:
            return float(value)
        except TypeError:
            raise TypeError(f"{name} must be numbers, not {type(value).__name__}") from None
    try:
        return float(scope_of(model, Arithmetic()).value(value, _FIELDS[name]))
    except ExpressionError as error:
        raise ValueError(f"{name} is {quoted(value)}: {error}") from None
