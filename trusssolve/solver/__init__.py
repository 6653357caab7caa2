"""From a model to its linear solution.

`stiffness_method` is the lecture, and calls one module for each of its steps: `elements`,
`assembly`, `partition`, `factorisation` and `recovery`. `sparse/` does the same for a large model.
Around it, `accuracy/` removes round-off and judges what is left, and `stability/` deals with a
structure that can move. `results` ends every case with its certificate. `plain/` is a short way
for a small truss of which there is nothing to say, and for many variants of one at once.
"""

from functools import partial

from trusssolve.model import Model
from trusssolve.solution import Solution
from trusssolve.solver.fixed_in_place import with_places_found
from trusssolve.solver.plain.single import solve_if_plain


def solve_model(model: Model, *, allow_mechanisms: bool = False) -> Solution:
    """Solve every load case and combination.

    Raises UnstableError for a mechanism, unless `allow_mechanisms` is set and no load moves it, and
    DeckError for an indeterminate truss without its stiffnesses.
    """
    model = with_places_found(model, partial(solve_model, allow_mechanisms=allow_mechanisms))
    if solution := solve_if_plain(model):
        return solution
    from trusssolve.solver.results import solve_in_full

    return solve_in_full(model, allow_mechanisms=allow_mechanisms)
