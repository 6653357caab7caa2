"""`solve_many`"""

from collections.abc import Mapping
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from trusssolve.analyses.many import solve_variants
from trusssolve.analyses.variants import Variants
from trusssolve.api.inputs import Deck, Labels, as_model, narrowed, solved
from trusssolve.api.solve import units_named
from trusssolve.deck.many_changes import ManyChanges
from trusssolve.solution import Solution
from trusssolve.support.arguments import labels_in

Table = ArrayLike | Mapping[Any, Any] | None


def solve_many(
    model: Deck | Solution,
    *,
    area: Table = None,
    modulus: Table = None,
    coordinates: Table = None,
    loads: Table = None,
    case: Labels = None,
    units: str | None = None,
    allow_mechanisms: bool = False,
) -> Variants:
    """Solve many variants of one truss, as `model.replace` and `solve` would one at a time.

    The arrays are those of `replace`, with a leading axis of variants. A variant that is invalid or
    unstable gets its own error and NaN for its results, and the rest go on.
    """
    model, names = as_model(model), labels_in("case", case)
    shown = units_named(narrowed(model, names), units)
    arrays = {"area": area, "modulus": modulus, "coordinates": coordinates, "loads": loads}
    changes = ManyChanges(model, {name: own for name, own in arrays.items() if own is not None})
    variants = Variants(model, changes.count, names, shown)
    solve_variants(
        changes, variants, partial(solved, cases=names, allow_mechanisms=allow_mechanisms)
    )
    if changes.warnings:
        variants.warnings = [(*changes.warnings, *own) for own in variants.warnings]
    return variants
