"""Step 7: from the displacements to the element forces."""

from collections.abc import Iterator, Sequence

import numpy as np

from trusssolve.explanation.typed_units import deck_column, typed_column
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, given
from trusssolve.solution import states_of
from trusssolve.support.wording import listed
from trusssolve.typeset.document import Block, Paragraph
from trusssolve.typeset.table import Column, Table


def element_forces(work: Working, chosen: Sequence[int]) -> Iterator[Block]:
    model, response = work.model, work.solved
    labels = Column("element", [model.elements[index] for index in chosen])
    yield from _local_displacements(work, labels, chosen)
    free, forces = work.free_elongations[chosen], response.forces[chosen]
    strained = bool((free != 0).any())
    causes = (
        ["heat", "misfit"]
        if work.elongation_parts.keys() <= {"heat", "misfit"}
        else list(work.elongation_parts)
    )
    yield Paragraph(
        "The elongation e is u' at j less u' at i, and the axial force is "
        + (
            f"N = (AE/L)(e - e0), where e0 is the free change of length from {listed(causes)}."
            if strained
            else "N = (AE/L) e."
        )
        + (
            " The local end forces f, which the nodes apply along the element, are -N at i and N "
            "at j."
        )
    )
    columns = [labels, work.column("e", response.elongations[chosen], "movement")]
    columns += [work.column("e0", free, "movement")] if strained else []
    yield Table(
        "end forces",
        [
            *columns,
            work.column("f at i", 0 - forces, "force"),
            work.column("f at j", forces, "force"),
        ],
    )
    yield from force_table(work, chosen)


def _local_displacements(work: Working, labels: Column, chosen: Sequence[int]) -> Iterator[Block]:
    model, algebra, response = work.model, work.algebra, work.solved
    ends, cosines = response.displacements[model.connectivity[chosen]], work.cosines[chosen]
    directions = {"u'": cosines}
    across = ""
    if model.dimension == 2:
        directions["v'"] = np.column_stack([-cosines[:, 1], cosines[:, 0]])
        across = " v' = -cy ux + cx uy is the movement across it, which causes no force."
    along = " + ".join(f"c{axis} u{axis}" for axis in AXES[: model.dimension])
    yield Paragraph(
        f"Turn each end's displacement into the element's own axes. u' = {along} is the movement "
        f"along it.{across}"
    )
    local = [
        work.column(
            f"{name} at {end}",
            algebra.tidy((ends[:, index] * direction).sum(axis=1), work.size(ends)),
            "movement",
        )
        for index, end in enumerate("ij")
        for name, direction in directions.items()
    ]
    yield Table("local displacements", [labels, *local])


def force_table(work: Working, chosen: Sequence[int]) -> Iterator[Block]:
    model, forces = work.model, work.solved.forces[chosen]
    columns = [
        Column("element", [model.elements[index] for index in chosen]),
        work.column("N", forces, "force"),
    ]
    if given(model.area[chosen]).any():
        # Force over length squared, such as ksf, is a unit that nobody asked for.
        shown = typed_column if model.units and model.units.size("stress") == 1 else deck_column
        columns.append(shown(work, "stress N/A", forces / model.area[chosen], "stress"))
    yield Table("forces", [*columns, Column("state", states_of(work.algebra.floats(forces)))])
