"""What a user should know about a nonlinear result that is right as it stands."""

from collections.abc import Iterator

import numpy as np

from trusssolve.analyses.nonlinear.state import State
from trusssolve.analyses.nonlinear.stepping import Stepper
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.model import Array, given, labels_at
from trusssolve.solution import NonlinearState, Response
from trusssolve.solver.accuracy import actions
from trusssolve.solver.accuracy.linearity import linearity_warnings
from trusssolve.solver.accuracy.second_order import second_order
from trusssolve.solver.accuracy.tolerances import LARGE_ROTATION, MEASURES_DIFFER
from trusssolve.solver.stability.verdict import Group
from trusssolve.solver.structure import row_max
from trusssolve.support.wording import named

CHECK_UNITS = "check the units of E, A and the loads"
_BEYOND_RUBBER = 10  # a strain


def not_unique(truss: Truss, state: State, loose: Array) -> Iterator[str]:
    if not loose.any():
        return
    nodes = named("node", labels_at(truss.model.nodes, loose))
    why = "what would hold there is slack, lifted or at yield"
    if truss.cannot_give_way(state):
        why = "nothing is taut there"
    yield (
        f"the displacements of {nodes} are not unique, though the forces are, as {why}; one valid "
        "choice is shown"
    )


def about_steps(stepper: Stepper) -> Iterator[str]:
    truss = stepper.truss
    if truss.is_large and not truss.law.only.any() and truss.turn(stepper.swing) > LARGE_ROTATION:
        node = truss.model.nodes[int(row_max(stepper.swing).argmax())]
        yield (
            "as drawn the truss is a mechanism, which swings to another shape before it carries "
            f"any load; node {node} swings furthest. If that is not meant, brace it"
        )
    if stepper.has_coarse_unloading:
        yield (
            "too many elements yield to follow each in turn, and some unload again within a step, "
            "so the plastic strains are approximate"
        )


def about_strain_measure(truss: Truss, state: State) -> Iterator[str]:
    model, count = truss.model, truss.count
    is_strained = ~given(model.spring) & ~truss.is_slack(state)[:count]
    strains = is_strained * np.abs(state.stretch[:count]) / model.lengths
    if not count or strains[worst := int(strains.argmax())] <= MEASURES_DIFFER:
        return
    strained = f"element {model.elements[worst]} has a strain of {100 * strains[worst]:.3g} %"
    yield (
        f"{strained}, at which programs differ by their strain measure; this is "
        f"{truss.case.strain} strain (Abaqus uses logarithmic, and CalculiX green), and stress is "
        "force over the drawn area"
    )
    if strains[worst] > _BEYOND_RUBBER:
        yield f"{strained}, which no material survives; {CHECK_UNITS}"


def about_linearity(
    truss: Truss, linear: Group, state: State, response: Response, condition: NonlinearState
) -> Iterator[str]:
    """The linear solver's warnings, but for strain that is plastic, slack or a gap by intent."""
    model, structure = truss.model, linear.balanced.method.structure
    if np.isnan(response.displacements).any():
        return
    springs = state.forces[truss.count :][~truss.grounded.is_contact]
    forces = np.append(response.forces, springs)
    acting = actions.Actions.none(structure)
    acting.loads[0] = response.loads
    acting.free_elongations[0, : truss.count] = state.loading.free[: truss.count]
    reached = actions.State(response.displacements[None], forces[None], np.zeros(1))
    effects = second_order(
        linear.balanced.method, acting, reached, linear.balanced.probe.displacements
    )
    meant = condition.has_yielded | (truss.law.only[: truss.count] != 0)
    elastic = response._replace(elongations=np.where(meant, 0.0, response.elongations))
    yield from linearity_warnings(model, structure, elastic, effects.change[0], effects.buckling[0])
