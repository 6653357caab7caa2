"""Where in a deck's own text each new size goes, and how it is written."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import isnan, nan

from yaml import MappingNode, Node, ScalarNode, SequenceNode

from trusssolve.analyses.sizing.groups import Groups, dimensions, with_areas
from trusssolve.deck.yaml.forms import vocabulary
from trusssolve.deck.yaml.properties import SECTION
from trusssolve.export import short_number
from trusssolve.export.sized.editing import Editor
from trusssolve.export.to_yaml.syntax import flow_list, flow_mapping, scalar
from trusssolve.model import Array, Model, labels_at
from trusssolve.model.assessment import Section
from trusssolve.typeset.numbers import rounded_up
from trusssolve.units import FIELDS, UnitError, parse_unit, section_unit

_NUMBER_AND_UNIT = re.compile(r"[\d.]+(?:[eE][-+]?\d+)? *([^\W\d]+(?:\^\d)?)").fullmatch


class DeckText:
    """The parts of a model's deck that sizing may change."""

    def __init__(self, text: str, model: Model, groups: Groups) -> None:
        self._model, self._groups = model, groups
        self._editor = editor = Editor(text, _meaning)
        self._top = editor.entries(editor.root).get("wrapper", editor.root)
        self._sections = self._named("sections")
        block = editor.entries(self._top)["elements"]
        self._is_list = isinstance(block, SequenceNode)
        self._elements = block.value if self._is_list else list(self._named("elements").values())

    def put_areas(self, areas: Array, digits: int) -> None:
        model, groups = self._model, self._groups
        inertias = with_areas(model, groups, areas).inertia
        shapes = dimensions(model, groups, areas)
        for group, members in enumerate(groups.members()):
            sizes = shapes[group] or {"A": areas[group]}
            if not groups.is_section[group]:
                (own,) = members
                self._update(own, self._texts(self._elements[own], sizes, inertias[own], digits))
                continue
            node, shared = self._sections[groups.names[group]], nan
            for own in members:
                if "I" in self._editor.entries(element := self._elements[own]):
                    self._editor.update(element, self._texts(element, {}, inertias[own], digits))
                else:
                    shared = inertias[own]
            self._editor.update(node, self._texts(node, sizes, shared, digits))

    def put_choices(self, chosen: Sequence[Section]) -> None:
        """A section takes its choice's size, and so stays a group, unless it is a choice itself."""
        editor, groups = self._editor, self._groups
        choices = {own.name for own in self._model.sizing.choices}
        for group, members in enumerate(groups.members()):
            name, choice = groups.names[group], chosen[group].name
            if groups.is_section[group] and name not in choices:
                editor.update(self._sections[name], self._typed(self._sections[choice]), SECTION)
            else:
                for element in members:
                    self._update(element, {"section": scalar(choice)})

    def drop_answers(self) -> None:
        for node in [self._top, *self._named("cases").values()]:
            if "answers" in self._editor.entries(node):
                self._editor.update(node, {}, ["answers"])

    def finished(self) -> str:
        """With the values of any parameters that were set."""
        for name, value in self._model.source.settings.items():
            self._editor.replace(self._named("parameters")[name], scalar(value))
        return self._editor.result()

    def _named(self, block: str) -> dict[str, Node]:
        return self._editor.entries(self._editor.entries(self._top).get(block), are_names=True)

    def _typed(self, node: Node) -> dict[str, str]:
        return {key: self._editor.typed(own) for key, own in self._editor.entries(node).items()}

    def _texts(
        self, node: Node, sizes: Mapping[str, float], inertia: float, digits: int
    ) -> dict[str, str]:
        """With I, unless that follows from the shape."""
        old = self._typed(node)
        if not isnan(inertia) and ("A" in sizes or "I" in old):
            sizes = {**sizes, "I": inertia}
        return {
            key: _written(self._model, size, SECTION[key], old.get(key, ""), digits)
            for key, size in sizes.items()
        }

    def _update(self, element: int, values: Mapping[str, str]) -> None:
        model, node = self._model, self._elements[element]
        if isinstance(node, MappingNode):
            self._editor.update(node, values, SECTION)
            return
        is_named = self._is_list and isinstance(node, ScalarNode)  # like AB
        label = {"id": scalar(model.elements[element])} if is_named else {}
        ends = flow_list(map(scalar, labels_at(model.nodes, model.connectivity[element])))
        self._editor.replace(node, flow_mapping({**label, "nodes": ends, **values}))


def _meaning(key: str) -> str:
    word = vocabulary.fold(key)
    return vocabulary.PROPERTIES.get(word) or vocabulary.DECK.get(word, key)


def _written(model: Model, size: float, field: str, old: str, digits: int) -> str:
    """Rounded up, in the unit that the old value had, or else in one that suits a section."""
    unit = section_unit(model.units, field)
    if unit and (typed := _NUMBER_AND_UNIT(old)):
        with suppress(UnitError):
            unit = typed[1] if parse_unit(typed[1]).dimension == FIELDS[field] else unit
    number = size / float(model.units.size_of(unit)) if unit else size
    return f"{short_number(rounded_up(number, digits))} {unit}".rstrip()
