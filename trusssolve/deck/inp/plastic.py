"""*PLASTIC: true stress against plastic strain."""

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.inp.blocks import Block, RowError, reporting
from trusssolve.deck.inp.outline import BlockGroup
from trusssolve.deck.problems import Problems
from trusssolve.model import Array
from trusssolve.model.extensions import Plasticity


def read_plasticity(
    materials: dict[str, BlockGroup], lines: Array, problems: Problems
) -> Plasticity:
    """`lines` (m,) has the line of each element's *PLASTIC, or NaN."""
    tables = []
    for block in (block for group in materials.values() for block in group.blocks):
        if block.name == "PLASTIC":
            with reporting(problems, block.line):
                tables.append((block, _points(block)))
    width = max((len(points) for _, points in tables), default=1)
    if width * len(lines) > min(bounds.TABLE_CELLS, problems.most_rows):
        problems.fail("*PLASTIC goes beyond the limit of points for so many elements; give fewer")
    curves, slope = np.full((len(lines), width, 2), np.nan), np.zeros(len(lines))
    for block, points in tables:
        curves[lines == block.line] = np.pad(points, ((0, width - len(points)), (0, 0)), "edge")
        if block.option("EXTRAPOLATION") == "LINEAR" and len(points) > 1:
            slope[lines == block.line] = np.divide(*(points[-1] - points[-2]))
    return Plasticity(curves[:, :, 0], curves[:, :, 1], slope)


def _points(block: Block) -> Array:
    """(k, 2): stress and strain."""
    rows = []
    for row in block.rows():
        row.at_most(3, "*PLASTIC: yield stress, plastic strain")
        rows.append([row.number(0, "the yield stress"), *row.numbers(1, 2, "a value of *PLASTIC")])
    if not rows:
        raise RowError("*PLASTIC needs a data line with the yield stress")
    stresses, strains, temperatures = np.array(rows).T
    if np.ptp(temperatures):
        raise RowError("*PLASTIC that varies with temperature is not supported; give one curve")
    if strains[0] or (np.diff(strains) <= 0).any():
        raise RowError(
            "the strains of *PLASTIC must start at 0 and rise; they are plastic strains, so take "
            "stress/E from each total strain"
        )
    if not bounds.SMALLEST <= stresses.min() <= stresses.max() <= bounds.LARGEST:
        raise RowError(f"the stresses of *PLASTIC must be positive, up to {bounds.LARGEST:g}")
    if (np.diff(stresses) < 0).any():
        raise RowError("*PLASTIC that softens is not supported; true stresses must not fall")
    return np.column_stack([stresses, strains])
