"""The `supports` block."""

import re

import numpy as np

from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.parse import items_of
from trusssolve.deck.yaml.tree import List, Map, Scalar, Value
from trusssolve.model import AXES, Array, Supports, given
from trusssolve.support.wording import closest, listed, quoted

_PINS = ("pin", "pinned", "fixed")


def read_supports(fields: Fields, block: Value | None, nodes: Labels, dimension: int) -> Supports:
    count = len(nodes)
    held, springs = np.zeros((count, dimension), bool), fields.zeros(count, dimension)
    axes, only, lines = None, None, np.zeros(count, np.int32)
    seen: set[int] = set()
    for label, value in fields.entries(block, "supports", "of nodes to supports, like `1: pin`"):
        node = nodes.find(label, "a support")
        support = _Support(fields, f"the support at node {label.text}", dimension)
        support.read(value)
        if node in seen:
            message = f"node {label.text} has two supports; give one that holds all it should"
            fields.problems.add(message, label.line)
        if node < 0:
            continue
        seen.add(node)
        held[node], springs[node], lines[node] = support.held, support.springs, label.line
        if support.normals:
            from trusssolve.deck.axes import axes_holding

            identity = np.eye(dimension, dtype=int)
            if axes is None:
                axes = fields.zeros(count, dimension, dimension) + identity
            directions = [*support.normals, *identity[support.held]]
            axes[node], held[node] = axes_holding(directions, fields.arithmetic)
        if support.only is not None:
            from trusssolve.deck.yaml.lift_off import read_signs

            only = np.zeros((count, dimension), np.int8) if only is None else only
            own = np.eye(dimension) if axes is None else axes[node]
            only[node] = read_signs(fields, support.only, support.what, support.directions, own)
    return Supports(held, springs, axes, lines, only if only is not None and only.any() else None)


class _Support:
    def __init__(self, fields: Fields, what: str, dimension: int) -> None:
        self.fields, self.what, self.axes = fields, what, AXES[:dimension]
        self.held = np.zeros(dimension, bool)
        self.springs = fields.zeros(dimension)
        self.normals: list[Array] = []
        self.only: Value | None = None

    @property
    def directions(self) -> list[tuple[str, Array]]:
        """Each way in which it holds, as typed, with its name."""
        bound, unit = self.held | (self.springs != 0), np.eye(len(self.axes))
        along_axes = [(self.axes[axis], unit[axis]) for axis in np.flatnonzero(bound)]
        return [*(("normal", normal) for normal in self.normals), *along_axes]

    def read(self, value: Value) -> None:
        if not isinstance(value, Map):
            self._hold(value)
            return
        if not value.entries:
            self._fault("is empty; say what it holds, like pin or [y]", value)
        keys = self.fields.keys(value, self.what, ("hold", "spring", "roller", "normal", "only"))
        before = len(self.fields.problems)
        if "hold" in keys:
            self._hold(keys["hold"])
        if "roller" in keys and "normal" in keys:
            self._fault("has both roller and normal; keep one", value)
        elif "roller" in keys:
            self._roller(keys["roller"])
        elif "normal" in keys:
            normal = keys["normal"]
            several = isinstance(normal, List) and scalar_items(normal) is None
            for vector in items_of(normal) if isinstance(normal, List) and several else [normal]:
                self._normal(vector)
        if "spring" in keys:
            self._springs(keys["spring"])
        if len(self.fields.problems) == before:
            self.only = keys.get("only")

    def _hold(self, value: Value) -> None:
        words = [value] if isinstance(value, Scalar) else scalar_items(value) or []
        typed = " ".join(word.text for word in words)
        text = typed.casefold()
        if text in _PINS:
            self.held[:] = True
        elif text == "roller" and len(self.axes) == 2:
            self.held[1] = True
        elif text == "roller":
            self._fault(
                (
                    f"is a roller, which is unclear in {len(self.axes)}D; name what it holds, like "
                    f"[{self.axes[-1]}]"
                ),
                value,
            )
        elif not re.fullmatch(r"[xyz][xyz, ]*", text):
            self._fault(f"is {quoted(typed)}; {self._way_out(text)}", value)
        elif absent := [axis for axis in AXES if axis in text and axis not in self.axes]:
            self._fault(
                f"holds {listed(absent)}, but the nodes have only {listed(self.axes)}", value
            )
        else:
            self.held[:] = [axis in text for axis in self.axes]

    def _way_out(self, text: str) -> str:
        is_plane = len(self.axes) == 2
        words = (*_PINS, "roller") if is_plane else _PINS
        # `roller_x` and `fixed y` say more than the word that they look like.
        if not re.search(r" |[xyz]$|^[xyz]", text) and (guess := closest(text, words)):
            return f"did you mean {guess}?"
        if text in ("free", "none"):
            return "a node that nothing holds is left out of supports"
        roller = " roller (holds y)," if is_plane else ""
        return f"write pin,{roller} or the directions held, from {listed(self.axes)}"

    def _roller(self, value: Value) -> None:
        word = value.text if isinstance(value, Scalar) else ""
        if len(self.axes) != 2:
            self._fault("is a roller on a slope, which needs 2D; give its normal instead", value)
        elif not word or (word.isalpha() and word != "pi" and word not in self.fields.scope):
            self._fault(
                f"has {f'roller: {word}' if word else 'no slope'}, but roller takes a slope in "
                "degrees, like {roller: 30}; plain `roller` rolls along x and holds y, and plain "
                "`x` rolls along y and holds x",
                value,
            )
        else:
            angle = self.fields.number(value, "angle", f"the slope of {self.what}")
            maths = self.fields.arithmetic
            if angle == angle:
                self.normals.append(np.array([-maths.sin(angle), maths.cos(angle)]))

    def _normal(self, value: Value) -> None:
        from trusssolve.deck.yaml.directions import read_slope

        what = f"the normal of {self.what}"
        normal = read_slope(self.fields, value, what, len(self.axes))
        if not len(normal) or not given(normal).all():
            return
        largest = max(abs(self.fields.arithmetic.approximate(part)) for part in normal)
        if largest == 0:
            self._fault("has a normal of zero length; give the direction that it holds", value)
        else:
            self.normals.append(normal if normal.dtype == object else normal / largest)

    def _springs(self, value: Value) -> None:
        keys = self.fields.keys(value, f"the spring of {self.what}", self.axes)
        for axis, stiffness in keys.items():
            index = self.axes.index(axis)
            what = f"the {axis} spring of {self.what}"
            self.springs[index] = self.fields.positive(stiffness, "stiffness", what, or_zero=True)
            if self.held[index]:
                self._fault(f"holds {axis}, so its spring there has no effect; remove one", value)

    def _fault(self, message: str, value: Value) -> None:
        self.fields.problems.add(f"{self.what} {message}", value.line)
