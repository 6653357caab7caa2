"""The `grading` block of an answer key."""

from collections.abc import Iterator, Mapping

from trusssolve.deck.yaml.fields import Fields, scalar_items, without_percent
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.tree import Entry, Map, Scalar, Value
from trusssolve.model import AXES, GRADED_ITEMS, Answer, Grading

QUANTITIES = {
    "displacements": "displacement",
    "reactions": "reaction",
    "forces": "force",
    "stresses": "stress",
}
_PREFIXES = {"displacement": "u", "reaction": "r"}


def component_names(quantity: str, dimension: int) -> list[str]:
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
    value = without_percent(value)
    tolerance = fields.arithmetic.approximate(fields.positive(value, "number", "the tolerance"))
    if tolerance >= 1:
        fields.problems.add("the tolerance is 100 % or more; write 2 % as 0.02 or 2%", value.line)
    return tolerance


def _required(
    fields: Fields, block: Value, nodes: Labels, elements: Labels, dimension: int
) -> Iterator[Answer]:
    """`forces: [5]`, `reactions: [1]` for every component, or `displacements: {5: [uy]}`."""
    for key, table in fields.keys(block, "require", list(QUANTITIES)).items():
        quantity = QUANTITIES[key]
        names = component_names(quantity, dimension) if quantity in _PREFIXES else []
        if (whole := _words(table)) is not None:
            entries = [Entry(label, Scalar("", label.line)) for label in whole]
        else:
            entries = fields.entries(table, f"the {key} under require", "or a list of labels")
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
