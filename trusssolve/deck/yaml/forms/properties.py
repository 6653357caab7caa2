"""Materials, sections and defaults under other names and in other places."""

import re

from trusssolve.deck.yaml.forms.reading import Reading, Record, block_of, labelled
from trusssolve.deck.yaml.forms.units import in_own_unit, in_own_units
from trusssolve.deck.yaml.forms.values import entries, items, map_of, text_of
from trusssolve.deck.yaml.forms.vocabulary import (
    MATERIAL,
    NAMED,
    PROPERTIES,
    SECTION,
    TRUSS,
    fold,
    look_up,
    table,
)
from trusssolve.deck.yaml.tree import Entry, List, Map, Scalar, Value, is_blank

_OWN = {"material": MATERIAL, "section": SECTION}
_GROUP = PROPERTIES | NAMED | table(type="kind shape grade")


def plain_library(reading: Reading, deck: Record) -> None:
    """Leave the deck with `materials`, `sections` and `defaults` as documented."""
    if "defaults" in deck and is_blank(deck["defaults"]):
        del deck["defaults"]
    if "defaults" in deck and "sections" not in deck and _is_named_sets(deck["defaults"]):
        deck["sections"] = deck.pop("defaults")
    groups = [deck.pop("defaults")] if "defaults" in deck else []
    if "masses" in deck:
        deck["masses"] = in_own_unit(reading, "mass", deck["masses"])
    for noun in _OWN:
        plural = f"{noun}s"
        if noun in deck and plural not in deck and _is_library(deck[noun]):
            deck[plural] = deck.pop(noun)
        if plural in deck and _is_one_group(deck[plural]):
            groups.append(map_of({noun: deck.pop(plural)}, 0))
        elif plural in deck:
            deck[plural] = _named(reading, deck[plural], noun)
    words = [word for word in deck if word in PROPERTIES.values() and word != "limits"]
    loose = [Entry(Scalar(word, deck[word].line), deck.pop(word)) for word in words]
    if groups and not isinstance(groups[0], Map):
        deck["defaults"] = groups[0]  # for the readers to refuse
    elif groups or loose:
        keys = [*(entry for group in groups for entry in entries(group)), *loose]
        deck["defaults"] = _defaults(reading, block_of(keys, keys[0].key.line if keys else 0))


def _defaults(reading: Reading, block: Map) -> Map:
    """Sets the reading's columns: the properties that have a value for each member."""
    record = reading.record(block, _GROUP, "defaults")
    record.refuse("id")
    reading.drop_kind(record, TRUSS, "every element is a pin-ended bar")
    _skip_mere_name(reading, record)
    record = plain_properties(reading, record, "defaults")
    listed = [word for word in record if word != "limits" and not isinstance(record[word], Scalar)]
    reading.columns = {word: record.pop(word) for word in listed}
    reading.lacks_only_area = (
        bool(record.keys() & {"E", "material"})
        and record.keys() <= {*MATERIAL.values(), "material", "limits"}
        and not (reading.names["section"] or reading.carried or reading.columns)
    )
    return record.as_map()


def plain_properties(reading: Reading, record: Record, what: str) -> Record:
    """Flatten what an element, or the defaults, say."""
    if text_of(record.get("properties")) in reading.names["section"] and "section" not in record:
        record["section"] = record.pop("properties")
    for noun in ("properties", *_OWN):
        if isinstance(record.get(noun), Map):
            inner = _group(reading, record.pop(noun), what)
            if text_of(inner.get("id")) in reading.names.get(noun, ()):
                inner[noun] = inner.pop("id")
            reading.skip_second_label(inner, "id")
            for word in inner.keys() & record.keys():
                reading.problems.add(f"{what} has {word} twice; keep one", inner[word].line)
            record.update(inner)
            record.rest += inner.rest
    for noun, other in (("material", "section"), ("section", "material")):
        if carried := reading.carried.get((noun, text_of(record.get(noun)))):
            if other in record and text_of(record[other]) != text_of(carried.get(other)):
                message = f"{what} has a {other}, and its {noun} gives one too; keep one"
                reading.problems.add(message, record[other].line)
            record.update({word: carried[word] for word in carried if word not in record})
    return in_own_units(reading, record)


def _group(reading: Reading, value: Value, what: str) -> Record:
    record = reading.record(value, _GROUP, what)
    is_hollow = re.search("tub|pipe|hollow|box|[crs]hs|hss", fold(text_of(record.get("type"))))
    if is_hollow and record.keys().isdisjoint(("A", "thickness")):
        message = f"{what} is hollow, so it needs A, or a diameter and a thickness"
        reading.problems.add(message, record["type"].line)
    if record.pop("type", None):
        reading.skip(record.typed["type"])
    return record


def _skip_mere_name(reading: Reading, record: Record) -> None:
    """`material: steel` beside its `E`, in a deck that lists no materials."""
    if "E" in record and text_of(record.get("material")) and not reading.names["material"]:
        del record["material"]
        reading.skip(record.typed["material"])


def _is_library(value: Value) -> bool:
    keys = entries(value)
    return isinstance(value, List) or (bool(keys) and all(isinstance(it, Map) for _, it in keys))


def _is_named_sets(value: Value) -> bool:
    """`properties: {P1: {E: 200, A: 5}}`, of which elements name one."""
    return _is_library(value) and not any(look_up(key.text, _GROUP)[0] for key, _ in entries(value))


def _is_one_group(value: Value) -> bool:
    """`materials: {E: 200}`, which names no material."""
    keys = entries(value)
    return bool(keys) and all(
        isinstance(item, Scalar) and look_up(key.text, _GROUP)[0] for key, item in keys
    )


def _named(reading: Reading, block: Value, noun: str) -> Value:
    words = _GROUP | table(id=f"{noun} {noun}_id")
    found = labelled(block, words, "id") if items(block) else []
    if found is None:
        return block
    reading.names[noun] = {name.text for name, _ in found}
    if not all(isinstance(value, Map) for _, value in found):
        return block_of(found, block.line)
    records = [
        in_own_units(reading, _group(reading, value, f"{noun} {name.text}"))
        for name, value in found
    ]
    for record in records:
        reading.skip_second_label(record, "id")
    own = _OWN[noun].values()
    # If only some gave an area, the others would take it from the default material.
    if all(any(word not in own for word in record) for record in records):
        for (name, _), record in zip(found, records, strict=True):
            carried = reading.carried[noun, name.text] = Record(record.line)
            carried.update({word: record.pop(word) for word in list(record) if word not in own})
    pairs = zip(found, records, strict=True)
    return block_of((Entry(name, record.as_map()) for (name, _), record in pairs), block.line)
