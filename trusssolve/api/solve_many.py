"""`solve_many`"""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from trusssolve.analyses.variants.stacks import solve_variants
from trusssolve.api.inputs import Deck, Labels, as_model, narrowed, solved
from trusssolve.api.solve import units_named
from trusssolve.api.sweep import Sweep
from trusssolve.api.variants import Variants, steps_left_out
from trusssolve.deck.many_changes import ManyChanges
from trusssolve.deck.sweep import Grid, Vary
from trusssolve.errors import UsageError
from trusssolve.solution import Solution
from trusssolve.support.arguments import labels_in
from trusssolve.support.wording import listed

Values = ArrayLike | Mapping[Any, Any] | None


def solve_many(
    model: Deck | Solution,
    *,
    area: Values = None,
    modulus: Values = None,
    coordinates: Values = None,
    loads: Values = None,
    parameters: Vary | Iterable[Vary] | None = None,
    case: Labels = None,
    units: str | None = None,
    allow_mechanisms: bool = False,
) -> Variants:
    """Solve many variants of one truss, as `model.replace` and `solve` would one at a time.

    The arrays are those of `replace`, with a leading axis of variants. A variant that is invalid or
    unstable gets its own error and NaN for its results, and the rest go on.

    `parameters` gives the deck's own a value for each variant, in any form that `sweep` takes.
    Beside arrays, each may have only one value.
    """
    arrays = {"area": area, "modulus": modulus, "coordinates": coordinates, "loads": loads}
    arrays = {name: own for name, own in arrays.items() if own is not None}
    grid = (
        None
        if parameters is None or (isinstance(parameters, dict) and not parameters)
        else Grid(parameters)
    )
    if grid and not arrays:
        return Sweep(
            model, grid, case=case, units=units, allow_mechanisms=allow_mechanisms
        ).arrays()
    if grid and grid.size > 1:
        raise UsageError(f"vary either the parameters or {listed(list(arrays))}, not both")
    model, names = as_model(model, grid.settings(0) if grid else None), labels_in("case", case)
    left_out = steps_left_out(model, names)
    shown = units_named(narrowed(model, names), units)
    changes = ManyChanges(model, arrays)
    variants = Variants(model, changes.count, names, shown)
    solve_variants(
        changes, variants, partial(solved, cases=names, allow_mechanisms=allow_mechanisms)
    )
    if warnings := (*changes.warnings, *left_out):
        variants.warnings = [(*warnings, *own) for own in variants.warnings]
    return variants
