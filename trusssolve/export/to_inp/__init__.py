"""A model as an INP deck for Abaqus and CalculiX."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from trusssolve.export import ONE_AT_A_TIME, Converted
from trusssolve.export.calculix import differences
from trusssolve.export.to_inp.elements import attachments, members, properties
from trusssolve.export.to_inp.fields import numbered, right_handed, row
from trusssolve.export.to_inp.refusals import sayable_steps
from trusssolve.export.to_inp.steps import History
from trusssolve.export.to_inp.ties import linked, ties, unlinked
from trusssolve.model import Array, Grading, Limits, LoadCase, Model, Sizing, given, positions
from trusssolve.solver.partition import all_axes
from trusssolve.support.wording import listed, printable


def to_inp(model: Model) -> Converted:
    cases = sayable_steps(model)
    nodes, elements = numbered(model.nodes), numbered(model.elements)
    axes = np.array(all_axes(cases[0].supports))
    inclined = positions(cases[0].supports.inclined)
    for node in inclined:
        axes[node] = right_handed(axes[node])
    lines = [
        *_heading(model, nodes, elements),
        *_nodes(model, nodes),
        *members(model, nodes, elements),
        *properties(model, elements),
        *attachments(model, nodes, elements),
        *(line for node in inclined for line in _transform(nodes[node], axes[node])),
        *ties(model, cases, nodes, axes),
        *History(model, cases, nodes, elements, axes).lines(),
    ]
    warnings = [
        *_losses(model, nodes, elements),
        *_changes(model, [case for case in cases if not case.is_hidden]),
        *differences(model, cases, has_links=bool(linked(model))),
    ]
    return Converted("\n".join(lines) + "\n", warnings)


def _heading(model: Model, nodes: list[str], elements: list[str]) -> list[str]:
    lines = ["*HEADING", printable(model.title).lstrip("* ＊")[:200] or "Truss"]
    if model.source.allowed:
        lines.append(f"** allow: {', '.join(model.source.allowed)}")
    for strain in {case.strain for case in model.cases} - {None, "logarithmic"}:
        lines.append(f"** trusssolve strain: {strain}")
    if model.units:
        length, force = model.units.length, model.units.force
        lines.append(f"** Units: {length}, {force}; E and stresses are in {force}/{length}^2.")
    for noun, labels, numbers in (
        ("Node", model.nodes, nodes),
        ("Element", model.elements, elements),
    ):
        lines += [
            f"** {noun} {number} is {printable(label)}"
            for label, number in zip(labels, numbers, strict=True)
            if label != number
        ]
    return lines


def _nodes(model: Model, nodes: list[str]) -> Iterator[str]:
    yield "*NODE, NSET=ALL-NODES"
    for node, point in zip(nodes, model.coordinates, strict=True):
        yield row(node, *point, *([0.0] if model.dimension == 1 else []))


def _transform(node: str, axes: Array) -> Iterator[str]:
    yield from (f"*NSET, NSET=INCLINED-{node}", node, f"*TRANSFORM, NSET=INCLINED-{node}")
    yield row(*np.pad(axes[:2], ((0, 0), (0, 3 - len(axes)))).ravel())


def _losses(model: Model, nodes: list[str], elements: list[str]) -> Iterator[str]:
    if nodes != list(model.nodes) or elements != list(model.elements):
        yield "INP labels are numbers, so the labels are numbered in deck order; comments list them"
    for field in ("stress", "displacement"):
        if model.units.size(field) != 1:
            consistent = (
                model.units.length
                if field == "displacement"
                else f"{model.units.force}/{model.units.length}^2"
            )
            yield (
                f"INP has no units, so each {field} will be in {consistent}, not "
                f"{model.units.name(field)}"
            )
    yields = np.False_ if model.plasticity is None else given(model.plasticity.stresses[:, 0])
    lost = {
        "yield": (given(model.yield_stress) & ~yields).any(),
        "limits": model.limits != Limits() or bool(model.own_limits),
        "sizing": model.sizing != Sizing(),
        "moving_load": model.moving_load is not None,
        "answers": any(case.answers for case in model.cases),
        "grading": model.grading != Grading(),
    }
    if names := [name for name, is_there in lost.items() if is_there]:
        yield f"INP has no place for {listed(names)}, which the results do not depend on; left out"


def _changes(model: Model, steps: Sequence[LoadCase]) -> Iterator[str]:
    if any(step.strain and step.after != earlier.name for earlier, step in pairwise(steps)):
        yield (
            "each step starts where the one before it ended, which changes the answer if the truss "
            f"snaps through; to be safe, {ONE_AT_A_TIME}"
        )
    for strain in {step.strain for step in steps} - {None, "logarithmic"}:
        yield (
            f"only a comment says that strain is {strain}; Abaqus's is logarithmic, so its answer "
            "will differ by about as large a part as the strain"
        )
    for name in unlinked(model):
        yield (
            f"rigid body {name} becomes equations, which lose the effect of its loads as it turns, "
            "so buckling factors and frequencies under load will differ; to keep it, add a node "
            "outside the line or plane of its nodes"
        )
    if model.only is not None and model.plasticity is not None:
        yield "Abaqus may refuse *NO COMPRESSION or *NO TENSION in a material with *PLASTIC"
