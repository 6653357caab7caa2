"""The `nodes` block."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.yaml.fields import Fields, comma_hint
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.parse import expand
from trusssolve.deck.yaml.tree import Entry, Map, Rows, Value
from trusssolve.model import Array
from trusssolve.support.wording import counted


class _Batch(NamedTuple):
    labels: list[str]
    values: Sequence[Number] | Array  # row after row; none if they follow from another node
    is_read: bool  # whether it has values, and all could be read
    origin: Entry | Rows

    @property
    def width(self) -> int:
        return len(self.values) // len(self.labels)


def read_nodes(fields: Fields, block: Value | None) -> tuple[Labels, Array]:
    """The labels and the (n, d) coordinates."""
    fields.scope.is_at_nodes = True
    batches = _batches(fields, block)
    nodes, coordinates = _joined(fields, batches)
    if relative := dict(_relative(batches)):
        from trusssolve.deck.yaml.relative_nodes import place_nodes

        place_nodes(fields, nodes, coordinates, relative)
    fields.scope.is_at_nodes = False
    return nodes, coordinates


def _relative(batches: list[_Batch]) -> Iterator[tuple[int, Value]]:
    """The nodes that are placed from another, by index."""
    first = 0
    for labels, _, _, origin in batches:
        if isinstance(origin, Entry) and isinstance(origin.value, Map):
            yield first, origin.value
        first += len(labels)


def _batches(fields: Fields, block: Value | None) -> list[_Batch]:
    batches: list[_Batch] = []
    for part in fields.parts(block, "nodes", "of labels to coordinates, like `1: [0, 0]`"):
        if not isinstance(part, Rows):
            batches.append(_one(fields, part))
        elif not part.tails and (plain := fields.plain_numbers(part.cells, "length")) is not None:
            batches.append(_Batch(part.labels, plain, True, part))
        else:
            batches += [_one(fields, entry) for entry in expand(part)]
    return batches


def _joined(fields: Fields, batches: list[_Batch]) -> tuple[Labels, Array]:
    dimension = _dimension(fields, batches)
    labels: list[str] = []
    count = sum(len(batch.labels) for batch in batches)
    lines = np.empty(count, int)
    points: Array = np.full(count * dimension, np.nan, fields.arithmetic.dtype)
    for names, values, _, origin in batches:
        first, last = len(labels), len(labels) + len(names)
        labels += names
        lines[first:last] = origin.lines if isinstance(origin, Rows) else origin.key.line
        if len(values) == len(names) * dimension:
            points[first * dimension : last * dimension] = values
    return Labels("node", labels, lines, fields.problems), points.reshape(count, dimension)


def _one(fields: Fields, entry: Entry) -> _Batch:
    label, value = entry
    if not label.text:
        fields.problems.add("a node has no label; write it like `1: [0, 0]`", label.line)
    if isinstance(value, Map):
        return _Batch([label.text], [], False, entry)
    point = fields.vector(value, "length", f"node {label.text}", (1, 2, 3))
    return _Batch([label.text], point, bool(point) and all(part == part for part in point), entry)


def _dimension(fields: Fields, batches: list[_Batch]) -> int:
    """The number of coordinates that most nodes have; the others are faults."""
    counts: Counter[int] = Counter()
    for batch in batches:
        if batch.is_read:
            counts[batch.width] += len(batch.labels)
    dimension = max(counts, key=counts.__getitem__, default=2)
    for batch in batches if len(counts) > 1 else ():
        if batch.is_read and batch.width != dimension:
            origin = batch.origin
            for label, value in expand(origin) if isinstance(origin, Rows) else [origin]:
                fields.problems.add(
                    f"node {label.text} has {counted(batch.width, 'coordinate')}, but the "
                    f"other nodes have {dimension}; give every node the same number"
                    + comma_hint(value),
                    label.line,
                )
    return dimension
