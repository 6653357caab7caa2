"""Where the nodes and elements of a model fall on the sheet."""

import numpy as np

from trusssolve.model import Array, Model, given

_USUAL = np.array([420.0, 320.0])  # points
_COMFORTABLE = 80.0  # points of length, for an element with its label
_LANE = 24.0  # points between elements that would lie on top of each other


class Layout:
    def __init__(self, model: Model, shown: Array | None = None) -> None:
        """`shown` is (n,) bool: the nodes that must fit on the sheet, by default all."""
        self.model = model
        shown = np.ones(len(model.nodes), bool) if shown is None else shown
        self.projection = _projection(model)
        self.is_face_on = bool(np.isin(self.projection, (0, 1)).all())
        flat = model.coordinates @ self.projection
        self.origin = flat[shown].min(axis=0)
        span = np.ptp(flat[shown], axis=0)
        pairs = model.connectivity[shown[model.connectivity].all(axis=1)]
        lengths = np.linalg.norm(np.diff(flat[pairs], axis=1)[:, 0], axis=1)
        self.scale = 1 / max(float((span / _USUAL).max()), 1e-300)
        short = np.quantile(lengths, 0.25) if len(lengths) else span.max() / 2
        typical = max(float(short) * self.scale, 1e-9)
        growth = float(np.clip(_COMFORTABLE / typical, 0.7 if len(lengths) < 4 else 1, 1.9))
        self.scale *= growth
        self.size = span * self.scale
        self.points = (flat - self.origin) * self.scale
        self.room = float(typical * growth)  # the length on the sheet of a fairly short element
        # Seen at a slant, many elements cross, and a label could be any one's.
        self.has_labels = len(lengths) <= (150 if self.is_face_on else 40) and self.room >= 34
        self.has_node_labels = bool(shown.sum() <= 150 and self.room >= 20)
        self.has_symbols = bool(shown.sum() <= 600 and self.room >= 12)
        count = len(model.elements)
        self._lanes = _lanes(model) if self.has_labels and count <= 150 else np.zeros(count)

    def direction(self, vector: Array) -> Array:
        """A unit vector on the sheet; one that points at the reader is shown slanting."""
        seen = vector / np.abs(vector).max() @ self.projection
        size = np.linalg.norm(seen)
        return np.asarray(seen / size) if size > 1e-3 else np.array([-0.6, -0.8])

    def moved(self, displacements: Array) -> Array:
        return np.asarray(self.points + displacements @ self.projection * self.scale)

    def ends(self, points: Array) -> Array:
        """(m, 2, 2): each element's ends, stepped aside where it shares its place with another."""
        ends = points[self.model.connectivity]
        if not self._lanes.any():
            return np.asarray(ends)
        along = ends[:, 1] - ends[:, 0]
        along *= (
            np.where(along @ [1, 1e-3] < 0, -1, 1)[:, None]
            / np.maximum(np.linalg.norm(along, axis=1), 1e-9)[:, None]
        )
        return np.asarray(ends + (_LANE * self._lanes[:, None] * along[:, ::-1] * [-1, 1])[:, None])

    def strokes(self, points: Array, chosen: Array) -> list[Array]:
        """The lines that draw some elements: straight for a bar, zigzag for a spring."""
        ends, joints = self.ends(points), points[self.model.connectivity]
        coiled = chosen & given(self.model.spring) & self.has_symbols
        links = np.stack([joints, ends], axis=2)[chosen & (self._lanes != 0)].reshape(-1, 2, 2)
        return [ends[chosen & ~coiled], np.array([zigzag(*pair) for pair in ends[coiled]]), links]

    def away(self, node: int) -> Array:
        """The direction from a node in which it has the most room."""
        others = self.model.connectivity[(self.model.connectivity == node)[:, ::-1]]
        for body in self.model.rigid.values():
            others = np.append(others, body[body != node]) if node in body else others
        if not len(others):
            return np.array([0.0, 1.0])
        spokes = self.points[others] - self.points[node]
        angles = np.sort(np.arctan2(spokes[:, 1], spokes[:, 0]))
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        middle = (angles + gaps / 2)[gaps.argmax()]
        return np.array([np.cos(middle), np.sin(middle)])


def zigzag(start: Array, end: Array) -> Array:
    length = max(float(np.linalg.norm(end - start)), 1e-9)
    along = (end - start) / length
    coil = min(0.6 * length, 36)
    distances = [
        0,
        *((length - coil) / 2 + coil * np.array([0, 1, 3, 5, 7, 9, 11, 12]) / 12),
        length,
    ]
    offsets = 4 * np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0])
    return np.asarray(start + np.outer(distances, along) + np.outer(offsets, [-along[1], along[0]]))


def _projection(model: Model) -> Array:
    """(d, 2). A flat 3D model is seen face on, any other from where it is least tangled."""
    if model.dimension < 3:
        return np.eye(2)[: model.dimension]
    level = np.flatnonzero(np.ptp(model.coordinates, axis=0) == 0)
    if len(level) and not any(case.loads[:, level[-1]].any() for case in model.cases):
        return np.delete(np.eye(3), level[-1], axis=1)
    y_up = _is_y_up(model)
    if len(model.nodes) > 150:
        return _view(-58, 28, y_up)
    turns = (-58, -66, -50, -74, -36, -24, -16)
    views = [_view(turn, tilt, y_up) for tilt in (20, 28) for turn in turns]

    def clearance(view: Array) -> float:
        """The least distance from a node to an element that it is not on."""
        points = model.coordinates @ view
        start, end = points[model.connectivity.T]
        span, offset = end - start, points[:, None] - start
        along = np.clip(
            (offset * span).sum(axis=2) / np.maximum((span**2).sum(axis=1), 1e-300), 0, 1
        )
        gaps = np.linalg.norm(offset - along[..., None] * span, axis=2)
        gaps[model.connectivity.T, np.arange(len(span))] = np.inf
        return float(np.sort(gaps, axis=None)[: 1 + len(points) // 4].mean())

    return max(views, key=clearance)


def _is_y_up(model: Model) -> bool:
    """z is up, unless the supports stand on a floor of constant y."""
    feet = model.coordinates[model.cases[0].supports.supported]
    on_floor = (feet == model.coordinates.min(axis=0)).all(axis=0)
    return bool(len(feet) and on_floor[1] and not on_floor[2])


def _view(turn: float, tilt: float, y_up: bool) -> Array:
    a, b = np.radians([turn, tilt])
    view = np.array(
        [[-np.sin(a), -np.sin(b) * np.cos(a)], [np.cos(a), -np.sin(b) * np.sin(a)], [0, np.cos(b)]]
    )
    return np.array([view[0], view[2], -view[1]]) if y_up else view


def _lanes(model: Model) -> Array:
    """0 for most elements; 1, -1, 2, ... for those that overlap an earlier one."""
    ends = np.sort(
        model.coordinates[model.connectivity, 0] if model.dimension == 1 else model.connectivity,
        axis=1,
    )
    lanes = np.zeros(len(ends))
    if model.dimension > 1 and len(set(map(tuple, ends.tolist()))) == len(ends):
        return lanes
    for element, (low, high) in enumerate(ends):
        earlier = ends[:element]
        overlap = (
            (earlier[:, 0] < high) & (earlier[:, 1] > low)
            if model.dimension == 1
            else (earlier == (low, high)).all(axis=1)
        )
        taken = set(lanes[:element][overlap])
        lanes[element] = next(
            (lane for size in range(5) for lane in (size, -size) if lane not in taken), 0
        )
    return lanes
