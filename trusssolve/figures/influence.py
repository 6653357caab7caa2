"""Influence lines under a sketch of the truss, with the axles where they do most harm."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.text import Text

from trusssolve.analyses.influence import Influence
from trusssolve.analyses.influence.extremes import Train
from trusssolve.errors import UsageError
from trusssolve.figures.charts import chart_sheet, draw_chart_heading, draw_frame
from trusssolve.figures.colours import COMPRESSION, FAINT, GREY, GRID, INK, PAPER, REACTION, TENSION
from trusssolve.figures.drawing import short
from trusssolve.figures.figure import TrussFigure, house_style
from trusssolve.figures.views import FIGURE_DIGITS
from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import ACCURATE, ROUND_OFF
from trusssolve.support.wording import printable
from trusssolve.typeset.numbers import rounded, with_unit

_MOST_LINES = 12
_MOST_LABELS = 13  # of joints along a line


def telling_rows(found: Influence) -> list[int]:
    """The members with the most tension, compression and reversal; without any, a reaction."""
    is_member = np.array([line.quantity == "force" for line in found.lines])
    greatest, least = (sign * own for sign, own in zip((1, -1), found.totals, strict=True))
    measures = [own * is_member for own in (greatest, least, np.minimum(greatest, least))]
    rows = [(own >= own.max() * (1 - ROUND_OFF)).argmax() for own in measures if own.max() > 0]
    return list(dict.fromkeys(map(int, rows))) or [0]


def chosen_rows(found: Influence, nodes: Sequence[str], *, with_members: bool) -> list[int]:
    """The lines of these nodes, and perhaps all of the members'; or else the telling ones."""
    rows = [
        row
        for row, line in enumerate(found.lines)
        if (with_members if line.quantity == "force" else line.label in nodes)
    ]
    is_worth = [found.lines[row].quantity == "force" or found.ordinates[row].any() for row in rows]
    rows = list(compress(rows, is_worth)) or rows  # a pin's idle component says nothing
    if len(rows) > _MOST_LINES:
        raise UsageError(f"a picture has room for {_MOST_LINES} lines; name fewer")
    return rows or telling_rows(found)


def influence_figure(
    found: Influence, rows: Sequence[int], digits: int | None = None
) -> TrussFigure:
    with house_style():
        figure = chart_sheet(6.8, 2.6 + 1.9 * len(rows))
        sketch, *charts = figure.subplots(1 + len(rows), squeeze=False)[:, 0]
        _sketch(sketch, found, rows)
        draw_chart_heading(
            sketch,
            found.model,
            f"Influence lines for a unit load in {found.path.way}",
            "triangles are the axles at max (blue) and min (orange)" * bool(found.load.axles),
            f"dead load from case {short(found.case)}" if found.case else "",
        )
        for axes, row in zip(charts, rows, strict=True):
            _line(axes, found, row, digits or FIGURE_DIGITS)
            _extremes(axes, found, row, digits or FIGURE_DIGITS)
            _frame(axes, found)
        unit = found.model.unit("length")
        charts[-1].set_xlabel("distance along the path" + f" ({unit})" * bool(unit), fontsize=9)
    return figure


def _elevation(found: Influence) -> Array:
    """(n, 2): a plane truss as drawn, and a space truss from the side of its path."""
    points, path = found.model.coordinates, found.path
    if points.shape[1] < 3:
        return np.pad(points, ((0, 0), (0, 2 - points.shape[1])))
    up, offsets = -path.direction, np.vstack([path.points[-1:], points]) - path.points[0]
    level = offsets - np.outer(offsets @ up, up)
    sizes = np.linalg.norm(level, axis=1)
    chosen = 0 if sizes[0] > ACCURATE * sizes.max() else sizes.argmax()
    return np.column_stack([points @ level[chosen] / (sizes[chosen] or 1), points @ up])


def _sketch(axes: Axes, found: Influence, rows: Sequence[int]) -> None:
    model, points, joints = found.model, _elevation(found), found.path.joints
    bars, way = points[model.connectivity], points[[model.node_index[own] for own in joints]]
    axes.add_collection(LineCollection(list(bars), colors=FAINT, linewidths=0.9))
    axes.plot(*way.T, color=INK, linewidth=1.6)
    for at in _labelled(found):
        _note(axes, short(joints[at]), way[at], (0, -12), INK)
    for line in (found.lines[row] for row in rows):
        if line.quantity == "force":
            ends = bars[model.element_index[line.label]]
            axes.plot(*ends.T, color=REACTION, linewidth=3)
            note = _note(axes, f"({short(line.label)})", ends.mean(axis=0), (0, 0), REACTION)
            note.set(va="center", bbox={"facecolor": PAPER, "edgecolor": "none", "pad": 1})
        else:
            axes.plot(*points[model.node_index[line.label]], "o", color=REACTION, markersize=6)
    axes.set_aspect("equal", "datalim")
    axes.margins(0.04, 0.2)
    axes.set_axis_off()


def _line(axes: Axes, found: Influence, row: int, digits: int) -> None:
    model, line = found.model, found.lines[row]
    along = found.path.distances * model.factor("length")
    ordinates = found.ordinates[row] * model.factor(line.field) / model.factor("force")
    for sign, colour in ((1, TENSION), (-1, COMPRESSION)):
        where = (sign * ordinates >= 0).tolist()
        axes.fill_between(along, ordinates, 0, where, True, color=colour, alpha=0.2, linewidth=0)
    axes.plot(along[[0, -1]], [0, 0], color=GREY, linewidth=0.8)
    # Off the path a load does nothing, so the line closes at both ends.
    axes.plot(np.pad(along, 1, "edge"), np.pad(ordinates, 1), color=INK, linewidth=1.4)
    peaks = {int(ordinates.argmax()), int(ordinates.argmin())}
    for at in range(len(along)) if len(along) < _MOST_LABELS else sorted(peaks):
        if value := ordinates[at]:
            axes.plot(along[at], value, "o", color=INK, markersize=2.5)
            offset = (0, 7 if value > 0 else -14)
            _note(axes, rounded(value, digits), np.array([along[at], value]), offset, INK)
    if line.field == "displacement" and model.units:
        axes.set_ylabel(f"{model.unit('displacement')} per {model.unit('force')}", fontsize=8)


def _extremes(axes: Axes, found: Influence, row: int, digits: int) -> None:
    """Their values in the title, and their axles on the line."""
    model, line, distances = found.model, found.lines[row], found.path.distances
    train, factor = Train.of(found.load.axles, found.load.spacing), model.factor(line.field)
    values = [extreme.values[row] for extreme in found.extremes]
    greatest, least, dead = (
        with_unit(own * factor, model.unit(line.field), digits)
        for own in (*values, found.dead[row])
    )
    name = f"force in {short(line.label)}"
    if line.quantity != "force":
        name = f"{line.quantity} {line.direction} at {short(line.label)}"
    title = f"{name}: max {greatest}, min {least}" + f", dead {dead}" * bool(found.case)
    axes.set_title(printable(title + "; reverses" * bool(found.reverses[row])), fontsize=9)
    for extreme, colour in zip(found.extremes, (TENSION, COMPRESSION), strict=True):
        if extreme.by_axles[row]:
            stations = extreme.places.picked(np.array([row])).stations(distances, train)[0]
            stations = stations[np.abs(stations / distances[-1] - 0.5) <= 0.5 + ACCURATE]
            heights = np.interp(stations, distances, found.ordinates[row])
            points = stations * model.factor("length"), heights * factor / model.factor("force")
            axes.plot(*points, "v", color=colour, mec=PAPER, markersize=9)


def _frame(axes: Axes, found: Influence) -> None:
    at = _labelled(found)
    along = found.path.distances[at] * found.model.factor("length")
    names = [printable(short(found.path.joints[own])) for own in at]
    axes.set_xticks(
        along, [f"{name}\n{rounded(x, 4)}" for name, x in zip(names, along, strict=True)]
    )
    draw_frame(axes)
    axes.grid(axis="x", color=GRID, linewidth=0.6)
    axes.margins(0.05, 0.35)


def _labelled(found: Influence) -> list[int]:
    count = len(found.path.joints)
    step = -(-(count - 1) // (_MOST_LABELS - 1))
    return [*range(0, count - 1 - step // 2, step), count - 1]


def _note(axes: Axes, text: str, point: Array, offset: tuple[int, int], colour: str) -> Text:
    note = axes.annotate(printable(text), tuple(point), offset, textcoords="offset points")
    note.set(ha="center", fontsize=8, color=colour)
    return note
