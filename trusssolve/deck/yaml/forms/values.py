"""Look at and build values of the tree. Nothing here changes a value that it is given."""

import re
from collections.abc import Iterable, Mapping

from trusssolve.deck.yaml.parse import entries_of, items_of, parse
from trusssolve.deck.yaml.tree import Entry, List, Map, ParseError, Scalar, Value, is_blank

_NUMBER = re.compile(r"[-+−]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?")


def text_of(value: Value | None) -> str:
    return value.text if isinstance(value, Scalar) else ""


def is_number(value: Value) -> bool:
    return bool(_NUMBER.fullmatch(text_of(value)))


def is_zero(value: Value) -> bool:
    return bool(re.fullmatch(r"[-+]?0(?:\.0*)?(?: ?[a-zA-Z]+)?", text_of(value)))


def list_of(parts: Iterable[Value], line: int) -> List:
    return List(list(parts), line, [])


def map_of(keys: Mapping[str, Value], line: int, rest: Iterable[Entry] = ()) -> Map:
    ours = (Entry(Scalar(key, value.line), value) for key, value in keys.items())
    return Map([*ours, *rest], line)


def items(value: Value) -> list[Value]:
    """A list's items, or the value alone. YAML cuts `[(0, 0)]` at the comma; this mends it."""
    if not isinstance(value, List):
        return [value]
    found: list[Value] = []
    for item in items_of(value):
        if found and _is_open(found[-1]) and isinstance(item, Scalar):
            found[-1] = _joined(found[-1], item)
        else:
            found.append(item)
    return found


def entries(value: Value | None) -> list[Entry]:
    """A mapping's entries, with `{A: (0, 0)}` mended likewise."""
    found: list[Entry] = []
    for entry in entries_of(value) if isinstance(value, Map) else ():
        if found and is_blank(entry.value) and _is_open(found[-1].value):
            found[-1] = Entry(found[-1].key, _joined(found[-1].value, entry.key))
        else:
            found.append(entry)
    return found


def _is_open(value: Value) -> bool:
    text = text_of(value)
    return text[:1] == "(" and len(text) < 200 and text.count("(") > text.count(")")


def _joined(start: Value, more: Scalar) -> Scalar:
    return Scalar(f"{text_of(start)}, {more.text}", start.line)


def as_list(value: Value) -> Value:
    """`(3, 4)` and `3, 4` as a list. A bare `3,4` may be one number, so it stays."""
    if not isinstance(value, Scalar) or "," not in value.text:
        return value
    text = value.text.replace("\n", " ")
    if text[0] == "(" and text[-1] == ")":
        text = text[1:-1]
    elif re.search(r"\d,\d", text):
        return value
    try:
        return parse(f"[{text}]", value.line)
    except ParseError:
        return value


def spaced_rows(block: Value) -> Value:
    """A list of rows like `- A 0 3`, each a label and as many numbers, as a list of lists."""
    lines = items(block) if isinstance(block, List) and _is_spaced(block) else []
    rows = [[Scalar(word, line.line) for word in text_of(line).split()] for line in lines]
    widths = {len(row) for row in rows}
    if len(widths) != 1 or not all(is_number(cell) for row in rows for cell in row[1:]):
        return block
    return list_of((list_of(row, row[0].line) for row in rows), block.line)


def _is_spaced(block: List) -> bool:
    first = block.items[0] if block.items else None
    return isinstance(first, Scalar) and "," not in first.text and len(first.text.split()) > 2


def cells(value: Value) -> list[Scalar]:
    """The items of a flat list; none if it is anything else."""
    value = as_list(value)
    found = items(value) if isinstance(value, List) else []
    scalars = [item for item in found if isinstance(item, Scalar)]
    return scalars if len(scalars) == len(found) else []


def texts_of(value: Value) -> list[str]:
    """Those of a flat list, or that of the value alone."""
    return [cell.text for cell in cells(value)] or [text_of(value)]


def with_unit(value: Value, unit: str) -> Value | None:
    """Plain numbers with a unit put after each; None if there is anything else among them."""
    if isinstance(value, Map):
        keys = entries(value)
        found = [Entry(key, new) for key, old in keys if (new := with_unit(old, unit))]
        return Map([*found], value.line) if len(found) == len(keys) else None
    if isinstance(row := as_list(value), List):
        numbers = [new for cell in cells(row) if (new := with_unit(cell, unit))]
        return row._replace(items=[*numbers]) if len(numbers) == len(items(row)) else None
    if is_number(value):
        return Scalar(f"{text_of(value)} {unit.removeprefix('1')}", value.line)
    return value if text_of(value).endswith(f" {unit}") else None


def as_quantity(value: Value) -> Value:
    """`{value: 200, unit: GPa}` as `200 GPa`."""
    keys = {key.text.casefold().removesuffix("s"): item for key, item in entries(value)}
    if keys.keys() == {"value", "unit"} and len(entries(value)) == 2 and text_of(keys["unit"]):
        return with_unit(keys["value"], text_of(keys["unit"])) or value
    return value


def shown(value: Value) -> str:
    """A value on one line, much as it was typed."""
    if isinstance(value, Scalar):
        return value.text[:60]
    if isinstance(value, List):
        return f"[{', '.join(map(shown, items(value)[:8]))}]"[:120]
    pairs = (f"{key.text}: {shown(item)}" for key, item in entries(value)[:8])
    return f"{{{', '.join(pairs)}}}"[:120]
