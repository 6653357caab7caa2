"""A property given for each member in turn, as `A: [5, 8, 5]` or `areas: {AB: 5, BC: 8}`."""

from trusssolve.deck.yaml.forms.reading import Reading, block_of
from trusssolve.deck.yaml.forms.values import entries, items, map_of
from trusssolve.deck.yaml.tree import Entry, List, Map, Scalar, Value
from trusssolve.support.wording import counted


def with_columns(reading: Reading, block: Value) -> Value:
    """The members, each with its own value of such properties."""
    if not reading.columns or isinstance(block, Scalar):
        return block
    if isinstance(block, List):
        numbered = enumerate(items(block), 1)
        members = [Entry(Scalar(str(number), it.line), it) for number, it in numbered]
    else:
        members = entries(block)
    for word, column in reading.columns.items():
        values = _by_label(reading, word, column, [label.text for label, _ in members])
        members = [
            Entry(label, _with(member, word, values.get(label.text))) for label, member in members
        ]
    return block_of(members, block.line)


def _by_label(reading: Reading, word: str, column: Value, labels: list[str]) -> dict[str, Value]:
    if isinstance(column, List):
        if len(values := items(column)) != len(labels):
            has = f"{counted(len(values), 'value')} for {counted(len(labels), 'element')}"
            reading.problems.add(f"{word} has {has}; give one, or one for each", column.line)
        return dict(zip(labels, values, strict=False))
    found: dict[str, Value] = {}
    known = set(labels)
    for key, value in entries(column):
        if key.text not in known or key.text in found:
            message = f"{word} must be one value, or name each element once"
            reading.problems.add(f"{message}, but has {key.text[:60]}", key.line)
        found[key.text] = value
    return found


def _with(member: Value, word: str, value: Value | None) -> Value:
    if value is None:
        return member
    if isinstance(member, Map):
        return map_of({word: value}, member.line, entries(member))
    return map_of({word: value, "nodes": member}, member.line)
