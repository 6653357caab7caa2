"""What acts in a case, its answers, and the cases and combinations themselves."""

import re
from collections.abc import Callable
from functools import partial

from trusssolve.deck.yaml.cases import ACTION_KEYS, outside_cases
from trusssolve.deck.yaml.forms.kinds import sort_loads
from trusssolve.deck.yaml.forms.loads import plain_loads, plain_member_load, vectors_by_node
from trusssolve.deck.yaml.forms.reading import Reading, Record, block_of, labelled, split_label
from trusssolve.deck.yaml.forms.supports import plain_supports
from trusssolve.deck.yaml.forms.values import as_list, entries, items, list_of, map_of, text_of
from trusssolve.deck.yaml.forms.vocabulary import (
    ANSWERS,
    CASE,
    COMBINATION,
    COMPONENTS,
    FACTOR,
    LINEAR_STATIC,
    LOAD,
    MEMBER_ANSWER,
    MEMBER_VALUE,
    MOVEMENT,
    NAMED,
    Words,
    fold,
    table,
)
from trusssolve.deck.yaml.tree import Entry, List, Map, Scalar, Value

_TERM = r"([-+]?) ?(?:(\d+(?:\.\d*)?|\.\d+) ?(?:[*×] ?)?)?([^\W\d]\w*) ?"
# What a node, a member or a support may carry in place of a block of its own.
_CARRIED = {
    "loads": ("the load on node", ""),
    "temperature": ("the change of temperature of element", ""),
    "misfit": ("the misfit of element", ""),
    "settlements": ("the movement of node", "hold the node at 0 here, and "),
}


def plain_case(reading: Reading, case: Record) -> None:
    """Rewrite the blocks of a case, or of the top level."""
    sort_loads(reading, case)
    if "loads" in case:
        case["loads"] = plain_loads(reading, case["loads"])
    if "settlements" in case:
        case["settlements"] = _vectors(reading, case["settlements"], MOVEMENT, "the settlement")
    if "supports" in case:
        case["supports"], moved = plain_supports(reading, case["supports"])
        if moved and isinstance(others := case.get("settlements", Map([], 0)), Map):
            case["settlements"] = Map([*others.entries, *moved], moved[0].key.line)
    for word in ("temperature", "misfit", "prestress"):
        if word in case:
            case[word] = _member_values(reading, case[word], MEMBER_VALUE)
    if block := case.get("member_loads"):
        found = labelled(block, MEMBER_VALUE, "element")
        case["member_loads"] = _rewritten(block, found, partial(plain_member_load, reading))
    if isinstance(case.get("answers"), Map):
        case["answers"] = plain_answers(reading, case["answers"])
    if "analysis" in case:
        _analysis(reading, case)


def _rewritten(
    block: Value, found: list[Entry] | None, rewrite: Callable[[Scalar, Value], Value]
) -> Value:
    """The entries found in a block, each rewritten; or else the block, for the readers to judge."""
    if found is None:
        return block
    return block_of((Entry(label, rewrite(label, value)) for label, value in found), block.line)


def _analysis(reading: Reading, case: Record) -> None:
    value = case.pop("analysis")
    record = reading.record(value, table(type="kind analysis_type"), "analysis")
    if not isinstance(value, Map):
        record["type"] = value
    is_linear = "linear" in text_of(record.get("type")).casefold()
    only = "write linear_static, or `analysis: {large_displacement: true}`; for modes, run `modes`"
    reading.drop_kind(record, LINEAR_STATIC, only)
    if is_linear and not record.rest:  # which a case may say against the deck's own analysis
        record["large_displacement"] = Scalar("false", value.line)
    case["analysis"] = record.as_map()


def _vectors(reading: Reading, block: Value, words: Words, what: str) -> Value:
    def vector(node: Scalar, value: Value) -> Value:
        if not isinstance(value, Map):
            return as_list(value)
        record = reading.record(value, words, f"{what} at node {node.text}")
        record.refuse("node")
        return record.as_map()

    return _rewritten(block, vectors_by_node(reading, block, words), vector)


def _member_values(reading: Reading, block: Value, words: Words) -> Value:
    def number(label: Scalar, value: Value) -> Value:
        record = reading.record(value, words, f"element {label.text}")
        return record["value"] if record.keys() == {"value"} and not record.rest else value

    if {words.get(fold(key.text)) for key, _ in entries(block)} == {"element", "value"}:
        block = list_of([block], block.line)  # one record alone
    return _rewritten(block, labelled(block, words, "element"), number)


def plain_answers(reading: Reading, block: Value, *, has_cases: bool = True) -> Value:
    record = reading.record(block, ANSWERS, "answers")
    record.rest = [
        Entry(key, plain_answers(reading, value, has_cases=False))
        if has_cases and any(fold(inner.text) in ANSWERS for inner, _ in entries(value))
        else Entry(key, value)
        for key, value in record.rest
    ]
    for word, value in record.items():
        if word in COMPONENTS:
            record[word] = _vectors(reading, value, COMPONENTS[word], "the answer")
        else:
            record[word] = _member_values(reading, value, MEMBER_ANSWER[word])
    return record.as_map()


def gather_cases(deck: Record) -> None:
    """Sort loads into cases, if each names its own."""
    block = deck.get("loads")
    named = [value for _, value in entries(block)]
    if "combinations" in deck and "cases" not in deck and named and not any(map(_is_load, named)):
        deck["cases"] = deck.pop("loads")  # what is combined can only be cases
    if "cases" in deck or not isinstance(block, List):
        return
    cases: dict[str, list[Value]] = {}
    for item in items(block):
        name, load = split_label(item, LOAD, "case")
        if not text_of(name) or len(entries(item)) < 2:
            return
        cases.setdefault(text_of(name), []).append(load)
    found = [
        Entry(Scalar(name, its[0].line), list_of(its, its[0].line)) for name, its in cases.items()
    ]
    if found:
        deck["cases"] = block_of(found, deck.pop("loads").line)


def _is_load(value: Value) -> bool:
    keys = entries(value)
    return any(fold(key.text) in LOAD for key, _ in keys) or any(map(text_of, items(value)))


def refuse_outside_cases(reading: Reading, deck: Record) -> None:
    """The readers would name our key, which the user may never have written."""
    for word in [word for word in ACTION_KEYS if word in deck]:
        if word in deck.typed:
            reading.problems.add(outside_cases(deck.typed[word].text), deck.pop(word).line)
        elif word in _CARRIED and (found := entries(deck[word])):
            what, first = _CARRIED[word]
            advice = f"{first}give it under `{word}` in each case that has it"
            for (label, line), _ in found:
                reading.problems.add(f"{outside_cases(f'{what} {label}')}; {advice}", line)
            del deck[word]


def plain_cases(reading: Reading, block: Value) -> Value:
    def case(name: Scalar, value: Value) -> Value:
        keys = [key.text for key, _ in entries(value)]
        if isinstance(value, List) or (keys and reading.nodes.issuperset(keys)):
            value = map_of({"loads": value}, value.line)
        if not isinstance(value, Map):
            return value
        record = reading.record(value, CASE, f"case {name.text}")
        plain_case(reading, record)
        return record.as_map()

    return _rewritten(block, labelled(block, NAMED | table(id="case load_case"), "id"), case)


def plain_combinations(reading: Reading, block: Value, cases: set[str]) -> Value:
    def factors(name: Scalar, value: Value) -> Value:
        if cases.isdisjoint(key.text for key, _ in entries(value)):
            record = reading.record(value, COMBINATION, f"combination {name.text}")
            value = record["factors"] if list(record) == ["factors"] and not record.rest else value
        if isinstance(value, List):
            return _member_values(reading, value, FACTOR)
        return _sum(value) if isinstance(value, Scalar) else value

    return _rewritten(block, labelled(block, COMBINATION, "id"), factors)


def _sum(value: Scalar) -> Value:
    """`1.2 dead + 1.6 live`."""
    terms = [re.fullmatch(_TERM, term) for term in re.split(r"(?<=.)(?=[-+])", value.text)]
    if not all(terms):
        return value
    pairs = ((term[3], f"{term[1]}{term[2] or 1}") for term in terms if term)
    line = value.line
    return block_of((Entry(Scalar(case, line), Scalar(size, line)) for case, size in pairs), line)
