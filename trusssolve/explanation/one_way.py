"""One-way members and supports: which of them act, and the linear truss that those make."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from trusssolve.analyses.algebra import Algebra
from trusssolve.errors import DeckError
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, PROPERTIES, LoadCase, labels_at
from trusssolve.solution import CaseResult, NonlinearState
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.loads import free_elongations, weight_loads
from trusssolve.solver.partition import to_node_axes
from trusssolve.support.wording import named
from trusssolve.typeset.document import Block, Heading, Paragraph
from trusssolve.typeset.table import Column, Table


def active_working(result: CaseResult, case: LoadCase, state: NonlinearState) -> Working:
    """Without the slack members and the lifted supports, and with each closed gap as a length."""
    model, acts = result.model, ~state.is_slack
    if len(acts) and not acts.any():
        message = "every member is slack, so there is no truss to work through"
        raise DeckError(model.source.problem(message))

    def kept(values: Any) -> Any:
        return None if values is None else values[acts]

    parts = {name: kept(getattr(model, name)) for name in (*PROPERTIES, "rigidity", "connectivity")}
    active = replace(model, elements=labels_at(model.elements, acts), only=None, gap=None, **parts)
    held, springs = case.supports.held & ~state.lifted, state.supports.springs
    actions = {name: kept(getattr(case, name)) for name in ("temperature", "misfit", "prestress")}
    own = case._replace(
        supports=case.supports._replace(held=held, springs=springs),
        gravity=kept(case.gravity),
        **actions,
    )
    forces, elongations = kept(result.response.forces), kept(result.response.elongations)
    response = result.response._replace(forces=forces, elongations=elongations)
    work = Working(active, own, state.supports, replace(result, response=response), Algebra())
    if model.only is not None and model.gap is not None:
        work.gaps = kept(model.only * model.gap)
    work.weight = weight_loads(model, case, model.lengths)  # a slack member is as heavy as ever
    if model.only is not None or case.supports.only is not None:
        work.whole = result
    return work


def which_act(work: Working, chosen: list[int]) -> Iterator[Block]:
    """`chosen` are elements of the whole truss."""
    assert work.whole is not None
    result = work.whole
    model, state, case = result.model, result.nonlinear, result.model.load_case(result.name)
    assert state is not None and case is not None
    yield Heading("Which members and supports act", 2)
    yield Paragraph(
        "Some act in one way only, so the truss is linear only once it is known which do. By hand, "
        "guess, solve, and change whichever guess the results deny. These guesses hold."
    )
    if model.only is not None and (rows := [at for at in chosen if model.only[at]]):
        yield from _members(work, result, case, state, rows)
    if case.supports.only is not None:
        yield from _supports(work, result, case, state)
    left_out = []
    if state.is_slack.any():
        left_out.append(named("element", labels_at(model.elements, state.is_slack)))
    if result.lifted:
        left_out.append(f"what has let go at {named('node', result.lifted)}")
    yield Paragraph(
        f"So the steps leave out {', and '.join(left_out)}."
        if left_out
        else "All of them act, so the steps take the whole truss."
    )


def _members(
    work: Working, result: CaseResult, case: LoadCase, state: NonlinearState, rows: list[int]
) -> Iterator[Block]:
    model, response = result.model, result.response
    assert model.only is not None
    gap = np.zeros(len(model.only)) if model.gap is None else model.gap
    free = free_elongations(model, case, model.lengths) + model.only * gap
    excess = work.total(response.elongations, -free) if work.has_stiffness else free * np.nan
    yield Paragraph(
        "A member is unstressed at the elongation e0, which counts any heat, misfit and prestress, "
        "plus the gap of a tie or less that of a strut. It acts if N = (AE/L)(e - e0) has the sign "
        "that it can take, and is slack if not."
    )
    columns = [
        Column("element", list(model.elements)),
        Column("takes", np.where(model.only > 0, "tension", "compression").tolist()),
        *([work.column("gap", gap, "length")] if gap.any() else []),
        work.column("e", response.elongations, "movement"),
        *([work.column("e0", free, "movement")] if free.any() else []),
        work.column("(AE/L)(e - e0)", axial_stiffness(model, model.lengths) * excess, "force"),
        Column("so it", np.where(state.is_slack, "is slack", "acts").tolist()),
    ]
    yield Table("one-way members", columns).rows(np.array(rows))


def _supports(
    work: Working, result: CaseResult, case: LoadCase, state: NonlinearState
) -> Iterator[Block]:
    model, (_, _, axes, _, only) = result.model, case.supports
    assert only is not None
    clearance = to_node_axes(result.response.displacements - work.ground, axes) * only
    push = to_node_axes(result.response.reactions, axes) * only
    chosen = only != 0
    yield Paragraph(
        "A one-way support acts if it pushes. It has let go if its node has moved away."
    )
    directions = [
        f"{'+' if only[node, axis] > 0 else '-'}{AXES[axis]}"
        + "'" * case.supports.is_inclined(node)
        for node, axis in np.argwhere(chosen)
    ]
    yield Table(
        "one-way supports",
        [
            Column("node", labels_at(model.nodes, np.nonzero(chosen)[0])),
            Column("pushes along", directions),
            work.column("push", work.algebra.tidy(push)[chosen] + 0.0, "force"),
            work.column("clearance", work.algebra.tidy(clearance)[chosen] + 0.0, "movement"),
            Column("so it", np.where(state.lifted[chosen], "has let go", "acts").tolist()),
        ],
    )
