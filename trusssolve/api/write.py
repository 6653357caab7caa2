"""`write_deck` and `write_vtu`"""

import os
from collections.abc import Sequence
from pathlib import Path

from trusssolve.analyses.statics import solve_statics
from trusssolve.api.inputs import Deck, Labels, Settings, as_model, narrowed, opened
from trusssolve.api.solve import solved_in_full
from trusssolve.errors import UsageError
from trusssolve.export.to_inp import to_inp
from trusssolve.export.to_vtu import to_vtu
from trusssolve.export.to_yaml import to_yaml
from trusssolve.solution import Solution
from trusssolve.solver.fixed_in_place import with_places_found
from trusssolve.support.arguments import labels_in
from trusssolve.support.atomic_write import write_file

DECK_WRITERS = {".yaml": to_yaml, ".yml": to_yaml, ".inp": to_inp}


def write_deck(
    model: Deck | Solution,
    path: str | os.PathLike[str],
    *,
    case: Labels = None,
    parameters: Settings = None,
    tolerance: float | None = None,
    layer: Labels = None,
) -> tuple[str, ...]:
    """Write a YAML or INP deck, by the path's ending. Returns the warnings.

    A .dxf drawing's lines become bars: those on `layer`, or all. Ends within `tolerance` merge.
    """
    path = Path(path)
    if path.suffix.lower() not in DECK_WRITERS:
        raise UsageError(f"{path.name} must end in .yaml or .inp")
    source = Path(model) if isinstance(model, str | os.PathLike) else None
    if source and source.resolve() == path.resolve():
        raise UsageError(f"that would overwrite the deck {path.name}; name another file")
    names, layers = labels_in("case", case), labels_in("layer", layer)
    if source and source.suffix.lower() == ".dxf":
        if names or parameters:
            raise UsageError("a drawing has no cases or parameters")
        return _write_drawn(source, path, tolerance, layers)
    if tolerance is not None or layers:
        raise UsageError("a tolerance and layers are only for a .dxf drawing")
    needed = narrowed(as_model(model, parameters), names)
    model = narrowed(with_places_found(needed, solve_statics), names)
    text, losses = DECK_WRITERS[path.suffix.lower()](model)
    write_file(path, text)
    return (*model.warnings, *losses)


def _write_drawn(
    drawing: Path, path: Path, tolerance: float | None, layers: Sequence[str]
) -> tuple[str, ...]:
    from trusssolve.deck.dxf import deck_of_drawing

    if path.suffix.lower() == ".inp":
        raise UsageError("a drawing has no materials or supports; convert it to .yaml and add them")
    text, notes = deck_of_drawing(drawing, tolerance, layers)
    write_file(path, text)
    return notes


def write_vtu(
    model: Deck | Solution,
    path: str | os.PathLike[str],
    *,
    case: Labels = None,
    parameters: Settings = None,
) -> tuple[str, ...]:
    """Write the results as a mesh for ParaView, in the deck's units. Returns the warnings."""
    path = Path(path)
    if path.suffix.lower() != ".vtu":
        raise UsageError(f"{path.name} must end in .vtu")
    if isinstance(model, Solution) and model.eigen_steps and not (case or parameters):
        solution = model
    else:
        solution = solved_in_full(opened(model, parameters), case)
    write_file(path, to_vtu(solution))
    return solution.warnings
