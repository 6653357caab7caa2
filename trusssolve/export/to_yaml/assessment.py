"""The blocks that results are judged by: `answers`, `limits` and `grading`."""

from collections.abc import Iterable, Mapping

from trusssolve.export.to_yaml.numbers import Numbers
from trusssolve.export.to_yaml.syntax import (
    Block,
    flow_list,
    flow_mapping,
    flow_mapping_if_any,
    scalar,
)
from trusssolve.model import AXES, Answer, Grading, Limits, Model, given, positions
from trusssolve.model.assessment import ELEMENT_LIMITS

_TABLES = {
    "displacement": "displacements",
    "reaction": "reactions",
    "force": "forces",
    "stress": "stresses",
}
_PREFIXES = {"displacement": "u", "reaction": "r"}
_LIMIT_FIELDS = {"displacement": "displacement", **ELEMENT_LIMITS}


def answers_block(answers: Iterable[Answer], numbers: Numbers) -> Block:
    return {
        table: {label: _values(own, numbers) for label, own in by_label.items()}
        for table, by_label in _tabulated(answers).items()
    }


def answers_form(answers: Iterable[Answer], blank: str) -> str:
    """One line of a deck, with `blank` in place of each value."""

    def blanks(own: list[Answer]) -> str:
        values = dict.fromkeys(map(_component, own), blank)
        return values.get("") or flow_mapping(values)

    tables = {
        table: flow_mapping({label: blanks(own) for label, own in by_label.items()})
        for table, by_label in _tabulated(answers).items()
    }
    return f"answers: {flow_mapping(tables)}"


def limits_entry(limits: Limits, numbers: Numbers) -> str:
    chosen = {
        key: numbers.one(value, _LIMIT_FIELDS[key])
        for key, value in limits._asdict().items()
        if key in _LIMIT_FIELDS and value != getattr(Limits(), key)
    }
    if by_axis := {
        axis: own for axis, own in zip(AXES, limits.displacement_by_axis, strict=False) if own
    }:
        texts = {axis: numbers.one(own, "displacement") for axis, own in by_axis.items()}
        chosen["displacement"] = flow_mapping(texts)
    return flow_mapping_if_any(chosen)


def own_limits_column(model: Model, numbers: Numbers) -> list[str]:
    """What each element says of its own limits."""
    stated: dict[int, dict[str, str]] = {}
    for key, values in model.own_limits.items():
        texts = numbers.each(values[given(values)], ELEMENT_LIMITS[key])
        for element, text in zip(positions(given(values)), texts, strict=True):
            stated.setdefault(element, {})[key] = text
    column = [""] * len(model.elements)
    for element, own in stated.items():
        column[element] = f"limits: {flow_mapping(own)}"
    return column


def grading_block(grading: Grading, numbers: Numbers) -> Block:
    required = _tabulated(grading.required)
    block: Block = {
        "points": numbers.one(grading.points) if grading.points != Grading().points else "",
        "weights": _by_item(grading.weights, numbers),
        "tolerance": _by_item(grading.tolerances, numbers),
        "require": {table: _required(by_label) for table, by_label in required.items()},
    }
    return block if any(block.values()) else {}


def _tabulated(answers: Iterable[Answer]) -> dict[str, dict[str, list[Answer]]]:
    """By the deck's name for their table, then by label."""
    tables: dict[str, dict[str, list[Answer]]] = {}
    for answer in answers:
        tables.setdefault(_TABLES[answer.quantity], {}).setdefault(answer.label, []).append(answer)
    return tables


def _component(answer: Answer) -> str:
    """Like `uy`; blank for a force or stress."""
    return "" if answer.axis is None else _PREFIXES[answer.quantity] + AXES[answer.axis]


def _values(answers: list[Answer], numbers: Numbers) -> str:
    values = {_component(answer): numbers.one(answer.value, answer.field) for answer in answers}
    return values.get("") or flow_mapping(values)


def _required(by_label: Mapping[str, list[Answer]]) -> str:
    components = {label: list(map(_component, own)) for label, own in by_label.items()}
    if not any(map(any, components.values())):
        return flow_list(map(scalar, by_label))
    return flow_mapping({label: flow_list(names) for label, names in components.items()})


def _by_item(values: Mapping[str, float], numbers: Numbers) -> str:
    texts = {item: numbers.one(value) for item, value in values.items()}
    return flow_mapping_if_any(texts)
