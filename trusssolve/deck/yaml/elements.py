"""The `elements` block."""

import re
from typing import NamedTuple

import numpy as np

from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.labels import ElementLabels, Labels
from trusssolve.deck.yaml.library import Library
from trusssolve.deck.yaml.parse import expand
from trusssolve.deck.yaml.properties import (
    FIELD_OF,
    LAWS,
    MISSING,
    OWN_LIMITS,
    PROPERTY_KEYS,
    Properties,
)
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value
from trusssolve.model import PROPERTIES, Array, labels_at
from trusssolve.support.wording import named

_KEYS = ("nodes", *PROPERTY_KEYS)
# By the model's name for each, the properties that an element takes just as it states them.
_SYMBOLS = dict(zip(PROPERTIES, ("E", "A", "k", "density", "alpha", "yield", "I"), strict=True))
_SYMBOLS["rigidity"] = "EA"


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
        self.rows: list[Array] = [np.empty((0, 4), np.int32)]  # node i, node j, kind and line
        self.pending: list[tuple[int, int, int, int]] = []
        self.sets: list[Properties] = []
        self.columns: list[tuple[str, int, Array]] = []  # a key's values, from this element on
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
        kinds: Array | int
        if rows.tails:
            tails, columns = _without_columns(self.fields, rows.tails)
            if (read := self.fields.tails(tails, self._read_tail)) is None:
                return False
            self.columns += [(key, len(self.labels), values) for key, values in columns.items()]
            if "A" in columns:
                self.library.bare_areas.update(columns["A"].tolist())
            kinds = len(self.sets) + read[1]
            self.sets += read[0]
        else:
            kinds = self._usual_kind()
        self._flush()
        self.rows.append(table := np.empty((rows.size, 4), np.int32))
        table[:, :2], table[:, 2] = ends.reshape(-1, 2), kinds
        table[:, 3] = rows.starts or np.arange(rows.line, rows.line + rows.size)
        first = len(self.labels) + 1
        self.labels += rows.labels or map(str, range(first, first + rows.size))
        return True

    def finish(self) -> Elements:
        self._flush()
        table = np.concatenate(self.rows)
        ends, kinds = table[:, :2].astype(np.intp), table[:, 2].astype(np.intp)
        lines = table[:, 3].copy()
        there = {key for own in self.sets for key, it in own.items() if it.value == it.value}
        has_rigidity, has_laws = "EA" in there, not there.isdisjoint(LAWS)
        stated = [key for key in OWN_LIMITS if key in there]
        properties, places, named_by = {}, {}, {}
        unnamed = np.zeros(len(kinds), np.int32)  # shared, as `lines` is, to spare memory
        for part in (*PROPERTIES, *["rigidity"] * has_rigidity, *LAWS * has_laws, *stated):
            key = _SYMBOLS.get(part, part)
            properties[part] = self._values(key, kinds)
            places[part] = self._lines(key, kinds, lines)
            named_by[part] = self._owners(key, kinds, unnamed)
        named_by |= {key: self._owners(key, kinds, unnamed) for key in ("section", "shape")}
        labels = ElementLabels(self.labels, lines, self.fields.problems, self.nodes, ends)
        is_constant = has_rigidity and self._is_constant(kinds, lines)
        laws = {key: properties.pop(key) for key in LAWS * has_laws}
        limits = {key.removeprefix("limits: "): properties.pop(key) for key in stated}
        return Elements(labels, ends, properties, places, named_by, is_constant, laws, limits)

    def _values(self, key: str, kinds: Array) -> Array:
        of_sets = [own.get(key, MISSING).value for own in self.sets]
        values: Array = np.array(of_sets, self.fields.arithmetic.dtype)[kinds]
        for name, first, column in self.columns:
            if name == key:
                values[first : first + len(column)] = column
        return values

    def _lines(self, key: str, kinds: Array, of_elements: Array) -> Array:
        if not any(of_sets := [own.get(key, MISSING).line for own in self.sets]):
            return of_elements
        lines: Array = np.array(of_sets, np.int32)[kinds]
        return lines if all(of_sets) else np.where(lines, lines, of_elements)

    def _owners(self, key: str, kinds: Array, unnamed: Array) -> Array:
        owners = [own.get(key, MISSING).owner for own in self.sets]
        return np.array(owners, np.int32)[kinds] if any(owners) else unnamed

    def _is_constant(self, kinds: Array, lines: Array) -> bool:
        """Whether the elements have `EA: constant`, which must be all of them or none."""
        constant = np.array([own.get("EA", MISSING).is_constant for own in self.sets])[kinds]
        if constant.any() and not constant.all():
            others = named("element", labels_at(self.labels, ~constant))
            self.fields.problems.add(
                f"`EA: constant` cannot stand beside the E, A, EA or k of {others}, as the results "
                "depend on the size of EA; give EA a value, or make it constant for every element",
                lines[constant.argmin()],
            )
        return bool(constant.all())

    def _read_tail(self, fields: Fields, tail: Value) -> Properties:
        return self.library.resolve(fields, fields.keys(tail, "", PROPERTY_KEYS), "")

    def _usual_kind(self) -> int:
        if self._usual is None:
            self._usual = len(self.sets)
            self.sets.append(self.library.resolve(self.fields, {}, "defaults"))
        return self._usual

    def _flush(self) -> None:
        if self.pending:
            self.rows.append(np.array(self.pending, np.int32))
            self.pending = []


def _without_columns(fields: Fields, tails: list[str]) -> tuple[list[str], dict[str, Array]]:
    """Take out each property that every row gives as a bare number, and leave the first row's.

    Rows that differed only in those are then alike, and are read as one.
    """
    text, columns = " " + "\n ".join(tails), {}
    if '"' in text or "'" in text:
        return tails, {}
    for key in [key for key in _SYMBOLS.values() if f" {key}: " in f" {tails[0]}"]:
        pieces = re.split(rf" {key}: ([^,\n]*)", text)
        cells = pieces[1::2]
        values = fields.plain_numbers(cells, FIELD_OF[key]) if len(cells) == len(tails) else None
        if values is not None and values.min() > 0:
            columns[key], text = values, f" {key}: {cells[0]}".join(pieces[::2])
    return text[1:].split("\n "), columns
