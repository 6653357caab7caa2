"""What a moving load does: along a `path`, the influence `lines`, and from them the `extremes`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.influence.extremes import Extreme, Train, extremes_of
from trusssolve.analyses.influence.lines import influence_lines
from trusssolve.analyses.influence.mechanism import without_trial_loads
from trusssolve.analyses.influence.path import JointPath, path_of, path_warnings
from trusssolve.analyses.influence.quantities import Line
from trusssolve.analyses.statics import solve_statics
from trusssolve.deck.validate import NOTHING_ACTS
from trusssolve.errors import DeckError
from trusssolve.model import Array, Model
from trusssolve.model.moving_load import MovingLoad
from trusssolve.solution import MechanismError
from trusssolve.solver.accuracy.round_off import cleared
from trusssolve.solver.accuracy.tolerances import ROUND_OFF


class Influence(NamedTuple):
    """l lines along p joints, in the model's consistent units."""

    model: Model
    path: JointPath
    load: MovingLoad
    lines: Sequence[Line]
    ordinates: Array  # (l, p)
    extremes: tuple[Extreme, Extreme]  # the greatest and the least
    case: str | None  # whose actions stand while the load moves
    dead: Array  # (l,) what they cause
    warnings: tuple[str, ...]

    @property
    def totals(self) -> list[Array]:
        """(l,) twice: the greatest and the least, with the dead load."""
        noise = ROUND_OFF * np.abs(self.dead)
        return [cleared(self.dead + own.values, noise) for own in self.extremes]

    @property
    def reverses(self) -> Array:
        """(l,) bool: what takes both signs."""
        greatest, least = self.totals
        return np.asarray((greatest > 0) & (least < 0))


def influence_of(
    model: Model,
    load: MovingLoad,
    name: str,
    elements: Sequence[int],
    nodes: Sequence[str],
    *,
    has_dead_load: bool,
    allow_mechanisms: bool,
) -> Influence:
    """For these elements, the reactions, and these nodes' displacements, on a case's supports."""
    if model.nonlinearities:
        message = (
            "influence lines need results in proportion to the load, but the model has "
            f"{'; '.join(model.nonlinearities)}. Write a case for each place of the load, and "
            "`run` those"
        )
        raise DeckError(model.source.problem(message))
    if (case := model.load_case(name)) is None:
        message = f"the cases of combination {name} are on different supports; name one of them"
        raise DeckError(model.source.problem(message))
    path = path_of(model, load)
    try:
        found = influence_lines(
            model, case.supports, path, elements, nodes, allow_mechanisms=allow_mechanisms
        )
    except MechanismError as error:
        raise without_trial_loads(error) from None
    warnings = [*found.warnings, *path_warnings(model, path, load)]
    dead = np.zeros(len(found.quantities.lines))
    if has_dead_load:
        solution = solve_statics(model, allow_mechanisms=allow_mechanisms)
        dead = found.quantities.of_case(solution.case(name))
        warnings += [text for text in solution.warnings if text not in solution.model.warnings]
    train = Train.of(load.axles, load.spacing)
    extremes = extremes_of(found.ordinates, path.distances, train, load.uniform)
    said = tuple(text for text in dict.fromkeys(warnings) if text != NOTHING_ACTS)
    dead_case = name if has_dead_load else None
    return Influence(
        model, path, load, found.quantities.lines, found.ordinates, extremes, dead_case, dead, said
    )
