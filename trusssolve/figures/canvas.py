"""A sheet to draw on, measured in points, that knows which parts of it are taken."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib import font_manager
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.textpath import text_to_path

from trusssolve.figures.colours import INK, PAPER
from trusssolve.figures.figure import TrussFigure
from trusssolve.model import Array
from trusssolve.support.wording import printable

_VEIL = {"facecolor": PAPER, "edgecolor": "none", "alpha": 0.8, "pad": 0.4}
_CELL = 2.0  # points; the grain at which the sheet is known to be taken
_MARGIN = 260  # points around the truss in which there may be symbols and labels
_MANY_SEGMENTS = 5000  # more are drawn as a picture within an SVG or PDF


class Spot(NamedTuple):
    """Where a label might go."""

    centre: Array
    angle: float = 0.0  # degrees


class Canvas:
    def __init__(self, size: Array) -> None:
        """The truss lies between the origin and `size`."""
        self.figure = TrussFigure()
        self._axes = self.figure.add_axes((0, 0, 1, 1))
        self._axes.set_axis_off()
        self.low, self.high = np.zeros(2), size.astype(float)
        shape = ((size + 2 * _MARGIN) / _CELL).astype(int) + 1
        self._drawn, self._written = np.zeros(shape, bool), np.zeros(shape, bool)
        self.labels: list[tuple[str, Array]] = []  # each with the corners of its box

    def segments(
        self, ends: Array, colour: str, width: float, *, dashed: bool = False, layer: float = 2
    ) -> None:
        """Many lines, (k, points, 2), as one path: a path for each would be far slower."""
        if not len(ends):
            return
        path = np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1).reshape(-1, 2)
        style: Any = (0, (3, 2.5)) if dashed else "-"
        line = Line2D(
            *path.T,
            color=colour,
            linewidth=width,
            linestyle=style,
            zorder=layer,
            solid_capstyle="round",
            solid_joinstyle="round",
        )
        line.set_rasterized(len(ends) > _MANY_SEGMENTS)
        self._axes.add_line(line)
        self._cover(ends.reshape(-1, 2))
        if len(ends) < 1000:
            starts, stops = ends[:, :-1].reshape(-1, 2), ends[:, 1:].reshape(-1, 2)
            steps = np.linspace(0, 1, int(np.abs(stops - starts).max() / _CELL) + 2)[:, None, None]
            self._drawn[self._cells(starts + steps * (stops - starts))] = True

    def line(
        self, points: Array, colour: str = INK, width: float = 0.8, *, layer: float = 3
    ) -> None:
        self.segments(np.asarray(points)[None], colour, width, layer=layer)

    def shape(self, points: Array, fill: str, edge: str = INK, *, layer: float = 3) -> None:
        self._axes.add_artist(
            Polygon(
                points,
                facecolor=fill,
                edgecolor=edge,
                linewidth=0.8,
                zorder=layer,
                joinstyle="round",
            )
        )
        self._cover(points)
        weights = np.linspace(0, 1, 9)[:, None, None]
        for towards in (points.mean(axis=0), np.roll(points, 1, axis=0)):  # spokes, then edges
            self._drawn[self._cells(weights * points + (1 - weights) * towards)] = True

    def dots(
        self, centres: Array, size: float, fill: str = PAPER, edge: str = INK, marker: str = "o"
    ) -> None:
        if len(centres):
            self._axes.add_line(
                Line2D(
                    *centres.T,
                    linestyle="",
                    marker=marker,
                    markersize=size,
                    markerfacecolor=fill,
                    markeredgecolor=edge,
                    markeredgewidth=0.8,
                    zorder=6,
                )
            )
            corners = centres[:, None] + size / 2 * np.array(
                [[-1, -1], [-1, 1], [1, -1], [1, 1], [0, 0]]
            )
            self._cover(corners.reshape(-1, 2))
            self._drawn[self._cells(corners)] = True

    def text(
        self,
        text: str,
        spot: Spot,
        size: float,
        colour: str = INK,
        *,
        bold: bool = False,
        veiled: bool = False,
    ) -> None:
        """A veil fades the lines that the text lies across."""
        text = printable(text)
        self._axes.text(
            spot.centre[0],
            spot.centre[1],
            text,
            fontsize=size,
            color=colour,
            rotation=spot.angle,
            rotation_mode="anchor",
            ha="center",
            va="center_baseline",
            zorder=7,
            fontweight="bold" if bold else "normal",
            bbox=_VEIL if veiled else None,
        )
        box = _box(spot, extent(text, size, bold=bold))
        self._cover(box.reshape(-1, 2))
        self._written[self._cells(box)] = True
        self.labels.append((text, box[[0, 0, -1, -1], [0, -1, -1, 0]]))

    def label(
        self,
        text: str,
        spots: Iterable[Spot],
        size: float,
        colour: str = INK,
        *,
        bold: bool = False,
    ) -> None:
        """Write at the first spot that is clear, else the clearest. Never write over writing."""
        best, crossed = self.clearest(spots, extent(text, size, bold=bold))
        if best:
            self.text(text, best, size, colour, bold=bold, veiled=crossed > 2)

    def clearest(self, spots: Iterable[Spot], room: Array) -> tuple[Spot | None, float]:
        """The best spot that has no writing, and how much is drawn there."""
        best, least = None, np.inf
        for spot in spots:
            cells = self._cells(_box(spot, room + 2))
            if not self._written[cells].any() and (crossed := self._drawn[cells].sum()) < least:
                best, least = spot, crossed
                if not crossed:
                    break
        return best, least

    def crowding(self, start: Array, end: Array) -> int:
        """How much is already in the way of a line."""
        along = start + np.linspace(0, 1, 24)[:, None] * (end - start)
        cells = self._cells(
            along[:, None] + _CELL * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]])
        )
        return int((self._drawn[cells] | self._written[cells]).sum())

    def trimmed(self) -> TrussFigure:
        """The figure, cut to what is drawn. A point stays a point, so the axes are equal."""
        low, high = self.low - 10, self.high + 10
        self._axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        self.figure.set_size_inches(*(high - low) / 72)
        return self.figure

    def _cover(self, points: Array) -> None:
        self.low = np.minimum(self.low, points.min(axis=0))
        self.high = np.maximum(self.high, points.max(axis=0))

    def _cells(self, points: Array) -> tuple[Array, Array]:
        cells = np.clip(
            (points.reshape(-1, 2) + _MARGIN) / _CELL, 0, np.array(self._drawn.shape) - 1
        ).astype(int)
        return cells[:, 0], cells[:, 1]


@cache
def extent(text: str, size: float, *, bold: bool = False) -> Array:
    """The width and height of a line of text."""
    font = font_manager.FontProperties(size=size, weight="bold" if bold else "normal")
    return np.array(
        [text_to_path.get_text_width_height_descent(printable(text), font, False)[0], size]
    )


def around(centre: Array, room: Array, gaps: Sequence[float], first: Array) -> Iterator[Spot]:
    """Spots for a level label around a point, starting in the direction `first`."""
    start = np.arctan2(first[1], first[0])
    for gap in gaps:
        for turn in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8):
            way = np.array([np.cos(start + turn * np.pi / 8), np.sin(start + turn * np.pi / 8)])
            yield Spot(centre + way * (gap + (room / 2 / np.maximum(np.abs(way), 1e-9)).min()))


def _box(spot: Spot, room: Array) -> Array:
    """(columns, rows, 2) points that fill a label's box."""
    along, across = (np.linspace(-size / 2, size / 2, int(1.5 * size / _CELL) + 2) for size in room)
    cos, sin = np.cos(np.radians(spot.angle)), np.sin(np.radians(spot.angle))
    return np.asarray(
        spot.centre + along[:, None, None] * [cos, sin] + across[None, :, None] * [-sin, cos]
    )
