"""Nodes as records, tuples and rows."""

import re

from trusssolve.deck.yaml.forms.reading import Reading, Record, split_label
from trusssolve.deck.yaml.forms.values import (
    as_list,
    cells,
    entries,
    is_zero,
    items,
    list_of,
    shown,
    text_of,
)
from trusssolve.deck.yaml.forms.vocabulary import LOAD, NODE, SUPPORT, fold, look_up
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value, is_blank


def plain_nodes(reading: Reading, block: Value, ends: set[str]) -> Value:
    """`ends` are the labels that members name. Sets the reading's nodes and dimension."""
    if isinstance(block, Scalar):
        return block
    parts: list[Entry | Rows]
    if isinstance(block, List):
        parts = [*_listed(reading, block, ends)]
    elif any(isinstance(part, Rows) and not part.tails for part in block.entries):
        parts = [one for part in block.entries for one in _unless_plain(part)]
    else:
        parts = [*entries(block)]
    found = [part if isinstance(part, Rows) else _node(reading, *part) for part in parts]
    for part in found:
        reading.nodes.update(part.labels if isinstance(part, Rows) else [part.key.text])
    reading.dimension = next(filter(None, map(_width, found)), reading.dimension)
    return Map(found, block.line)


def _unless_plain(part: Entry | Rows) -> list[Entry | Rows]:
    return [*entries(Map([part], 0))] if isinstance(part, Rows) and part.tails else [part]


def _width(part: Entry | Rows) -> int:
    if isinstance(part, Rows):
        return len(part.cells) // part.size
    return 1 if isinstance(part.value, Scalar) else len(cells(part.value))


def _listed(reading: Reading, block: List, ends: set[str]) -> list[Entry]:
    points = items(block)
    rows = [cells(point) for point in points]
    if rows and all(rows) and _start_with_labels(reading, rows, ends):
        return [Entry(row[0], list_of(row[1:], row[0].line)) for row in rows]
    pairs = [split_label(point, NODE, "id") for point in points]
    first = 0 if "0" in ends else 1
    bare = [point for label, point in pairs if label is None]
    if len(bare) < len(pairs):
        for point in bare:
            message = f"the node {shown(point)} has no id, but others have; give it one"
            reading.problems.add(message, point.line)
    elif bare:
        why = "0, as an element names node 0" if first == 0 else "1"
        reading.problems.warn(f"the nodes have no labels, so they count from {why}", block.line)
    return [
        Entry(Scalar(text_of(label) if label else str(number), (label or point).line), point)
        for number, (label, point) in enumerate(pairs, first)
    ]


def _start_with_labels(reading: Reading, rows: list[list[Scalar]], ends: set[str]) -> bool:
    """Whether rows are `[id, x, y]`, and not `[x, y, z]`."""
    firsts, width = [row[0].text for row in rows], len(rows[0])
    if width > 3 or all(
        re.fullmatch(r"[^\W\d]\w*", text) and text not in reading.parameters for text in firsts
    ):
        return True
    could_be = all(map(str.isdecimal, firsts)) and len(set(firsts)) == len(rows)
    if not could_be or width < 3 or ends.isdisjoint(firsts):
        return False
    is_counted = len(rows) > 3 and firsts == [str(at + 1) for at in range(len(rows))]
    if not reading.dimension and is_counted:
        reading.problems.warn("a node's row is read as its label, x and y", rows[0][0].line)
        return True
    if not reading.dimension and ends <= set(firsts):
        label, x, y = (cell.text for cell in rows[0])
        meanings = {
            f"if {label} is its label": f"{label}: [{x}, {y}]",
            "if it is in 3D": f"1: [{label}, {x}, {y}]",
        }
        reading.unclear("the first node", list_of(rows[0], rows[0][0].line), meanings)
        reading.problems.raise_any()
    return reading.dimension == 2


def _node(reading: Reading, label: Scalar, value: Value) -> Entry:
    point = _point(reading, label, value)
    if reading.dimension == 2 and len(row := cells(point)) == 3 and is_zero(row[2]):
        point = list_of(row[:2], point.line)
    return Entry(label, point)


def _point(reading: Reading, label: Scalar, value: Value) -> Value:
    if not isinstance(value, Map):
        return as_list(value)
    what = f"node {label.text}"
    record = reading.record(value, NODE, what)
    _gather_own(record)
    for word in ("support", "load"):
        own = record.pop(word, None)
        if own and not is_blank(own) and fold(text_of(own)) != "none":
            reading.from_nodes[word].append(Entry(Scalar(label.text, own.line), own))
    reading.skip_second_label(record, "id")
    if not record:
        return record.as_map()
    for key, _ in record.rest:
        message = f"{what} has an unknown key '{key.text[:60]}' (keys: x, y, z, support and load)"
        reading.problems.add(message, key.line)
    if record.keys() == {"coordinates"}:
        return _point(reading, label, record["coordinates"])
    axes = "xyz"[: len(record)]
    if record.keys() != set(axes):
        reading.problems.add(f"{what} needs x and y, or x, y and z, each once", value.line)
    return list_of((record.get(axis, Scalar("0", 0)) for axis in axes), value.line)


def _gather_own(node: Record) -> None:
    """Keys of a support or a load, such as `fix` and `fy`, that stand among a node's own."""
    for word, words, ours in (
        ("load", LOAD, "f[xyz]"),
        ("support", SUPPORT, "hold|type|(u|k|fix_)."),
    ):
        own = [it for it in node.rest if re.fullmatch(ours, look_up(it.key.text, words)[0])]
        if own and word not in node:
            node[word] = Map([*own], own[0].key.line)
            node.rest = [entry for entry in node.rest if entry not in own]
