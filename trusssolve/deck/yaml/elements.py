"""The `elements` block."""

from typing import NamedTuple

import numpy as np

from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.labels import ElementLabels, Labels
from trusssolve.deck.yaml.library import Library
from trusssolve.deck.yaml.limits import OWN_LIMITS
from trusssolve.deck.yaml.parse import expand
from trusssolve.deck.yaml.properties import LAWS, PROPERTY_KEYS, Given
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value
from trusssolve.model import PROPERTIES, Array, labels_at
from trusssolve.support.wording import named

_KEYS = ("nodes", *PROPERTY_KEYS)
_COLUMNS = (*PROPERTIES, "rigidity", *LAWS, *OWN_LIMITS, "section", "shape")
_EA = _COLUMNS.index("rigidity")


class Elements(NamedTuple):
    labels: ElementLabels
    connectivity: Array
    properties: dict[str, Array]  # by the model's names for them
    lines: dict[str, Array]  # of those properties
    named_by: dict[str, Array]  # the number of the material or section that gave each, or 0
    has_constant_ea: bool
    laws: dict[str, Array]  # by the keys in LAWS, NaN where not given; empty if none is
    limits: dict[str, Array]  # the elements' own, likewise
    are_unlabelled: bool = False


def read_elements(fields: Fields, block: Value | None, nodes: Labels, library: Library) -> Elements:
    reader = _Reader(fields, nodes, library)
    form = "of labels to nodes, like `1: [1, 2]`, or a list of such pairs"
    for part in block.items if isinstance(block, List) else fields.parts(block, "elements", form):
        if not isinstance(part, Rows):
            reader.add_one(part)
        elif not reader.add_rows(part):
            for row in expand(part):
                reader.add_one(row)
    return reader.finish()._replace(are_unlabelled=isinstance(block, List))


class _Reader:
    """Elements share their sets of properties: `kinds` holds each element's index into `sets`."""

    def __init__(self, fields: Fields, nodes: Labels, library: Library) -> None:
        self.fields, self.nodes, self.library = fields, nodes, library
        self.labels: list[str] = []
        self.rows: list[Array] = []  # node i, node j, kind and line
        self.pending: list[tuple[int, int, int, int]] = []
        self.sets: list[list[Given]] = []
        self._usual: int | None = None

    def add_one(self, part: Entry | Value) -> None:
        number = Scalar(str(len(self.labels) + 1), 0 if isinstance(part, Entry) else part.line)
        label, value = part if isinstance(part, Entry) else (number, part)
        what = f"element {label.text}"
        keys = self.fields.keys(value, what, _KEYS) if isinstance(value, Map) else {"nodes": value}
        ends = scalar_items(keys.pop("nodes")) if "nodes" in keys else None
        if ends is None or len(ends) != 2 or not label.text:
            message = f"{what} must name two nodes, like [1, 2] or {{nodes: [1, 2], A: 8}}"
            self.fields.problems.add(message, label.line)
            i = j = -1
        else:
            i = self.nodes.find(ends[0], what, besides=ends[1].text)
            j = self.nodes.find(ends[1], what, besides=ends[0].text)
        if keys:
            self.sets.append(self.library.resolve(self.fields, keys, what))
        self.pending.append((i, j, len(self.sets) - 1 if keys else self._usual_kind(), label.line))
        self.labels.append(label.text)

    def add_rows(self, rows: Rows) -> bool:
        """Add a whole run, unless something in it needs the general path."""
        ends = self.nodes.find_all(rows.cells) if len(rows.cells) == 2 * rows.size else None
        if ends is None:
            return False
        if rows.tails:
            if (read := self.fields.tails(rows, self._read_tail)) is None:
                return False
            kinds = len(self.sets) + read[1]
            self.sets += read[0]
        else:
            kinds = np.full(rows.size, self._usual_kind())
        self._flush()
        lines = rows.starts or np.arange(rows.line, rows.line + rows.size)
        self.rows.append(np.column_stack([ends.reshape(-1, 2), kinds, lines]))
        first = len(self.labels) + 1
        self.labels += rows.labels or map(str, range(first, first + rows.size))
        return True

    def finish(self) -> Elements:
        self._flush()
        table = np.concatenate(self.rows)
        kinds, lines = table[:, 2], table[:, 3].astype(np.int32)
        properties, places, named_by = {}, {}, {}
        has_rigidity, has_laws = self._has("rigidity"), any(map(self._has, LAWS))
        stated = list(filter(self._has, OWN_LIMITS))
        for part in (*PROPERTIES, *["rigidity"] * has_rigidity, *LAWS * has_laws, *stated):
            column = _COLUMNS.index(part)
            values: Array = np.array(
                [kind[column].value for kind in self.sets], self.fields.arithmetic.dtype
            )
            place = np.array([kind[column].line for kind in self.sets], np.int32)[kinds]
            properties[part], places[part] = values[kinds], np.where(place, place, lines)
            named_by[part] = np.array([kind[column].owner for kind in self.sets], np.int32)[kinds]
        for column, part in ((-2, "section"), (-1, "shape")):
            named_by[part] = np.array([kind[column].owner for kind in self.sets], np.int32)[kinds]
        ends = table[:, :2].copy()
        labels = ElementLabels(self.labels, lines, self.fields.problems, self.nodes, ends)
        is_constant = has_rigidity and self._is_constant(kinds, lines)
        laws = {key: properties.pop(key) for key in LAWS * has_laws}
        limits = {key.removeprefix("limits: "): properties.pop(key) for key in stated}
        return Elements(labels, ends, properties, places, named_by, is_constant, laws, limits)

    def _has(self, part: str) -> bool:
        column = _COLUMNS.index(part)
        return any(kind[column].value == kind[column].value for kind in self.sets)

    def _is_constant(self, kinds: Array, lines: Array) -> bool:
        """Whether the elements have `EA: constant`, which must be all of them or none."""
        constant = np.array([kind[_EA].is_constant for kind in self.sets])[kinds]
        if constant.any() and not constant.all():
            others = named("element", labels_at(self.labels, ~constant))
            self.fields.problems.add(
                f"`EA: constant` cannot stand beside the E, A, EA or k of {others}, as the results "
                "depend on the size of EA; give EA a value, or make it constant for every element",
                lines[constant.argmin()],
            )
        return bool(constant.all())

    def _read_tail(self, fields: Fields, tail: Value) -> list[Given]:
        return self.library.resolve(fields, fields.keys(tail, "", PROPERTY_KEYS), "")

    def _usual_kind(self) -> int:
        if self._usual is None:
            self._usual = len(self.sets)
            self.sets.append(self.library.resolve(self.fields, {}, "defaults"))
        return self._usual

    def _flush(self) -> None:
        self.rows.append(np.array(self.pending, np.intp).reshape(-1, 4))
        self.pending = []
