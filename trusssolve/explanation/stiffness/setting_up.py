"""Steps 2 to 4: the elements, their matrices, and the assembled equations."""

from collections.abc import Iterator, Sequence

import numpy as np

from trusssolve.explanation.stiffness.own_axes import global_matrix, global_names, rotations
from trusssolve.explanation.typed_units import conversion, typed_column
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, Array, given, labels_at
from trusssolve.solver.elements import global_stiffness, local_stiffness, transformation
from trusssolve.support.wording import listed
from trusssolve.typeset.document import Block, Heading, Matrix, Paragraph, Symbol
from trusssolve.typeset.table import Column, Table


def element_table(work: Working, chosen: Sequence[int]) -> Iterator[Block]:
    model = work.model
    yield Paragraph(
        "Each element runs from its node i to its node j. A direction cosine is the change in that "
        "coordinate over the length L"
        + ("; the angle is anticlockwise from +x." if model.dimension == 2 else ".")
    )
    labels = Column("element", [model.elements[index] for index in chosen])
    columns = [labels]
    columns += [
        Column(name, labels_at(model.nodes, ends))
        for name, ends in zip("ij", model.connectivity[chosen].T, strict=True)
    ]
    columns.append(work.column("L", work.lengths[chosen], "length"))
    if model.dimension == 2 and given(angles := work.algebra.angles(work.cosines[chosen])).any():
        columns.append(Column("angle", angles, "deg"))
    cosines = work.algebra.tidy(work.cosines[chosen], 1)
    columns += [Column(f"c{axis}", values) for axis, values in zip(AXES, cosines.T, strict=False)]
    yield Table("geometry", columns)
    if given(work.stiffness).any():
        yield from _stiffness_table(work, labels, chosen)


def _stiffness_table(work: Working, labels: Column, chosen: Sequence[int]) -> Iterator[Block]:
    model = work.model
    typed = [
        typed_column(work, name, values[chosen], field)
        for name, values, field in (("A", model.area, "area"), ("E", model.modulus, "stress"))
        if given(values).any()
    ]
    converted = conversion(work, "force", *typed) if len(typed) == 2 else []
    columns = [labels, *typed]
    if converted or (model.rigidity is not None and not model.has_constant_ea):
        columns.append(work.column("AE", work.algebra.tidy(model.ea[chosen], 0), "force"))
    name = "k or AE/L" if given(model.spring).any() else "AE/L"
    yield from converted
    yield Table("stiffness", [*columns, work.column(name, work.stiffness[chosen], "stiffness")])


def element_matrices(work: Working, chosen: Sequence[int]) -> Iterator[Block]:
    model, algebra = work.model, work.algebra
    yield Paragraph(
        "Along its own axis an element is a spring, with the stiffness matrix k. T takes the "
        "displacements of its ends onto that axis, so T^T k T is its stiffness in global axes. "
        "The factor in front is AE/L" + (f", in {work.unit('stiffness')}." if model.units else ".")
    )
    cosines, rows = work.cosines[chosen], global_names(work)
    turning = algebra.tidy(transformation(cosines, cosines), 1)
    unit_local = local_stiffness(np.ones(len(chosen), int)).astype(turning.dtype)
    patterns = algebra.tidy(global_stiffness(unit_local, turning), 1)
    for index, local, matrix, pattern in zip(chosen, unit_local, turning, patterns, strict=True):
        ends = [model.nodes[node] for node in model.connectivity[index]]
        names = list(rows[work.system.element_rows[index]])
        k, t, factor = Symbol("k"), Symbol("T"), work.stiffness[index]
        yield Heading(f"Element {model.elements[index]}, from node {ends[0]} to node {ends[1]}", 3)
        yield Matrix([k], local, ends, ends, factor)
        yield Matrix([t], matrix, ends, names)
        yield Matrix([t._replace(transposed=True), k, t], pattern, names, names, factor)


def assembled(work: Working) -> Iterator[Block]:
    springs = (
        " Each support spring adds its stiffness at its own node." if work.spring_count else ""
    )
    unit = f" K is in {work.unit('stiffness')}." if work.model.units else ""
    yield Paragraph(
        "Add each element's matrix into the rows and columns that have the same "
        f"labels.{springs}{unit}"
    )
    names = global_names(work)
    yield factored(work, Symbol("K"), global_matrix(work), names, names)
    yield from _load_vector(work, names)
    if work.turned.any():
        yield from rotations(work)
        yield factored(work, Symbol("K'"), work.system.matrix, work.names, work.names)
        columns = [Column("row", list(work.names)), work.column("F'", work.system.loads, "force")]
        yield Table("turned loads", columns).rows(np.repeat(work.turned, work.model.dimension))
        yield Paragraph(
            "The other rows of F' are those of F. Steps 5 and 6 use K' and F', without the marks."
        )


def _load_vector(work: Working, names: Array) -> Iterator[Block]:
    parts = work.system.load_parts
    notes = ["The load vector F leaves out the reactions, which are not known yet."]
    if "weight" in parts and work.case.gravity is not None:
        slack = ", slack or not" if work.whole and work.whole.model.only is not None else ""
        notes.append(f"Half of each element's weight goes to each of its ends{slack}.")
    if "weight" in parts and work.case.mass_gravity is not None:
        notes.append("The weight of a mass acts at its node.")
    if causes := [name for name in work.elongation_parts if name in parts]:
        cause = listed(["a gap" if name == "gap" else name for name in causes], "or")
        notes.append(
            f"An element that {cause} makes too long by e0 pushes its ends apart "
            "with the force (AE/L) e0"
            + ("; for heat, e0 = alpha dT L." if "heat" in causes else ".")
            + (" Prestress in tension makes it too short." if "prestress" in causes else "")
        )
    if "spring base" in parts:
        notes.append(
            "A spring whose base moves pulls on its node with its stiffness times that movement."
        )
    yield Paragraph(" ".join(notes))
    shares = (
        [work.column(name, part, "force") for name, part in parts.items()] if len(parts) > 1 else []
    )
    total = work.column("F", work.total(*parts.values()), "force")
    yield Table("loads", [Column("row", list(names)), *shares, total])


def factored(work: Working, name: Symbol, values: Array, rows: Array, columns: Array) -> Matrix:
    factor, rest = work.algebra.common_factor(values)
    return Matrix([name], rest, list(rows), list(columns), factor)
