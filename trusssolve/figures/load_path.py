"""The load factor against a displacement, with what happens on the way."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from trusssolve.analyses.capacity.result import Capacity
from trusssolve.errors import DeckError
from trusssolve.figures.charts import chart_sheet, draw_chart_heading, draw_frame
from trusssolve.figures.colours import COMPRESSION, GRID, INK, PAPER, REACTION, TENSION
from trusssolve.figures.drawing import short
from trusssolve.figures.figure import TrussFigure, house_style
from trusssolve.figures.views import FIGURE_DIGITS
from trusssolve.model import AXES, DEFAULT_CASE, Array, given
from trusssolve.support.wording import listed, printable
from trusssolve.typeset.numbers import rounded

_MOST_NOTES = 8


def path_figure(case: Capacity, digits: int | None = None) -> TrussFigure:
    model, curve, digits = case.model, case.curve, digits or FIGURE_DIGITS
    if not given(curve.displacements).all():
        raise DeckError(model.source.problem("the load path needs E and A for every element"))
    # The usual picture runs to the right, so a movement along -y is shown as -uy.
    last = (case.path and case.path.limit_point) or -1
    sign = -1 if curve.displacements[last] < curve.displacements[0] else 1
    moved = sign * curve.displacements * model.factor("displacement") + 0.0
    with house_style():
        figure = chart_sheet(6.4, 4.8)
        axes = figure.add_subplot()
        _curve(axes, moved, curve.factors, curve.is_stable)
        _marks(axes, case, moved, digits)
        unit = model.unit("displacement")
        label = f"{'−' * (sign < 0)}u{AXES[curve.axis]} of node {short(model.nodes[curve.node])}"
        axes.set_xlabel(printable(label + (f" ({unit})" if unit else "")), fontsize=9)
        axes.set_ylabel("factor on the loads", fontsize=9)
        draw_frame(axes)
        axes.grid(color=GRID, linewidth=0.6)
        axes.margins(y=0.08)  # room for a note below the first point
        figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=8)
        where = f", case {short(case.name)}" if case.name != DEFAULT_CASE else ""
        draw_chart_heading(axes, model, f"Load path{where}")
    return figure


def _curve(axes: Axes, moved: Array, factors: Array, is_stable: Array) -> None:
    points = np.column_stack([moved, factors])
    stretches = np.stack([points[:-1], points[1:], np.full_like(points[1:], np.nan)], axis=1)
    holds = is_stable[:-1] & is_stable[1:]
    for chosen, style, name in ((holds, "-", "stable"), (~holds, ":", "unstable")):
        if chosen.any():
            line = stretches[chosen].reshape(-1, 2)
            axes.plot(*line.T, style, color=TENSION, linewidth=1.8, label=name)


def _marks(axes: Axes, case: Capacity, moved: Array, digits: int) -> None:
    path, factors = case.path, case.curve.factors
    if path and path.events:
        points = sorted({event.point for event in path.events})
        axes.plot(moved[points], factors[points], "o", color=INK, mfc=PAPER, markersize=4.5)
    for point, text in _notes(case):
        is_right = moved[point] - moved.min() > 0.7 * np.ptp(moved)
        axes.annotate(
            printable(text),
            (moved[point], factors[point]),
            (-6 if is_right else 7, -12),
            textcoords="offset points",
            ha="right" if is_right else "left",
            fontsize=8,
            color=INK,
        )
    if path and path.limit_point is not None:
        label = f"{path.limit_kind} at {rounded(path.limit_factor, digits)}"
        at = path.limit_point
        axes.plot(moved[at], factors[at], "D", color=COMPRESSION, markersize=6, label=label)
    if (own := case.governing) and not (path and own.factor == path.limit_factor):
        label = f"capacity {rounded(own.factor, digits)}, governed by {own.limit}"
        axes.axhline(own.factor or 0, color=REACTION, linewidth=1, linestyle="--", label=label)


def _notes(case: Capacity) -> Iterator[tuple[int, str]]:
    """What happens at the first points that have events, where they stand clear of each other."""
    factors = case.curve.factors
    by_point: dict[int, dict[str, list[str]]] = {}
    for event in case.path.events if case.path else ():
        by_point.setdefault(event.point, {}).setdefault(event.kind, []).append(short(event.label))
    noted = -np.inf
    for point, kinds in list(by_point.items())[:_MOST_NOTES]:
        if factors[point] - noted > 0.05 * np.ptp(factors):
            noted = factors[point]
            yield point, "; ".join(f"{kind}: {listed(own, most=3)}" for kind, own in kinds.items())
