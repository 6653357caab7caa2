"""Where CalculiX's answer to a converted deck will differ from ours, as seen with version 2.20."""

from collections.abc import Iterator, Sequence

import numpy as np

from trusssolve.export import ONE_AT_A_TIME
from trusssolve.model import LoadCase, Model, given
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.loads import joint_loads
from trusssolve.solver.stability.flat import flattened
from trusssolve.solver.structure import Structure

# Beyond these, CalculiX has fewer than about four digits right. It models a bar as a brick.
_CONTRAST = 1e9  # of the stiffest element to the softest
_SLENDERNESS = 1e5  # of a bar's length to the root of its area


def differences(model: Model, steps: Sequence[LoadCase], *, has_links: bool) -> Iterator[str]:
    if flat := flattened(Structure(model, model.cases[0].supports)):
        yield f"the truss lies {flat.where}, and other solvers need supports that hold it there"
    yield from _of_keywords(model, steps, has_links)
    yield from _of_springs(model, steps)
    if any(
        joint_loads(model, step, model.lengths)[step.supports.supported].any() for step in steps
    ):
        yield "CalculiX's RF includes the load or weight at a support, so is not its reaction"
    stiffness = axial_stiffness(model, model.lengths)
    if len(stiffness) and stiffness.max() > _CONTRAST * stiffness.min():
        yield "the stiffnesses are so far apart that CalculiX may lose its digits to round-off"
    if (model.lengths > _SLENDERNESS * np.sqrt(model.area))[~given(model.spring)].any():
        yield "a bar is so slender that CalculiX may lose its digits to round-off"


def _of_keywords(model: Model, steps: Sequence[LoadCase], has_links: bool) -> Iterator[str]:
    lacking = {
        "*NO COMPRESSION or *NO TENSION": model.only is not None,
        "*MPC of type LINK": has_links,
        "an initial stress in Abaqus's form": any(np.any(step.prestress) for step in steps),
        "RIKS": any(step.is_riks for step in steps),
    }
    for what in (what for what, is_there in lacking.items() if is_there):
        yield f"the deck is for Abaqus, as CalculiX does not read {what}"
    if any(step.strain not in (None, "green") for step in steps):
        yield "CalculiX uses Green's strain, so its answer will differ where strains are large"
    if model.eigen_steps:
        yield "CalculiX models a bar as a brick, with a brick's mass, so its modes will differ"
    if model.masses is not None and not all(step.is_buckling for step in model.eigen_steps):
        yield "CalculiX may fail to find the frequencies of bars with MASS elements"
    if model.plasticity is not None and len(steps) > 1:
        yield "CalculiX may fail to converge where a bar that has yielded unloads"


def _of_springs(model: Model, steps: Sequence[LoadCase]) -> Iterator[str]:
    """CalculiX takes a SPRINGA's direction from where its nodes are as a step begins."""
    ends = model.connectivity[given(model.spring)].ravel()
    if len(ends) and len(steps) > 1:
        yield (
            "CalculiX carries a spring's displaced shape into the next step, so its results after "
            f"the first will differ; {ONE_AT_A_TIME}"
        )
    if any(step.settlements is not None and step.settlements[ends].any() for step in steps):
        yield "CalculiX turns a spring whose end settles, so its results may differ"
    if any(step.supports.supported[ends].any() for step in steps):
        yield "CalculiX's RF may leave out the force of a spring at a support"
