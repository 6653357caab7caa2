"""Members as records, rows, and names such as `AB`."""

import re
from collections.abc import Iterator

from trusssolve.deck.yaml.forms.member_rows import nouns_of, row_as_record, start_with_labels
from trusssolve.deck.yaml.forms.properties import plain_properties
from trusssolve.deck.yaml.forms.reading import Reading, split_label
from trusssolve.deck.yaml.forms.runs import member_runs
from trusssolve.deck.yaml.forms.values import (
    as_list,
    cells,
    entries,
    items,
    list_of,
    shown,
    text_of,
)
from trusssolve.deck.yaml.forms.vocabulary import ELEMENT, TRUSS, fold, table
from trusssolve.deck.yaml.properties import PROPERTY_KEYS
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value, is_blank

_BETWEEN = r"\s*(?:->|→|--|[-–—_,]|\sto\s|\s)\s*"
_SPRINGS = TRUSS | table(spring="")


def ends_named(block: Value) -> set[str]:
    """The numbers by which members name nodes, before the nodes are known."""
    if not isinstance(block, List):
        values = [item if item[0] else key for key, item in entries(block)] or [block]
    else:
        values = [split_label(item, ELEMENT, "id")[1] for item in items(block)]
    rows = [cells(value) for value in values]
    if all(len(row) > 2 for row in rows) and len({row[0].text for row in rows}) == len(rows):
        values = [list_of(row[1:], 0) for row in rows]  # they start with labels
    return {end for value in values for end in _ends_in(value)}


def _ends_in(value: Value) -> Iterator[str]:
    if row := cells(value):
        yield from [cell.text for cell in row[:2] if cell.text.isdecimal()]
    elif isinstance(value, Scalar):
        yield from re.split(_BETWEEN, value.text[:200])
    for key, item in entries(value):
        if key.text != "I" and ELEMENT.get(fold(key.text)) in ("nodes", "start", "end"):
            yield from _ends_in(item)


def plain_members(reading: Reading, block: Value) -> Value:
    block = member_runs(_ungrouped(reading, as_list(block)))
    if isinstance(block, Scalar):
        return block
    typed = block.entries if isinstance(block, Map) else block.items
    if all(_is_plain(reading, part) for part in typed):
        return block
    parts: list[Entry | Rows] = []
    for part in block.entries if isinstance(block, Map) else _listed(reading, items(block)):
        parts += [part] if _is_plain(reading, part) else entries(Map([part], 0))
    if isinstance(block, Map) and not any(isinstance(part, Rows) for part in parts):
        parts = [*entries(block)]  # together, so that a cut tuple is mended
    plain = (it if isinstance(it, Rows) else Entry(it.key, _member(reading, *it)) for it in parts)
    return Map([*plain], block.line)


def _ungrouped(reading: Reading, block: Value) -> Value:
    """`{chords: [AB, BC], web: [AC]}`, unless a group's name may be meant as its section."""

    def is_group(part: Entry | Rows) -> bool:
        if not isinstance(part, Entry) or not isinstance(part.value, List):
            return False
        names = {text_of(member) for member in items(part.value)}
        return bool(names) and names.isdisjoint(reading.nodes) and not nouns_of(reading, part.key)

    if not isinstance(block, Map) or not block.entries or not all(map(is_group, block.entries)):
        return block
    members = [member for _, group in entries(block) for member in items(group)]
    if any(isinstance(it, Scalar) and not _splits(reading, it.text)[1] for it in members):
        return block
    for name, _ in entries(block):
        reading.skip(name)
    return list_of(members, block.line)


def _is_plain(reading: Reading, rows: Value | Entry | Rows) -> bool:
    """Whether this is a run of rows that the readers can take as it is."""
    if not isinstance(rows, Rows):
        return False
    keys = {key for tail in set(rows.tails) for key in re.findall(r"(\w+):", tail)}
    is_affected = keys and (reading.carried or reading.property_units)
    return len(rows.cells) == 2 * rows.size and keys <= set(PROPERTY_KEYS) and not is_affected


def _listed(reading: Reading, members: list[Value]) -> list[Entry]:
    rows = [cells(member) for member in members]
    if rows and all(len(row) > 2 for row in rows) and start_with_labels(reading, rows):
        return [Entry(row[0], list_of(row[1:], row[0].line)) for row in rows]
    found: list[Entry] = []
    for number, member in enumerate(members, 1):
        label, value = split_label(member, ELEMENT, "id")
        if isinstance(member, Scalar) and member.text and "," not in member.text:
            label = member
        name = text_of(label) if label else str(number)
        found.append(Entry(Scalar(name, (label or member).line), value))
    return found


def _member(reading: Reading, label: Scalar, value: Value) -> Value:
    what = f"element {label.text}"
    if is_blank(value):
        return _pair(reading, label, what) or value
    if len(row := cells(value)) > 2:
        value = row_as_record(reading, row) or value
    if not isinstance(value, Map):
        return _pair(reading, value, what) or value
    record = reading.record(_with_inertia_spelt_out(value), ELEMENT, what)
    reading.skip_second_label(record, "id")
    reading.drop_kind(record, _SPRINGS if "k" in record else TRUSS, "an element is a pin-ended bar")
    if "nodes" in record:
        record["nodes"] = _pair(reading, record["nodes"], what) or record["nodes"]
    elif "start" in record and "end" in record:
        record["nodes"] = list_of([record.pop("start"), record.pop("end")], value.line)
    elif record.keys().isdisjoint(("start", "end")) and (ends := _pair(reading, label, what)):
        record["nodes"] = ends
    record.refuse("start", "end")
    for word in ("temperature", "misfit", "length"):
        if word in record:
            reading.from_members[word].append(Entry(label, record.pop(word)))
    record = plain_properties(reading, record, what)
    is_bare = record.keys() == {"nodes"} and not record.rest
    return record["nodes"] if is_bare else record.as_map()


def _with_inertia_spelt_out(member: Map) -> Map:
    """`I` is the first node only where nothing else names it."""
    keys = entries(member)
    spellings = [key.text for key, _ in keys]
    if "I" not in spellings and "i" not in spellings:
        return member
    words = [ELEMENT.get(fold(text)) for text in spellings if text not in ("I", "i")]
    is_start = "end" in words and "start" not in words
    start = ("i" if "i" in spellings else "I") if is_start else ""
    inertia = {"i", "I"} - {start}
    renamed = (
        Entry(key._replace(text="inertia") if key.text in inertia else key, value)
        for key, value in keys
    )
    return Map([*renamed], member.line)


def _pair(reading: Reading, value: Value, what: str) -> Value | None:
    """The two nodes in `(A, B)`, `A-B` or `AB`."""
    value = as_list(value)
    if not isinstance(value, Scalar):
        return value
    splits, pairs = _splits(reading, value.text)
    if len(pairs) > 1:
        meanings = {f"to join {i} to {j}": f"{shown(value)}: [{i}, {j}]" for i, j in pairs}
        reading.unclear(what, value, meanings)
    # With one known end, the reader can say which node is missing.
    pairs = pairs or [pair for pair in splits if not reading.nodes.isdisjoint(pair)][:1]
    if not pairs or not (reading.nodes.issuperset(pairs[0]) or len(splits) == 1):
        return None
    return list_of((Scalar(end, value.line) for end in pairs[0]), value.line)


def _splits(reading: Reading, text: str) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """Every way to cut a name in two, and those that give two nodes."""
    text = text[:200]
    cuts = [cut.span() for cut in re.finditer(_BETWEEN, text)]
    if not text.isdigit():  # `12` is a number before it is a name
        cuts += [(at, at) for at in range(1, len(text))]
    splits = [(text[:before], text[after:]) for before, after in cuts]
    return splits, [pair for pair in splits if reading.nodes.issuperset(pair)]
