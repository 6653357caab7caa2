"""Say when results are right as linear algebra, but linear theory does not hold."""

from collections.abc import Iterator

import numpy as np

from trusssolve.model import Model, given
from trusssolve.solution import Response
from trusssolve.solver.accuracy.tolerances import (
    LARGE_ROTATION,
    LARGE_STRAIN,
    NEAR_BUCKLING,
    SECOND_ORDER,
)
from trusssolve.solver.structure import Structure, row_max


def large_displacement_analysis(model: Model) -> str:
    """In words, with how this kind of deck asks for one."""
    is_inp = model.source.format == "inp"
    how = "NLGEOM on the *STEP" if is_inp else "`analysis: {large_displacement: true}`"
    return f"a large-displacement analysis ({how})"


def linearity_warnings(
    model: Model, structure: Structure, response: Response, change: float, buckling: float
) -> Iterator[str]:
    """`change` and `buckling` are the effects that `second_order` measures."""
    if model.has_constant_ea:
        return  # how far the truss moves is not known
    way_out = large_displacement_analysis(model)
    if (
        excess := _large_strain(model, structure, response)
        or _large_movement(model, structure, response)
        or _turning_body(model, response)
    ):
        yield (
            f"the displacements or strains are too large for linear theory: {excess}; check the "
            f"units of E, A and the loads, and if they are right, this needs {way_out}"
        )
    elif change > SECOND_ORDER:
        amount = f"about {100 * change:.0f} %" if change < 0.995 else "their own size or more"
        yield (
            "linear theory does not hold: the change of shape, which it leaves out, would alter "
            f"the results by {amount}; this needs {way_out}"
        )
    elif buckling > NEAR_BUCKLING:
        share = f"at least {100 * buckling:.0f} % of" if buckling < 1 else "beyond"
        yield (
            f"linear theory does not hold: the forces are {share} those at which the truss buckles "
            f"as a whole; this needs {way_out}"
        )


def _large_strain(model: Model, structure: Structure, response: Response) -> str:
    """Of a bar: a spring may stretch as far as it likes."""
    whole = np.where(given(model.spring), 0, response.elongations) / structure.lengths
    elastic = response.forces / model.ea
    strains = np.fmax(np.fmax(np.abs(whole), np.abs(elastic)), 0)
    if len(strains) and strains[worst := int(strains.argmax())] > LARGE_STRAIN:
        return f"element {model.elements[worst]} has a strain of {100 * strains[worst]:.3g} %"
    return ""


def _turning_body(model: Model, response: Response) -> str:
    for name, nodes in model.rigid.items():
        size = np.ptp(model.coordinates[nodes], axis=0).max()
        if (turn := np.ptp(response.displacements[nodes], axis=0).max() / size) > LARGE_ROTATION:
            return f"rigid body {name} turns by {turn:.3g} rad"
    return ""


def _large_movement(model: Model, structure: Structure, response: Response) -> str:
    bars, movement = ~given(model.spring), row_max(response.displacements)
    could_be_large = 2 * movement.max() > LARGE_ROTATION * structure.lengths.min(initial=np.inf)
    if model.dimension == 1 or not could_be_large:
        return ""
    turns = bars * row_max(structure.relative(response.displacements)) / structure.lengths
    if turns[worst := int(turns.argmax())] > LARGE_ROTATION:
        return f"element {model.elements[worst]} turns by {turns[worst]:.3g} rad"
    if bars.all() and (reach := movement.max() / structure.size) > LARGE_ROTATION:
        node = model.nodes[int(movement.argmax())]
        return f"node {node} moves {reach:.3g} times the truss's size"
    return ""
