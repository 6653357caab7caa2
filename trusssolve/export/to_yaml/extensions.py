"""Rigid bodies, equations, masses, the members' laws, and how each case is solved."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trusssolve.export.to_yaml.numbers import Numbers
from trusssolve.export.to_yaml.syntax import (
    Block,
    flow_list,
    flow_mapping,
    flow_mapping_if_any,
    scalar,
)
from trusssolve.model import AXES, STRAINS, LoadCase, Model, given, labels_at, positions
from trusssolve.model.extensions import Equation, Plasticity


def node_blocks(model: Model, numbers: Numbers) -> Block:
    masses = np.zeros(len(model.nodes)) if model.masses is None else model.masses
    texts = numbers.each(masses[masses != 0], "mass")
    return {
        "rigid": {
            name: flow_list(map(scalar, labels_at(model.nodes, nodes)))
            for name, nodes in model.rigid.items()
        },
        "equations": [_equation(model, equation, numbers) for equation in model.equations],
        "masses": dict(zip(labels_at(model.nodes, masses != 0), texts, strict=True)),
    }


def _equation(model: Model, equation: Equation, numbers: Numbers) -> str:
    nodes, coefficients, value, _ = equation
    terms = (
        [scalar(model.nodes[nodes[at]]), AXES[axis], numbers.one(coefficients[at, axis])]
        for at, axis in np.argwhere(coefficients).tolist()
    )
    keys = {"terms": flow_list(map(flow_list, terms)), "value": numbers.one(value, "displacement")}
    return flow_mapping(keys)


def moving_load_block(model: Model, numbers: Numbers) -> Block:
    if (load := model.moving_load) is None:
        return {}
    lists = {
        "path": list(map(scalar, load.path)),
        "direction": numbers.each(np.array(load.direction), "number"),
        "axles": numbers.each(np.array(load.axles), "force"),
        "spacing": numbers.each(np.array(load.spacing), "length"),
    }
    uniform = {"uniform": numbers.one(load.uniform, "stiffness")} if load.uniform else {}
    return {key: flow_list(items) for key, items in lists.items() if items} | uniform


def with_first_yield(model: Model) -> Model:
    """A deck gives the start of an element's plastic curve as its `yield`."""
    if model.plasticity is None:
        return model
    first = model.plasticity.stresses[:, 0]
    return replace(model, yield_stress=np.where(given(first), first, model.yield_stress))


def laws_of(model: Model, numbers: Numbers) -> tuple[dict[str, str], list[dict[str, str]]]:
    """The keys that every element has alike, and those that each has besides."""
    laws: list[dict[str, str]] = [{} for _ in model.elements]
    if model.only is not None:
        for at in positions(model.only != 0):
            laws[at]["only"] = "tension" if model.only[at] > 0 else "compression"
    if model.gap is not None:
        gaps = numbers.each(model.gap[model.gap != 0], "length")
        for at, gap in zip(positions(model.gap != 0), gaps, strict=True):
            laws[at]["gap"] = gap
    if model.plasticity is not None:
        for at, keys in _yielding(model, model.plasticity, numbers):
            laws[at] |= keys
    shared = {
        key: text for key, text in laws[0].items() if all(own.get(key) == text for own in laws)
    }
    return shared, [{key: own[key] for key in own if key not in shared} for own in laws]


def _yielding(
    model: Model, plasticity: Plasticity, numbers: Numbers
) -> Iterator[tuple[int, dict[str, str]]]:
    stresses, strains, slope = plasticity
    tangents = numbers.each(np.nan_to_num(plasticity.tangent_moduli(model.modulus)), "stress")
    curves: dict[bytes, str] = {}  # most elements share theirs
    for at in positions(given(stresses[:, 0])):
        keys = {"plastic": "true"}
        if strains[at, -1] > 0:
            if (same := stresses[at].tobytes() + strains[at].tobytes()) not in curves:
                later = np.flatnonzero(np.diff(strains[at]) > 0) + 1
                columns = numbers.each(stresses[at, later], "stress")
                points = zip(columns, numbers.each(strains[at, later], "number"), strict=True)
                curves[same] = flow_list(map(flow_list, points))
            keys["hardening"] = curves[same]
        if slope[at]:
            keys["tangent_modulus"] = tangents[at]
        yield at, keys


def analysis_entry(strain: str | None) -> str:
    keys = {"large_displacement": "true"} if strain else {}
    if strain and strain != STRAINS[0]:
        keys["strain"] = strain
    return flow_mapping_if_any(keys)


def shared_strain(model: Model) -> str | None:
    """That of every case, if they agree."""
    strains = {case.strain for case in model.cases}
    return strains.pop() if len(strains) == 1 else None


def how_solved(model: Model, case: LoadCase) -> Block:
    return {
        "after": scalar(case.after) if case.after and model.nonlinearities else "",
        "analysis": "" if shared_strain(model) else analysis_entry(case.strain),
    }


def eigen_step_warnings(model: Model) -> Iterator[str]:
    for name in (case.name for case in model.cases if case.is_riks):
        yield f"{name} is a RIKS step; its loads are written as a case, for `trusssolve capacity`"
    for step in model.eigen_steps:
        wanted = "buckling factors" if step.is_buckling else "natural frequencies"
        options = f"-n {step.modes}{' --buckling' * step.is_buckling}"
        yield (
            f"{step.name} asks for {wanted}, which a YAML deck cannot; its supports and loads are "
            f"written as a case, for `trusssolve modes {options}`"
        )
