"""Draw a student's truss, with a numbered red mark wherever a slip shows."""

from cmath import phase, rect
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import pi, tau

from trusssolve.grading.findings import Finding
from trusssolve.grading.output.feedback.svg import Svg, half_width
from trusssolve.grading.sketch import CaseSketch, Load, Support, TrussSketch

_ARROW = 38  # points
_CLEAR = 0.45  # the distance between unit directions at which two things do not touch
_MOST_BADGES = 8  # for one slip; its other places are only coloured
# How long a short element must be, in points, for each detail to have room.
_ROOM_FOR_SYMBOLS, _ROOM_FOR_NODE_LABELS, _ROOM_FOR_ALL_LABELS = 12, 24, 40
# As lines of points, outwards + i across from the node; then how far away the ground is.
_SYMBOLS: dict[str, tuple[list[list[complex]], float]] = {
    "pin": ([[0, 15 + 9j, 15 - 9j, 0]], 15),
    "roller": ([[0, 12 + 9j, 12 - 9j, 0]], 17),
    "wall": ([], 0),
    "link": ([[0, 18]], 18),
    "spring": ([], 34),
}


def marked_truss(sketch: TrussSketch, case: CaseSketch, slips: Mapping[int, Finding]) -> str:
    """As SVG. `slips` are by their numbers in the list beside it."""
    drawing = _Drawing(sketch)
    nodes = {number: set(slip.nodes) - set(sketch.strays) for number, slip in slips.items()}
    elements = {number: set(slip.elements) for number, slip in slips.items()}
    most = _MOST_BADGES if sketch.room >= _ROOM_FOR_ALL_LABELS else 1
    at_nodes, at_elements = _numbers_at(nodes, most), _numbers_at(elements, most)
    drawing.structure(at_nodes, at_elements)
    for support in case.supports:
        drawing.support(support)
    for load in case.loads:
        drawing.load(load)
    drawing.nodes(at_nodes)
    drawing.elements(at_elements)
    drawing.axes()
    return str(drawing.svg)


def _numbers_at(places: Mapping[int, set[int]], most: int) -> dict[int, list[int]]:
    numbers: dict[int, list[int]] = {}
    for number, own in places.items():
        for count, place in enumerate(sorted(own)):
            numbers.setdefault(place, []).extend([number] * (count < most))
    return numbers


class _Drawing:
    """Each thing at a node goes on the side that is still the freest."""

    def __init__(self, sketch: TrussSketch) -> None:
        self.sketch, self.svg = sketch, Svg()
        self.taken: list[list[complex]] = [[] for _ in sketch.points]  # directions from each node
        self.scale = 1 if sketch.room >= _ROOM_FOR_SYMBOLS else 0.5
        rigid = [pair for body in sketch.bodies for pair in pairwise(body)]
        for start, end in [*sketch.connectivity, *rigid]:
            way = _unit(sketch.points[end] - sketch.points[start])
            self.taken[start].append(way)
            self.taken[end].append(-way)

    def structure(self, wrong_nodes: Iterable[int], wrong_elements: Iterable[int]) -> None:
        sketch, points = self.sketch, self.sketch.points
        self.svg.lines("body", [_outline([points[node] for node in own]) for own in sketch.bodies])
        self.svg.lines("slip", [sketch.ends[element] for element in wrong_elements])
        for node in wrong_nodes:
            self.svg.circle("ring", points[node], 9)
        bars = list(sketch.ends)
        for element in sketch.springs:
            bars[element] = _zigzag(*bars[element])
        for element, (start, end) in enumerate(sketch.connectivity):
            if bars[element][0] != points[start]:  # it was stepped aside
                step = _unit(bars[element][0] - points[start])
                self.taken[start].append(step)
                self.taken[end].append(step)
                bars[element] = [points[start], *bars[element], points[end]]
        self.svg.lines("bar" if self.scale == 1 else "fine", bars)

    def support(self, support: Support) -> None:
        node, symbol, way = support
        ways = [-1j, 1j, -1, 1] if symbol == "pin" else sorted([way, -way], key=_height)
        side = self._clear_side(node, ways, 0.9)
        if symbol == "wall" and self._clearance(node, side) < _CLEAR:  # it is between two bars
            symbol, side = "pin", -1j
        shapes, depth = _SYMBOLS[symbol]
        half = 7 if symbol == "link" else 14
        ground = [[depth - half * 1j, depth + half * 1j]]
        ground += [[depth + y * 1j, depth + 4 + (y - 4) * 1j] for y in range(4 - half, half + 1, 4)]
        at, turn = self.sketch.points[node], side * self.scale
        self.svg.lines("support", [[at + turn * to for to in line] for line in shapes + ground])
        if symbol == "spring":
            self.svg.lines("", [_zigzag(at, at + depth * turn)])
        for across in (5j, -5j) if symbol == "roller" else ():
            self.svg.circle("joint", at + turn * (14.5 + across), 2.4 * self.scale)
        spread = 1j if symbol == "wall" else rect(1, 0.2 if symbol == "link" else 0.6)
        self.taken[node] += [side, side * spread, side / spread]

    def load(self, load: Load) -> None:
        """The arrow pushes or pulls, whichever has room, or else steps aside."""
        node, way, size = load
        at, side = self.sketch.points[node], self._clear_side(node, [-way, way], _CLEAR)
        length = _ARROW * self.scale
        if self._clearance(node, side) > _CLEAR / 2:
            near, far = at + 5 * side, at + (5 + length) * side
            tail, tip = (near, far) if side == way else (far, near)
            label = _beyond(far, side, size)
        else:
            side = self._clear_side(node, sorted([way * 1j, way * -1j], key=_height), _CLEAR)
            tail = at + 20 * side * self.scale
            tip, label = (
                tail + length * way,
                _beyond(tail + length * way / 2 + 3 * side, side, size),
            )
            self.svg.lines("fine", [[at, tail]])
            self.taken[node].append(_unit(side + way))
        self.taken[node].append(side)
        self.svg.lines("load", _arrow(tail, tip))
        if self.sketch.room >= _ROOM_FOR_ALL_LABELS:
            self.svg.text("size", label, size)

    def nodes(self, numbers: Mapping[int, list[int]]) -> None:
        sketch, strays = self.sketch, set(self.sketch.strays)
        for node, (label, at) in enumerate(zip(sketch.nodes, sketch.points, strict=True)):
            if node in strays:
                continue
            if self.scale == 1:
                self.svg.circle("joint", at, 3)
            if numbers.get(node) or sketch.room >= _ROOM_FOR_NODE_LABELS:
                is_crowded = len(self.taken[node]) > 3
                side = self._freest_side(node)
                gap = 11 if is_crowded or node in numbers else 5
                self.svg.text("node", _beyond(at + gap * side, side, label), label)
        for node, own in numbers.items():
            if own:
                at, side = sketch.points[node], self._freest_side(node)
                self.svg.lines("leader", [[at + 9 * side, at + 28 * side]])
                self._badge(at + 26 * side, side, own)

    def elements(self, numbers: Mapping[int, list[int]]) -> None:
        """Labels are off the middle, where diagonals cross; a badge sits on its element."""
        sketch = self.sketch
        for element, (start, end) in enumerate(sketch.ends):
            if numbers.get(element) or sketch.room >= _ROOM_FOR_ALL_LABELS:
                label, across = sketch.elements[element], _unit(end - start) * 1j
                across = max(across, -across, key=_height)
                at = start + 0.38 * (end - start) + 3 * across
                self.svg.text("element", _beyond(at, across, label), label)
        for element, own in numbers.items():
            if own:
                start, end = sketch.ends[element]
                self._badge(start + 0.66 * (end - start), 0, own)

    def axes(self) -> None:
        origin = self.svg.corners()[0] - 44
        for name, way in self.sketch.axes.items():
            self.svg.lines("axes", _arrow(origin, origin + 26 * way, 5))
            self.svg.text("axis", origin + 26 * way + 8 * _unit(way), name)

    def _badge(self, at: complex, side: complex, numbers: Sequence[int]) -> None:
        text = ",".join(map(str, numbers))
        centre, half = _beyond(at, side, text), half_width(text) - 3.4
        self.svg.lines("badge", [[centre - half, centre + half]])
        self.svg.text("number", centre, text)

    def _clearance(self, node: int, side: complex) -> float:
        return min([abs(side - way) for way in self.taken[node]], default=2.0)

    def _clear_side(self, node: int, sides: Sequence[complex], enough: float) -> complex:
        """The first that has room enough, or else the one with the most."""
        return max(sides, key=lambda side: min(self._clearance(node, side), enough))

    def _freest_side(self, node: int) -> complex:
        """Take the middle of the widest gap."""
        angles = sorted(map(phase, self.taken[node])) or [-pi / 2]
        ends = zip(angles, [*angles[1:], angles[0] + tau], strict=True)
        gap, start = max([(high - low, low) for low, high in ends])
        self.taken[node].append(side := rect(1, start + gap / 2))
        return side


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def _height(way: complex) -> float:
    return way.imag + 1e-3 * way.real


def _beyond(at: complex, side: complex, text: str) -> complex:
    """The centre of a text that lies just to one side of a point."""
    return at + complex(side.real * (half_width(text) + 4), side.imag * 9)


def _arrow(tail: complex, tip: complex, head: float = 7) -> list[list[complex]]:
    back = head * _unit(tail - tip)
    return [[tail, tip], [tip, tip + back * (1 + 0.35j), tip + back * (1 - 0.35j), tip]]


def _zigzag(start: complex, end: complex) -> list[complex]:
    way, middle = _unit(end - start), (start + end) / 2
    step = min(0.05 * abs(end - start), 3)
    turns = [-6, -5 + 1j, -3 - 1j, -1 + 1j, 1 - 1j, 3 + 1j, 5 - 1j, 6]
    return [start, *(middle + way * complex(step * to.real, 4 * to.imag) for to in turns), end]


def _outline(points: Sequence[complex]) -> list[complex]:
    """Round a rigid body's nodes."""
    centre = sum(points) / len(points)
    ring = sorted(points, key=lambda at: phase(at - centre))
    return [*ring, ring[0]]
