"""A load that stands between two joints, which a truss cannot carry as it is."""

from collections.abc import Iterator

import numpy as np

from trusssolve.model import Array, Model
from trusssolve.solver.accuracy.linearity import large_displacement_analysis
from trusssolve.solver.accuracy.tolerances import ROUNDED
from trusssolve.solver.structure import Structure

_MOST = 3


def loads_on_bars(model: Model, structure: Structure, moving: Array) -> dict[int, str]:
    """What to say of each loaded node that is only a point along a straight member."""
    degree = np.bincount(model.connectivity.ravel(), minlength=len(model.nodes))
    loads = model.loads[:, moving]
    chosen = loads.any(axis=(0, 2)) & np.isin(degree[moving], (0, 2)) & ~structure.tied[moving]
    causes = {}
    for at in np.flatnonzero(chosen & ~model.cases[0].supports.supported[moving])[: 10 * _MOST]:
        node, load = int(moving[at]), float(np.linalg.norm(loads[:, at], axis=1).max())
        own = (model.connectivity == node)[:, ::-1]
        pairs = model.connectivity[own][None] if degree[node] else model.connectivity
        for (i, j), share in _spans_through(structure.coordinates, node, pairs):
            if _bends(loads[:, at], structure.coordinates[j] - structure.coordinates[i]):
                shares = load * (1 - share), load * share
                causes[node] = _cause(model, node, (i, j), shares, degree[node])
                break
    return dict(list(causes.items())[:_MOST])


def _spans_through(points: Array, node: int, pairs: Array) -> Iterator[tuple[Array, float]]:
    """The pairs that the node lies between, and how far along it is."""
    span, offset = points[pairs[:, 1]] - points[pairs[:, 0]], points[node] - points[pairs[:, 0]]
    squares = np.einsum("md,md->m", span, span)
    along = np.einsum("md,md->m", offset, span) / squares
    across = np.linalg.norm(offset - along[:, None] * span, axis=1)
    between = (across < ROUNDED * np.sqrt(squares)) & (np.abs(along - 0.5) < 0.5 - ROUNDED)
    return zip(pairs[between], along[between], strict=True)


def _bends(loads: Array, span: Array) -> bool:
    """Whether any of the loads (c, d) has a part across the span."""
    across = loads - np.outer(loads @ span / (span @ span), span)
    return bool(np.abs(across).max() > ROUNDED * np.abs(loads).max())


def _cause(
    model: Model, node: int, ends: tuple[int, int], shares: tuple[float, float], bars: int
) -> str:
    unit = f" {model.units.force}".rstrip()
    parts = " and ".join(
        f"{share:.6g}{unit} at node {model.nodes[end]}"
        for share, end in zip(shares, ends, strict=True)
    )
    cause = (
        f"the load at node {model.nodes[node]} stands along a straight run of bars, which it "
        f"would bend; to leave that bending aside, share it to the ends of the run ({parts})"
    )
    if model.source.format == "yaml":
        cause += ", as `member_loads` does"
    if not bars:
        return cause
    return (
        f"{cause}, and make the two bars one. Bars in line carry a load across them only once they "
        f"sag, as a cable does, which needs {large_displacement_analysis(model)}"
    )
