"""Members as rows with more than their two nodes, such as `[1, A, B]` or `[A, B, steel]`."""

import re

from trusssolve.deck.yaml.forms.reading import Reading
from trusssolve.deck.yaml.forms.values import is_number, list_of, map_of
from trusssolve.deck.yaml.tree import Scalar, Value

_CLEARLY_MODULUS = 1e4  # in no system of units is an area this many times a modulus


def start_with_labels(reading: Reading, rows: list[list[Scalar]]) -> bool:
    """Whether rows are `[id, i, j]`, and not `[i, j, something]`."""

    def join_nodes(first: int) -> bool:
        pairs = ({row[first].text, row[first + 1].text} for row in rows)
        return all(len(pair) == 2 and pair <= reading.nodes for pair in pairs)

    if len({row[0].text for row in rows}) < len(rows) or not join_nodes(1):
        return False
    if join_nodes(0):
        a, b, c = (cell.text for cell in rows[0][:3])
        meanings = {
            f"if {a} is its label": f"{a}: [{b}, {c}]",
            f"if {c} is its area": f"{{nodes: [{a}, {b}], A: {c}}}",
        }
        reading.unclear("the first element", list_of(rows[0], rows[0][0].line), meanings)
    return True


def row_as_record(reading: Reading, row: list[Scalar]) -> Value | None:
    """`[1, 2, steel, rod]` or `[1, 2, 0.5]`; None unless each cell has one meaning."""
    keys: dict[str, Value] = {"nodes": list_of(row[:2], row[0].line)}
    if len(row) == 4 and all(is_number(cell) and not nouns_of(reading, cell) for cell in row[2:]):
        return map_of(keys | _modulus_and_area(reading, row), row[0].line)
    for cell in row[2:]:
        nouns = nouns_of(reading, cell)
        is_size = not nouns and re.match(r"\.?\d", cell.text)
        if is_size and len(row) == 3 and reading.lacks_only_area:
            message = "the number after an element's nodes is read as its area"
            reading.problems.warn_once(message, cell.line)
            nouns = ["A"]
        if len(nouns) != 1 or nouns[0] in keys:
            return None
        keys[nouns[0]] = cell
    return map_of(keys, row[0].line)


def nouns_of(reading: Reading, cell: Scalar) -> list[str]:
    """Whether a cell names a material, a section, both or neither."""
    return [noun for noun, names in reading.names.items() if cell.text in names]


def _modulus_and_area(reading: Reading, row: list[Scalar]) -> dict[str, Value]:
    """Of `[1, 2, 210e6, 0.003]`."""
    area, modulus = sorted(row[2:], key=_size)
    if _size(modulus) >= _CLEARLY_MODULUS * max(_size(area), 1):
        message = (
            "of the two numbers after an element's nodes, the larger is read as E, the other as A"
        )
        reading.problems.warn_once(message, area.line)
    else:
        i, j, first, second = (cell.text for cell in row)
        meanings = {
            f"if {e} is E": f"{{nodes: [{i}, {j}], E: {e}, A: {a}}}"
            for e, a in ((first, second), (second, first))
        }
        reading.unclear("an element", list_of(row, area.line), meanings)
    return {"E": modulus, "A": area}


def _size(number: Scalar) -> float:
    return abs(float(re.sub("[dD]", "e", number.text).replace("−", "-")))
