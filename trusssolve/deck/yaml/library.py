"""Materials, sections and defaults, and the properties that an element ends up with."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.properties import (
    DIMENSIONS,
    FIELD_OF,
    LAWS,
    LIMITS,
    MATERIAL,
    MISSING,
    ONE_WAY,
    OWN_LIMITS,
    PROPERTY_KEYS,
    SECTION,
    SHAPES,
    YIELDING,
    Given,
    Properties,
    picked,
)
from trusssolve.deck.yaml.shapes import area_and_inertia, is_whole, overlaid
from trusssolve.deck.yaml.tree import Scalar, Value
from trusssolve.model import Array
from trusssolve.support.wording import listed, quoted, way_out

_IN_EA = ("E", "A", *DIMENSIONS)
_SIZES = SECTION.keys() - {"I"}
_WITH_SECTION = {*ONE_WAY, *OWN_LIMITS}
_NO_BAR = {*ONE_WAY, *LIMITS, "section"}  # keys that need not make a bar of a default spring


class _Layer(NamedTuple):
    """What an element, or the defaults, say: by the name of a material or section, and directly."""

    material: Properties | None
    section: Properties | None
    direct: Properties
    section_number: int
    sizes: Properties  # of its section, as the direct keys alter them


class Library:
    """The deck's materials, sections and defaults."""

    def __init__(self, fields: Fields, deck: Mapping[str, Value]) -> None:
        self._named: dict[str, dict[str, Properties]] = {"material": {}, "section": {}}
        self.names: dict[int, str] = {}  # of the materials and sections, numbered from 1
        self._section_numbers: dict[str, int] = {}
        self.bare_areas: set[float] = set()
        self.has_modulus_with_unit = False
        self.curves: list[Array] = []  # the value of a `hardening` is its index here
        self.shapes: dict[tuple[tuple[str, Number], ...], int] = {}  # dimensions, numbered from 1
        self.unused: dict[str, int] = {}  # lines, by "material steel"
        kinds = (
            ("material", MATERIAL | YIELDING, "E"),
            ("section", SECTION | ONE_WAY | LIMITS, "A"),
        )
        for noun, keys, example in kinds:
            form = f"of names to properties, like `main: {{{example}: 200}}`"
            for name, (key, value) in fields.named(deck.get(f"{noun}s"), noun, form).items():
                what = f"{noun} {name}"
                before = len(fields.problems)
                owner = len(self.names) + 1
                properties = self._numbers(
                    fields, fields.keys(value, what, list(keys)), what, owner
                )
                if noun == "section" and len(fields.problems) == before:
                    # Its faults show even if it is unused.
                    area_and_inertia(fields, picked(properties, SECTION), what)
                self._named[noun][name] = properties if len(fields.problems) == before else {}
                self.unused[what] = key.line
                self.names[owner] = name
                if noun == "section":
                    self._section_numbers[name] = owner
        defaults = (
            fields.keys(deck["defaults"], "defaults", PROPERTY_KEYS) if "defaults" in deck else {}
        )
        self._defaults = self._layer(fields, defaults, "defaults")

    def resolve(self, fields: Fields, keys: Mapping[str, Value], what: str) -> Properties:
        """All that an element has. The owners of `section` and `shape` are their numbers."""
        own, usual, shape = self._layer(fields, keys, what), self._defaults, 0
        if "k" in own.direct or ("k" in usual.direct and keys.keys() <= _NO_BAR and not own.sizes):
            found = {"k": (usual.direct | own.direct)["k"]}
        else:
            if own.material is None:
                found = (usual.material or {}) | usual.direct | own.direct
            else:
                found = usual.direct | own.material | own.direct
            found = picked(found, MATERIAL | YIELDING)
            found |= area_and_inertia(fields, section := _section(own.sizes, usual.sizes), what)
            if sizes := tuple((key, section[key].value) for key in DIMENSIONS if key in section):
                shape = self.shapes.setdefault(sizes, len(self.shapes) + 1)
            if "EA" in found:
                _drop_modulus(fields, found, own, what)
        inherited = usual.section
        if inherited and is_whole(inherited) and ("k" in found or is_whole(own.section or {})):
            inherited = None
        for layer in (inherited, usual.direct, own.section, own.direct):
            if layer and not _WITH_SECTION.isdisjoint(layer):
                found |= picked(layer, _WITH_SECTION)
        _check_own_laws(fields, found, own.direct, what)
        found["section"] = Given(math.nan, 0, _unaltered_section(own, usual))
        found["shape"] = Given(math.nan, 0, shape)
        return found

    def section(self, fields: Fields, name: Value, what: str) -> Properties:
        """What the section of that name says; nothing if it is faulty or not there."""
        return self._look_up(fields, {"section": name}, "section", what) or {}

    def _layer(self, fields: Fields, keys: Mapping[str, Value], what: str) -> _Layer:
        if "k" in keys and (idle := [key for key in keys if key not in ("k", *ONE_WAY, *LIMITS)]):
            others = listed(idle)
            message = (
                f"{what} has k, which makes a spring, so {others} would have no effect; remove one"
            )
            fields.problems.add(message, keys["k"].line)
        material = self._look_up(fields, keys, "material", what)
        section = self._look_up(fields, keys, "section", what)
        name = keys.get("section")
        number = self._section_numbers.get(name.text, 0) if isinstance(name, Scalar) else 0
        direct = self._numbers(fields, keys, what)
        sizes = overlaid(picked(section, SECTION) if section else {}, picked(direct, SECTION))
        return _Layer(material, section, direct, number, sizes)

    def _numbers(
        self, fields: Fields, keys: Mapping[str, Value], what: str, owner: int = 0
    ) -> Properties:
        found: Properties = {}
        for key, value in keys.items():
            if key == "EA" and _says_constant(fields, value):
                found[key] = Given(fields.arithmetic.number("1"), value.line, owner, True)
            elif key == "hardening":
                from trusssolve.deck.yaml.hardening import read_curve

                found[key] = Given(len(self.curves), value.line, owner)
                self.curves.append(read_curve(fields, value, f"the hardening of {what}"))
            elif key in LIMITS:
                from trusssolve.deck.yaml.limits import read_own_limits

                limits = read_own_limits(fields, value, what)
                found |= {name: Given(*own, owner) for name, own in limits.items()}
            elif key in ("only", "plastic"):
                from trusssolve.deck.yaml.words import FLAGS, SENSES, read_word

                words = SENSES if key == "only" else FLAGS
                meaning = read_word(fields, value, f"`{key}` of {what}", words)
                found[key] = Given(meaning, value.line, owner)
            elif key in FIELD_OF:
                found[key] = Given(self._number(fields, key, value, what), value.line, owner)
        if "A" in found and fields.is_bare(keys["A"]):
            self.bare_areas.add(found["A"].value)
        if "E" in found and not fields.is_bare(keys["E"]):
            self.has_modulus_with_unit = True
        if "EA" in found and (others := [key for key in found if key in _IN_EA]):
            message = f"{what} has both EA and {listed(others)}; give EA, or else E and A"
            fields.problems.add(message, found["EA"].line)
        elif len(found) > 1 and sum(not shape.isdisjoint(found) for shape in SHAPES) > 1:
            fields.problems.add(
                f"{what} gives its area in two ways; give A, or diameter, or width and height",
                max(found[key].line for key in picked(found, SECTION)),
            )
        return found

    def _number(self, fields: Fields, key: str, value: Value, what: str) -> Number:
        noun = "material" if key in MATERIAL else "section"
        name = value.text if isinstance(value, Scalar) else ""
        if name.isidentifier() and name in self._named[noun] and name not in fields.scope:
            message = f"{key} of {what} is {name}, which is a {noun}; write `{noun}: {name}`"
            fields.problems.add(message, value.line)
            return math.nan
        if key == "alpha":
            return fields.number(value, "expansion", f"alpha of {what}")
        or_zero = key in ("density", *LAWS)
        return fields.positive(value, FIELD_OF[key], f"{key} of {what}", or_zero=or_zero)

    def _look_up(
        self, fields: Fields, keys: Mapping[str, Value], noun: str, what: str
    ) -> Properties | None:
        if noun not in keys:
            return None
        name, known = fields.text(keys[noun], f"the {noun} of {what}"), self._named[noun]
        self.unused.pop(f"{noun} {name}", None)
        if name not in known:
            hint = way_out(name, list(known), f"{noun}s")
            message = f"{what} names {noun} {quoted(name)}, which is not defined{hint}"
            fields.problems.add(message, keys[noun].line)
        return known.get(name, {})


def _says_constant(fields: Fields, value: Value) -> bool:
    word = value.text if isinstance(value, Scalar) else ""
    return word.casefold() == "constant" and word not in fields.scope


def _check_own_laws(fields: Fields, found: Properties, own: Properties, what: str) -> None:
    """An element may opt out of a default law, but not of what it says itself."""
    for key, switch in (("gap", "only"), ("tangent_modulus", "plastic"), ("hardening", "plastic")):
        is_said = key in own and (own[key].value != 0 or key == "hardening")
        if is_said and found.get(switch, MISSING).value == 0:
            message = f"{what} has a {key}, but its `{switch}` turns that off; remove one"
            fields.problems.add(message, own[key].line)


def _drop_modulus(fields: Fields, found: Properties, own: _Layer, what: str) -> None:
    """EA overrides an E from further off. One that is as near, or nearer, would be lost."""
    found.pop("E", None)
    if "EA" in own.direct:
        return
    nearer = own.direct if "EA" in (own.section or {}) else (own.material or {}) | own.direct
    if "E" in nearer:
        message = f"{what} has its own E, but takes EA from elsewhere; give it A too, or its own EA"
        fields.problems.add(message, nearer["E"].line)


def _unaltered_section(own: _Layer, usual: _Layer) -> int:
    """The number of an element's section; 0 if it has none, or gives a dimension of its own."""
    for layer in (own, usual):
        if not _SIZES.isdisjoint(layer.direct):
            return 0
        if layer.section_number:
            return layer.section_number
    return 0


def _section(mine: Properties, default: Properties) -> Properties:
    return mine if is_whole(mine) and is_whole(default) else overlaid(default, mine)
