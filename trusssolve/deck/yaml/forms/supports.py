"""Supports as words, flags and records."""

import re

from trusssolve.deck.yaml.forms.holds import numerals_of, reaction_axes
from trusssolve.deck.yaml.forms.reading import Reading, Record, block_of, labelled
from trusssolve.deck.yaml.forms.support_records import Support
from trusssolve.deck.yaml.forms.values import (
    cells,
    entries,
    is_zero,
    items,
    list_of,
    map_of,
    text_of,
    texts_of,
)
from trusssolve.deck.yaml.forms.vocabulary import PINS, SUPPORT, SUPPORTS, fold
from trusssolve.deck.yaml.tree import Entry, List, Scalar, Value


def plain_supports(reading: Reading, block: Value) -> tuple[Value, list[Entry]]:
    """The block, and the settlements that it prescribes, as in `{uy: -0.01}`."""
    found = by_node(reading, block)
    if found is None:
        return block, []
    numerals = numerals_of(found, reading.dimension)
    reading.needed_holds = _needed_holds(reading, found)
    supports: list[Entry] = []
    settlements: list[Entry] = []
    for node, value in found:
        support = Support(reading, node, value, numerals)
        if (plain := support.plain()) is not None:
            supports.append(Entry(node, plain))
        if support.movement:
            settlements.append(Entry(node, map_of(support.movement, value.line)))
    if isinstance(block, List):
        supports = _merged(supports)
    return block_of(supports, block.line), settlements


def _needed_holds(reading: Reading, supports: list[Entry]) -> dict[str, str]:
    """Level with the only other support, a pin, a roller must hold y; straight above it, x."""
    if len(supports) != 2 or reading.dimension != 2:
        return {}
    points = {label.text: cells(point) for label, point in entries(reading.points)}
    first, second = (points.get(node.text, []) for node, _ in supports)
    alike = [axis for axis, a, b in zip("xy", first, second, strict=False) if _is_same(a, b)]
    others = [node for node, value in supports if fold(_type_of(value)) not in PINS]
    return {others[0].text: alike[0]} if len(others) == len(alike) == 1 else {}


def _type_of(support: Value) -> str:
    typed = (value for key, value in entries(support) if SUPPORT.get(fold(key.text)) == "type")
    return text_of(next(typed, support))


def _is_same(first: Scalar, second: Scalar) -> bool:
    try:
        return float(first.text) == float(second.text)
    except ValueError:
        return first.text == second.text or (is_zero(first) and is_zero(second))


def by_node(reading: Reading, block: Value) -> list[Entry] | None:
    """Also from `{pin: A, roller: [B, C]}` and from rows like `[A, pin]`."""
    rows = [cells(item) or _words(item) for item in items(block)]
    if isinstance(block, List) and rows and all(len(row) > 1 for row in rows):
        return [Entry(a, b if not more else list_of([b, *more], a.line)) for a, b, *more in rows]
    if (pairs := labelled(block, SUPPORT, "node")) is None:
        return None
    found: list[Entry] = []
    for key, value in pairs:
        nodes = cells(value) or [Scalar(text_of(value), value.line)]
        is_kind = key.text not in reading.nodes and fold(key.text).removesuffix("s") in SUPPORTS
        kind = Scalar(key.text.removesuffix("s"), key.line)
        found += [Entry(node, kind) for node in nodes] if is_kind else [Entry(key, value)]
    return found


def _words(value: Value) -> list[Scalar]:
    return [Scalar(word, value.line) for word in text_of(value).split()]


def _merged(supports: list[Entry]) -> list[Entry]:
    """Records that each hold some axes of one node."""
    found: list[Entry] = []
    places: dict[str, int] = {}
    for node, value in supports:
        at = places.setdefault(node.text, len(found))
        both = [text_of(found[at].value), text_of(value)] if at < len(found) else [""]
        if all(re.fullmatch("[xyz]+", text) for text in both):
            found[at] = Entry(node, Scalar("".join(sorted(set("".join(both)))), value.line))
        else:
            found.append(Entry(node, value))
    return found


def gather_supports(reading: Reading, deck: Record) -> None:
    """Supports that the top level gives as `pins: [A]`, `fixed: {A: xy}` or `reactions`."""
    for word in ("pin", "roller"):
        block = deck.get(word)
        if block and all(map(text_of, items(block))):
            block = map_of({word: block}, block.line)
        elif word == "roller":
            continue
        if block and (found := by_node(reading, block)):
            reading.from_nodes["support"] += found
            del deck[word]
    found = by_node(reading, deck["reactions"]) if "reactions" in deck else None
    if found and all(_is_support(node, value) for node, value in found):
        reading.from_nodes["support"] += found
        del deck["reactions"]
    deck.refuse("pin", "roller", "reactions")


def _is_support(node: Scalar, value: Value) -> bool:
    """Whether a value names a support or its reactions, rather than says how large they are."""
    return fold(text_of(value)) in SUPPORTS or bool(reaction_axes(node.text, texts_of(value)))
