"""Units as a phrase such as `kN, m`, or under other keys."""

import re

from trusssolve.deck.yaml.forms.reading import Reading, Record
from trusssolve.deck.yaml.forms.values import map_of, text_of, texts_of
from trusssolve.deck.yaml.forms.vocabulary import UNITS, fold, unit_named
from trusssolve.deck.yaml.tree import Map, Scalar, Value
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
        mass = text_of(record.pop("mass"))
        reading.property_units["density"] = f"{mass}/{text_of(record.get('length'))}^3"
    for word in ("E", "density"):
        if word in record:
            reading.property_units[word] = text_of(record.pop(word))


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
