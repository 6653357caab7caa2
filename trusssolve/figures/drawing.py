"""The parts that every view is made of: members, joints, forces and their labels."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from trusssolve.figures.arrows import beside_bars, draw_force, label_spots, small_arrows
from trusssolve.figures.axes_and_key import KeyEntry, draw_axes, draw_heading
from trusssolve.figures.bodies import draw_bodies, draw_masses
from trusssolve.figures.canvas import Canvas, Spot, around, extent
from trusssolve.figures.colours import INK
from trusssolve.figures.layout import Layout
from trusssolve.model import Array, Model, Supports
from trusssolve.typeset.numbers import with_unit
from trusssolve.typeset.parameters import departure

_MOST_ARROWS, _MOST_SMALL_ARROWS = 40, 300
_LONGEST_LABEL = 24  # characters


class Drawing:
    def __init__(self, model: Model, digits: int, shown: Array | None = None) -> None:
        self.model, self.digits = model, digits
        self.layout = Layout(model, shown)
        self.canvas = Canvas(self.layout.size)
        self.key: list[KeyEntry] = []
        self.bars = np.empty((0, 2, 2))  # the ends of those drawn, which arrows keep clear of
        self.widths = np.zeros(len(model.elements))  # as drawn, which labels keep clear of
        self._force_labels: list[tuple[str, Array, Array, str]] = []

    def members(
        self,
        points: Array,
        colour: str,
        width: float,
        chosen: Array | None = None,
        *,
        dashed: bool = False,
    ) -> None:
        chosen = np.ones(len(self.model.elements), bool) if chosen is None else chosen
        fine = float(np.clip(self.layout.room / 40, 0.16, 1))
        bars, coils, links = self.layout.strokes(points, chosen)
        self.bars = np.concatenate([self.bars, self.layout.ends(points)[chosen]])
        self.widths[chosen] = width * fine
        dashed = dashed and self.layout.has_symbols
        self.canvas.segments(bars, colour, width * fine, dashed=dashed, layer=1 + width / 10)
        for strokes in (coils, links):
            self.canvas.segments(strokes, colour, min(width, 1.4) * fine, layer=1 + width / 10)

    def bodies(self, points: Array) -> None:
        self.key += draw_bodies(self.canvas, self.layout, points)

    def joints(self, points: Array) -> None:
        if self.layout.has_symbols:
            self.canvas.dots(points, 5 if self.layout.has_labels else 3)
        self.key += draw_masses(self.canvas, self.layout, points)

    def loads(self, loads: Array, colour: str, points: Array | None = None) -> None:
        points = self.layout.points if points is None else points
        nodes = np.flatnonzero(loads.any(axis=1))
        if len(nodes) > _MOST_ARROWS or (not self.layout.has_node_labels and len(nodes) > 6):
            self.many_loads(loads, colour, points)
        elif len(nodes):
            for node in nodes.tolist():
                self._force(node, points[node], loads[node], colour)
            self.key.append(KeyEntry("load", colour, "arrow"))

    def many_loads(self, loads: Array, colour: str, points: Array) -> None:
        nodes = np.flatnonzero(loads.any(axis=1))
        shown = nodes[np.argsort(nodes * 0.6180339887 % 1)[:_MOST_SMALL_ARROWS]]
        tips = points[shown]
        ways = np.array([self.layout.direction(loads[node]) for node in shown])
        if self.layout.has_symbols:
            tips = beside_bars(tips, ways, self.bars)
        small_arrows(self.canvas, tips, ways, colour)
        some = "some " if len(shown) < len(nodes) else ""
        largest = self.force_text(np.linalg.norm(loads, axis=1).max())
        self.key.append(KeyEntry(f"{some}loads, up to {largest}", colour, "arrow"))

    def reactions(self, reactions: Array, supports: Supports, colour: str) -> None:
        """By components, but whole where a support holds one slanting direction."""
        nodes = np.flatnonzero(reactions.any(axis=1))
        if not 0 < len(nodes) <= 12:
            return
        for node in nodes.tolist():
            is_whole = supports.held[node].sum() == 1 and not supports.springs[node].any()
            for part in [reactions[node]] if is_whole else np.diag(reactions[node]):
                if part.any():
                    self._force(node, self.layout.points[node], part, colour)
        self.key.append(KeyEntry("reaction", colour, "arrow"))

    def force_text(self, size: float) -> str:
        return with_unit(float(size), self.model.units.force, self.digits)

    def node_labels(self, points: Array, notes: Sequence[tuple[int, str, str]] = ()) -> None:
        """Every node's label if there is room, then the forces' values and any notes at nodes."""
        for node in range(len(points)) if self.layout.has_node_labels else ():
            self.name_node(node, points[node])
        for text, far, side, colour in self._force_labels:
            self.canvas.label(text, label_spots(far, side, extent(text, 8.5)), 8.5, colour)
        for node, text, colour in notes:
            spots = around(points[node], extent(text, 8), (6, 14, 24, 36), self.layout.away(node))
            self.canvas.label(text, spots, 8, colour)

    def name_node(self, node: int, at: Array, colour: str = INK) -> None:
        text = short(self.model.nodes[node])
        spots = around(at, extent(text, 9, bold=True), (5, 10, 17), self.layout.away(node))
        self.canvas.label(text, spots, 9, colour, bold=True)

    def element_labels(self, texts: Sequence[str], colours: Sequence[str]) -> None:
        ends = self.layout.ends(self.layout.points)
        for element in np.argsort(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), kind="stable"):
            spots = _beside(ends[element], self.widths[element], self.layout.size / 2)
            self.canvas.label(texts[element], spots, 8, colours[element])

    def finish(self, caption: str) -> Canvas:
        draw_axes(self.canvas, self.layout)
        draw_heading(self.canvas, *heading_of(self.model, caption), self.key)
        return self.canvas

    def _force(self, node: int, at: Array, vector: Array, colour: str) -> None:
        way, outwards = self.layout.direction(vector), self.layout.away(node)
        # Standing off a node that has moved, an arrow would seem to act where the node was.
        is_moved = (at != self.layout.points[node]).any()
        far, side = draw_force(self.canvas, at, way, colour, outwards, self.bars, touching=is_moved)
        self._force_labels.append(
            (self.force_text(float(np.linalg.norm(vector))), far, side, colour)
        )


def heading_of(model: Model, *clauses: str) -> tuple[str, str]:
    """A picture's title and caption."""
    caption = "; ".join(filter(None, [*clauses, departure(model)]))
    return model.title or Path(model.source.name).name, caption


def short(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def _beside(ends: Array, width: float, middle: Array) -> Iterator[Spot]:
    """Spots along an element, reading upright, on its outer side first."""
    start, end = ends
    angle = 90 - (90 - np.degrees(np.arctan2(*(end - start)[::-1]))) % 180
    across = np.array([-np.sin(np.radians(angle)), np.cos(np.radians(angle))])
    outwards = 1 if across @ ((start + end) / 2 - middle) > -1 else -1
    for gap in (7.5 + width / 2, 11.5 + width / 2):
        for along in (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78):
            for side in (outwards, -outwards):
                yield Spot(start + along * (end - start) + side * gap * across, angle)
