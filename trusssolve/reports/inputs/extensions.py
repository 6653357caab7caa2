"""What only some decks give: members' laws, rigid bodies, equations, masses and the analysis."""

from collections.abc import Iterator

import numpy as np

from trusssolve.model import Model, given, labels_at, positions
from trusssolve.reports.inputs.columns import column
from trusssolve.reports.results.summary import for_reading
from trusssolve.support.wording import named
from trusssolve.typeset.document import Block, Heading, Paragraph
from trusssolve.typeset.equations import equation_terms
from trusssolve.typeset.table import Column, Table


def one_way_members(model: Model) -> Iterator[Block]:
    if model.only is None:
        return
    at = np.flatnonzero(model.only)
    senses = ["tension" if sign > 0 else "compression" for sign in model.only[at]]
    columns = [Column("element", labels_at(model.elements, at)), Column("takes only", senses)]
    if model.gap is not None:
        columns.append(column(model, "gap", model.gap[at], "length"))
    yield Heading("One-way elements", 3)
    yield Table("one-way elements", columns)


def yielding_members(model: Model) -> Iterator[Block]:
    if model.plasticity is None:
        return
    stresses, strains, _ = model.plasticity
    at = np.flatnonzero(given(stresses[:, 0]))
    tangents = model.plasticity.tangent_moduli(model.modulus)[at]
    columns = [
        Column("element", labels_at(model.elements, at)),
        column(model, "yield", stresses[at, 0], "stress"),
        column(model, "tangent modulus", np.where(strains[at, -1] > 0, np.nan, tangents), "stress"),
    ]
    yield Heading("Elements that yield", 3)
    yield for_reading(Table("elements that yield", columns))
    curves: dict[bytes, list[int]] = {}
    for element in positions(strains[:, -1] > 0):
        curve = stresses[element].tobytes() + strains[element].tobytes()
        curves.setdefault(curve, []).append(element)
    for group in curves.values():
        plastic, points = np.unique(strains[group[0]], return_index=True)
        stress = column(model, "stress", stresses[group[0], points], "stress")
        yield Heading(f"Hardening of {named('element', [model.elements[at] for at in group])}", 3)
        yield Table("hardening", [stress, Column("plastic strain", plastic)])


def rigid_bodies(model: Model) -> Iterator[Block]:
    if model.rigid:
        nodes = [", ".join(labels_at(model.nodes, own)) for own in model.rigid.values()]
        yield Heading("Rigid bodies", 3)
        yield Table("rigid bodies", [Column("body", list(model.rigid)), Column("nodes", nodes)])


def equations(model: Model) -> Iterator[Block]:
    if model.equations:
        sums = Column("sum", [equation_terms(model.nodes, *own[:2]) for own in model.equations])
        values = np.array([equation.value for equation in model.equations], float)
        yield Heading("Equations", 3)
        yield Table("equations", [sums, column(model, "equals", values, "displacement")])


def masses(model: Model) -> Iterator[Block]:
    if model.masses is not None:
        at = np.flatnonzero(model.masses)
        sizes = column(model, "mass", model.masses[at], "mass")
        yield Heading("Masses", 3)
        yield Table("masses", [Column("node", labels_at(model.nodes, at)), sizes])


def analysis(model: Model) -> Iterator[Block]:
    cases = [case for case in model.cases if not case.is_hidden]
    if not model.nonlinearities or not any(case.strain or case.after for case in cases):
        return
    kinds = [f"large, {case.strain} strain" if case.strain else "small" for case in cases]
    yield Heading("Analysis", 3)
    if len(cases) == 1:
        yield Paragraph(f"Large displacement, with {cases[0].strain} strain.")
        return
    columns = [Column("case", [case.name for case in cases]), Column("displacement", kinds)]
    if any(case.after for case in cases):
        columns.append(Column("after", [case.after or "" for case in cases]))
    yield Table("analysis", columns)
