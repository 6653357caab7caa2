"""Units as a phrase such as `kN, m`, or under other keys."""

import re

from trusssolve.deck.yaml.forms.reading import Reading, Record, block_of
from trusssolve.deck.yaml.forms.values import (
    entries,
    is_number,
    items,
    map_of,
    text_of,
    texts_of,
    with_unit,
)
from trusssolve.deck.yaml.forms.vocabulary import UNITS, fold, unit_named
from trusssolve.deck.yaml.tree import Entry, List, Map, Scalar, Value, is_blank
from trusssolve.units import FIELDS, parse_unit

_METRIC, _IMPERIAL = ("N, m", "kN, m", "N, mm"), ("lbf, in", "kip, ft", "kip, in")
_FAMILIES = dict.fromkeys(("imperial", "english", "uscustomary", "customary"), _IMPERIAL)
_FAMILIES["metric"] = _METRIC
_SYSTEM_NAMES = (*_FAMILIES, "si", "us", "units", "and")
_KINDS = {FIELDS[kind]: kind for kind in ("length", "force", "stress", "area", "temperature")}


def plain_units(reading: Reading, block: Value) -> Value:
    if not isinstance(block, Map):
        return _phrase(reading, block)
    record = reading.record(block, UNITS, "units")
    if list(record) == ["system"] and not record.rest:
        return _phrase(reading, record["system"])
    is_system = fold(text_of(record.get("system"))) in _SYSTEM_NAMES
    if is_system and record.keys() >= {"length", "force"}:
        del record["system"]
    for word, usual in (("angle", ("deg", "degree", "degrees")), ("time", ("s", "sec", "seconds"))):
        if fold(text_of(record.get(word))) in usual:
            del record[word]
    for word, value in record.items():
        if unit := unit_named(text_of(value)):
            record[word] = Scalar(unit, value.line)
    _property_units(reading, record)
    record.refuse("system", "angle", "time")
    return record.as_map()


def _property_units(reading: Reading, record: Record) -> None:
    """Units that the documented block has no key for go on the values themselves."""
    if "mass" in record:
        mass = reading.property_units["mass"] = text_of(record.pop("mass"))
        reading.property_units["density"] = f"{mass}/{text_of(record.get('length'))}^3"
    for word in ("E", "density"):
        if word in record:
            reading.property_units[word] = text_of(record.pop(word))
    if "E" in reading.property_units:
        reading.property_units["tangent_modulus"] = reading.property_units["E"]


def in_own_units(reading: Reading, record: Record) -> Record:
    record.update({word: in_own_unit(reading, word, value) for word, value in record.items()})
    return record


def in_own_unit(reading: Reading, word: str, value: Value) -> Value:
    """Put the unit that `units` gives a property after each of its bare numbers."""
    if not (unit := reading.property_units.get(word)) or is_blank(value):
        return value
    if isinstance(value, List):
        return value._replace(items=[in_own_unit(reading, word, it) for it in items(value)])
    if isinstance(value, Map):
        each = (Entry(key, in_own_unit(reading, word, it)) for key, it in entries(value))
        return block_of(each, value.line)
    if is_number(value):
        reading.problems.warn_once(f"a bare {word} is read in {unit}", value.line)
        return with_unit(value, unit) or value
    has_unit = any(map(unit_named, re.findall(r"[^\W\d]+", value.text[:200])))
    has_parameter = reading.parameters & set(re.findall(r"\w+", value.text))
    if not value.text.endswith(f" {unit}") and (has_parameter or not has_unit):
        message = f"{word} has a unit of its own under units; put it after the value instead"
        reading.problems.add(message, value.line)
    return value


def _phrase(reading: Reading, value: Value) -> Value:
    if family := _FAMILIES.get(fold(text_of(value))):
        reading.unclear("units", value, {f"for {way}": f"units: {way}" for way in family})
        reading.problems.raise_any()
    text = " ".join(texts_of(value))
    words = [word for word in re.split(r"[-\s,;_()]+|/(?=\D+$)", text[:200]) if word]
    if words[1:] == ["units"]:
        return _phrase(reading, Scalar(words[0], value.line))
    found: dict[str, Value] = {}
    for word in words:
        if fold(word) not in _SYSTEM_NAMES:
            unit = unit_named(word)
            kind = unit not in ("", "deg", "rad") and _KINDS.get(parse_unit(unit).dimension)
            if not kind or kind in found:
                return value
            found[kind] = Scalar(unit, value.line)
    return map_of(found, value.line) if found.keys() >= {"length", "force"} else value
