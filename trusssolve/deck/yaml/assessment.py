"""The blocks that results are judged by: `answers` and `grading`."""

import re
from collections.abc import Iterator, Mapping

from trusssolve.deck.yaml.elements import Elements
from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.tree import Entry, Map, Scalar, Value
from trusssolve.model import AXES, GRADED_ITEMS, Answer, Grading

_QUANTITIES = {
    "displacements": "displacement",
    "reactions": "reaction",
    "forces": "force",
    "stresses": "stress",
}
_PREFIXES = {"displacement": "u", "reaction": "r"}


def read_answers(
    fields: Fields, block: Value, nodes: Labels, elements: Elements, dimension: int
) -> tuple[Answer, ...]:
    answers: list[Answer] = []
    for key, table in fields.keys(block, "answers", list(_QUANTITIES)).items():
        quantity = _QUANTITIES[key]
        labels = nodes if quantity in _PREFIXES else elements.labels
        seen: set[str] = set()
        for label, value in fields.entries(
            table, f"the {key} under answers", "of labels to values"
        ):
            what = f"the answer for the {quantity} of {labels.noun} {label.text}"
            index = labels.find(label, "an answer", fields.problems)
            own = labels.labels[index] if index >= 0 else label.text
            if own in seen:
                fields.problems.add(f"{what} is given twice; keep one", label.line)
            seen.add(own)
            blank = Answer(quantity, own, None, 0.0, label.line)
            is_times_ea = quantity == "displacement" and elements.has_constant_ea
            field = "moment" if is_times_ea else blank.field
            found = list(_components(fields, blank, value, field, what, dimension))
            answers += [answer for answer in found if index >= 0 and answer.value == answer.value]
    return tuple(answers)


def _components(
    fields: Fields, blank: Answer, value: Value, field: str, what: str, dimension: int
) -> Iterator[Answer]:
    if blank.quantity not in _PREFIXES:
        yield blank._replace(value=fields.number(_signed(value), field, what))
    elif isinstance(value, Map):
        names = _component_names(blank.quantity, dimension)
        for name, item in fields.keys(value, what, names).items():
            number = fields.number(item, field, f"{name} of {what}")
            yield blank._replace(axis=names.index(name), value=number, line=item.line)
    else:
        for axis, number in enumerate(fields.vector(value, field, what, [dimension])):
            yield blank._replace(axis=axis, value=number)


def _signed(value: Value) -> Value:
    """`8 T` and `10 kN (C)`, as textbooks write tension and compression."""
    if isinstance(value, Scalar) and (
        found := re.fullmatch(r"([\d.].*?\w|\d) +\(?([TC])\)?", value.text)
    ):
        return value._replace(text=found[1] if found[2] == "T" else f"-({found[1]})")
    return value


def _component_names(quantity: str, dimension: int) -> list[str]:
    return [_PREFIXES[quantity] + axis for axis in AXES[:dimension]]


def read_grading(
    fields: Fields, deck: Mapping[str, Value], nodes: Labels, elements: Labels, dimension: int
) -> Grading:
    keys = fields.keys(
        deck["grading"], "grading", ("points", "weights", "tolerance", "require", "vary")
    )
    grading = Grading()
    if "points" in keys:
        grading = grading._replace(points=fields.positive(keys["points"], "number", "points"))
    if "weights" in keys:
        weights = {
            item: fields.positive(value, "number", f"the weight of {item}", or_zero=True)
            for item, value in fields.keys(keys["weights"], "weights", GRADED_ITEMS).items()
        }
        grading = grading._replace(weights=weights)
    if "tolerance" in keys:
        value = keys["tolerance"]
        by_item = (
            fields.keys(value, "tolerance", GRADED_ITEMS)
            if isinstance(value, Map)
            else {"answers": value}
        )
        grading = grading._replace(
            tolerances={item: _tolerance(fields, by_item[item]) for item in by_item}
        )
    if "require" in keys:
        required = _required(fields, keys["require"], nodes, elements, dimension)
        grading = grading._replace(required=tuple(required))
    if "vary" in keys:
        from trusssolve.deck.yaml.vary import read_vary

        grading = grading._replace(vary=read_vary(fields, keys["vary"], deck.get("parameters")))
    return grading


def _tolerance(fields: Fields, value: Value) -> float:
    if isinstance(value, Scalar) and value.text.endswith("%"):
        value = value._replace(text=f"({value.text[:-1]})/100")
    tolerance = fields.arithmetic.approximate(fields.positive(value, "number", "the tolerance"))
    if tolerance >= 1:
        fields.problems.add("the tolerance is 100 % or more; write 2 % as 0.02 or 2%", value.line)
    return tolerance


def _required(
    fields: Fields, block: Value, nodes: Labels, elements: Labels, dimension: int
) -> Iterator[Answer]:
    """`forces: [5]`, `reactions: [1]` for every component, or `displacements: {5: [uy]}`."""
    for key, table in fields.keys(block, "require", list(_QUANTITIES)).items():
        quantity = _QUANTITIES[key]
        names = _component_names(quantity, dimension) if quantity in _PREFIXES else []
        if (whole := _words(table)) is not None:
            entries = [Entry(label, Scalar("", label.line)) for label in whole]
        else:
            entries = list(fields.entries(table, f"the {key} under require", "or a list of labels"))
        for label, value in entries:
            labels = nodes if names else elements
            if (index := labels.find(label, "require")) < 0:
                continue
            asked = [word.text.casefold() for word in _words(value) or () if word.text] or names
            if _words(value) is None or not set(asked) <= set(names):
                message = f"require lists {key} like [5]" + (
                    f" or {{5: [{names[-1]}]}}" if names else ""
                )
                fields.problems.add(message, label.line)
                continue
            for axis in map(names.index, asked) if names else [None]:
                yield Answer(quantity, labels.labels[index], axis, 0.0, label.line)


def _words(value: Value) -> list[Scalar] | None:
    return [value] if isinstance(value, Scalar) else scalar_items(value)
