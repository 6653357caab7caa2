"""Make a case ready for its first step: its truss, and the state that it starts from."""

from typing import NamedTuple

import numpy as np

from trusssolve.analyses.nonlinear.law import History
from trusssolve.analyses.nonlinear.state import State
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.errors import DeckError
from trusssolve.model import Array, LoadCase, Model, given, labels_at, largest
from trusssolve.solver.loads import joint_loads
from trusssolve.solver.stability.flat import Flatness, flat_under
from trusssolve.solver.stability.verdict import Group, flat_note, solve_group
from trusssolve.solver.structure import Structure
from trusssolve.support.wording import listed, named


class Earlier(NamedTuple):
    """Where a case left the truss."""

    truss: Truss
    state: State
    reactions: Array  # (n, d)


class Prepared(NamedTuple):
    truss: Truss
    linear: Group | None  # the case with every member acting, if its displacements are small
    warnings: list[str]
    rounding: float = 0.0  # of a truss that is flat only to its digits


def prepared(
    model: Model, case: LoadCase, earlier: Earlier | None, *, allow_mechanisms: bool
) -> Prepared:
    """With small displacements, what is a mechanism with every member acting stays one."""
    _require_stiffness(model, case)
    loads = [joint_loads(model, case, model.lengths)]
    if case.strain is None:
        group = as_linear(model, case, allow_mechanisms=allow_mechanisms)
        truss = Truss(model, case, group.balanced.method.structure)
        return Prepared(truss, group, group.warnings, group.flat.rounding if group.flat else 0.0)
    structure, moved = Structure(model, case.supports), [case.settlements]
    if earlier:
        loads.append(earlier.state.loading.loads)
        moved.append(earlier.state.displacements)
    flat = flat_under(loads, structure, Flatness.TYPED, Flatness.EXACT)
    if flat is None or any(own is not None and flat.is_left_by(own) for own in moved):
        return Prepared(Truss(model, case, structure), None, [])
    return Prepared(
        Truss(model, case, flat.structure), None, [flat_note(model, flat)], flat.rounding
    )


def as_linear(model: Model, case: LoadCase, *, allow_mechanisms: bool) -> Group:
    """The case with every member and support acting. Raises the diagnosis of a mechanism."""
    if case.supports.only is not None:  # a rigid body may be unable to follow them all
        case = case._replace(settlements=None)
    return solve_group(model, [case], allow_mechanisms=allow_mechanisms)


def starting_state(truss: Truss, earlier: Earlier | None) -> State:
    """It is in balance, as whatever other supports took before is now a load that fades away."""
    case, zeros = truss.case, np.zeros(len(truss.law.stiffness))
    nothing = LoadCase(case.name, case.supports, np.zeros(case.loads.shape))
    if earlier is None:
        return truss.state(nothing.loads, truss.loading(nothing, 0.0), History(zeros, zeros), zeros)
    count, displacements = truss.count, earlier.state.displacements
    loading = truss.loading(earlier.truss.case)._replace(ground=displacements)
    history = History(
        *(np.append(own[:count], zeros[count:]) for own in earlier.state.reply.history)
    )
    # A one-way support starts with the push that it had, and no deeper than its node.
    only, on_ground = truss.law.only, truss.kinematics.on_ground
    pushes = np.append(zeros[:count], -on_ground(earlier.reactions))
    is_pushing = truss.is_contact & (only * pushes > 0)
    places = np.append(zeros[:count], on_ground(displacements))
    touches = is_pushing | (truss.is_contact & (only * (places - loading.free) > 0))
    loading.free[touches] = places[touches]
    offsets = is_pushing * pushes / truss.law.stiffness
    if truss.linkage and (placed := truss.placed(displacements, loading)) is not None:
        displacements = placed
    state = truss.state(displacements, loading, history, offsets)
    loading = loading._replace(loads=loading.loads - truss.unbalanced(state))
    return truss.state(displacements, loading, history, offsets)


def _require_stiffness(model: Model, case: LoadCase) -> None:
    needs = {
        "large displacement": case.strain is not None,
        "yielding": model.plasticity is not None,
        "a gap": model.gap is not None and largest(model.gap) > 0,
    }
    if not (wanted := [name for name, is_there in needs.items() if is_there]):
        return
    if model.has_constant_ea:
        message = f"with {listed(wanted)} the size of EA matters; give it in place of `constant`"
        raise DeckError(model.source.problem(message))
    lacking = ~given(model.ea) & ~given(model.spring)
    if lacking.any() and wanted != ["a gap"]:
        labels = labels_at(model.elements, lacking)
        who = "the elements" if lacking.all() else named("element", labels)
        message = f"with {listed(wanted)} statics alone is not enough; give E and A for {who}"
        line = model.source.line("element", int(lacking.argmax()))
        raise DeckError(model.source.problem(message, line))
