"""The units that two decks may be in, when one or both name none."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from trusssolve.model import Model
from trusssolve.units import Units, parse_unit

USUAL = [
    ("m", "N"),
    ("mm", "N"),
    ("in", "lbf"),
    ("m", "kN"),
    ("ft", "lbf"),
    ("in", "kip"),
    ("mm", "kN"),
    ("ft", "kip"),
    ("cm", "N"),
]


class Conversion(NamedTuple):
    """The student's units of length and force, measured in the key's."""

    length: float
    force: float
    assumed: str  # what had to be supposed, if anything
    meant: str = ""  # the units of the deck's numbers, if it names others


def conversions(key: Model, student: Model) -> list[Conversion]:
    """The likeliest first."""
    if not key.source.assumed_units and not student.source.assumed_units:
        return list(_conversions(key.units, student.units))
    return [
        conversion._replace(assumed="; ".join(filter(None, (theirs, ours, conversion.assumed))))
        for key_units, ours in _readings(key, student.units, "the key")
        for student_units, theirs in _readings(student, key_units, "the deck")
        for conversion in _conversions(key_units, student_units)
    ]


def misnamed(key: Model, student: Model) -> list[Conversion]:
    """The usual units that a deck's numbers may be in, though it names others."""
    if not key.units or not student.units:
        return []
    return [
        _between(own, key.units[:2], "")._replace(meant=" and ".join(own))
        for own in USUAL
        if own != student.units[:2]
    ]


def _readings(model: Model, other: Units, who: str) -> Iterator[tuple[Units, str]]:
    """Its units; or, where one is only a label, each usual one in its place, the other's first."""
    if not model.source.assumed_units:
        yield model.units, ""
    for field in model.source.assumed_units:
        systems = [other or model.units, *(Units(*pair) for pair in USUAL)]
        for unit in dict.fromkeys(system.name(field) for system in systems):
            units = model.units._replace(**{field: unit})
            yield units, f"{who} names no unit of {field}; it was read in {unit}"


@cache
def _conversions(key: Units, student: Units) -> list[Conversion]:
    if not key and not student:
        pairs = [(theirs, ours) for theirs, ours in product(USUAL[:4], repeat=2) if theirs != ours]
        return [
            Conversion(1.0, 1.0, ""),
            *(
                _between(*pair, f"read in {_named(pair[0])}, and the key in {_named(pair[1])}")
                for pair in pairs
            ),
        ]
    if key and student:
        return [_between(student[:2], key[:2], "")]
    if key:
        return [
            _between(own, key[:2], f"the deck names no units; it fits {_named(own)}")
            for own in dict.fromkeys([key[:2], *USUAL])
        ]
    return [
        _between(student[:2], own, f"the key names no units; it was read in {_named(own)}")
        for own in dict.fromkeys([student[:2], *USUAL])
    ]


@cache
def _between(student: tuple[str, ...], key: tuple[str, ...], assumed: str) -> Conversion:
    length, force = (
        float(parse_unit(a).size / parse_unit(b).size) for a, b in zip(student, key, strict=True)
    )
    return Conversion(length, force, assumed)


def _named(system: tuple[str, ...]) -> str:
    return ", ".join(Units.of(*system)[:3])
