"""Loads as phrases, records and rows."""

from trusssolve.deck.yaml.forms.load_directions import Directions
from trusssolve.deck.yaml.forms.reading import Reading, Record, block_of, labelled
from trusssolve.deck.yaml.forms.values import (
    as_list,
    cells,
    entries,
    is_zero,
    items,
    list_of,
    text_of,
    with_unit,
)
from trusssolve.deck.yaml.forms.vocabulary import (
    DIRECTIONS,
    LOAD,
    POINT_LOAD,
    Words,
    fold,
    unit_named,
)
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value


def vectors_by_node(reading: Reading, block: Value, words: Words) -> list[Entry] | None:
    """A block's entries, also from one record alone and from rows like `[node, fx, fy]`."""
    rows = [cells(item) for item in items(block)]
    if isinstance(block, List) and rows and all(len(row) > 1 for row in rows):
        message = "a row is read as a node and then its components"
        reading.problems.warn_once(message, block.line)
        return [Entry(a, list_of(more, a.line) if more[1:] else more[0]) for a, *more in rows]
    found = labelled(block, words, "node")
    if isinstance(block, Map) and any(
        key.text not in reading.nodes and words.get(fold(key.text)) == "node"
        for key, _ in found or ()
    ):
        return labelled(list_of([block], block.line), words, "node")
    return found


def plain_loads(reading: Reading, block: Value) -> Value:
    if isinstance(block, Map) and all(
        isinstance(part, Rows) and not part.tails for part in block.entries
    ):
        return block
    found = vectors_by_node(reading, block, LOAD)
    if found is None:
        return block
    loads = [
        (node, _parts(Directions(reading, node.text, f"the load at node {node.text}"), value))
        for node, value in found
    ]
    keys = [key.text for key, _ in entries(block)]
    if keys != [node.text for node, _ in found]:  # among records, a node's loads add up
        totals: dict[str, tuple[Scalar, list[Value]]] = {}
        for node, parts in loads:
            totals.setdefault(node.text, (node, []))[1].extend(parts)
        loads = list(totals.values())
    return block_of((Entry(node, _total(parts, node.line)) for node, parts in loads), block.line)


def plain_member_load(reading: Reading, member: Scalar, value: Value) -> Value:
    """A member's `load` or `per_length`, alone or in a list, may be like `10 kN down`."""
    if isinstance(value, List):
        return list_of((plain_member_load(reading, member, it) for it in items(value)), value.line)
    if not isinstance(value, Map):
        return value
    what = f"the load on element {member.text}"
    parts = [
        Entry(key, Directions(reading, key.text, what).phrase(part) or as_list(part))
        if key.text.casefold() in ("load", "per_length") and isinstance(part, Scalar)
        else Entry(key, part)
        for key, part in entries(value)
    ]
    return block_of(parts, value.line)


def _total(parts: list[Value], line: int) -> Value:
    if len(parts) == 1:
        return parts[0]
    # Were a bare number first, the list would be read as one vector.
    return list_of((list_of([it], it.line) if isinstance(it, Scalar) else it for it in parts), line)


def _parts(directions: Directions, value: Value) -> list[Value]:
    """The loads that add up at a node."""
    value = as_list(value)
    if isinstance(value, Scalar):
        return [directions.phrase(value) or directions.unstated(value)]
    parts = [(part, directions.phrase(part)) for part in items(value)]
    if not parts or any(isinstance(part, Scalar) and not phrase for part, phrase in parts):
        return [value]  # the components of one vector
    return [
        phrase or (_record(directions, part) if isinstance(part, Map) else part)
        for part, phrase in parts
    ]


def _record(directions: Directions, value: Map) -> Value:
    reading = directions.reading
    record = reading.record(value, LOAD, directions.what)
    reading.drop_kind(record, POINT_LOAD, "a load under loads is a force at a node")
    reading.skip_second_label(record, "node")
    record.refuse("case")
    _apply_unit(record)
    if "moment" in record and is_zero(record["moment"]):
        del record["moment"]
    if "force" in record and "magnitude" not in record:
        if len(record) == 1 and not record.rest:
            return _total(_parts(directions, record["force"]), value.line)
        if record.keys() & {"angle", "direction", "toward"}:
            record["magnitude"] = record.pop("force")
    record.refuse("force", "moment", "unit")
    if len(record.rest) == 1 and not record and fold(record.rest[0].key.text) in DIRECTIONS:
        way, size = record.rest[0]
        return directions.along(value, size, way.text) or value
    if record.keys() == {"magnitude", "direction"} and not record.rest:
        return directions.stated(value, record)
    return record.as_map()


def _apply_unit(record: Record) -> None:
    """`{fy: -10, unit: kN}`."""
    unit = unit_named(text_of(record.get("unit")))
    words = record.keys() & {"fx", "fy", "fz", "force", "magnitude"} if unit else set()
    values = {word: value for word in words if (value := with_unit(record[word], unit))}
    if words and len(values) == len(words):
        del record["unit"]
        record.update(values)
