"""Heat, misfits and settlements that stand among the loads, and loads grouped by kind."""

from collections import defaultdict

from trusssolve.deck.yaml.forms.reading import Reading, Record, split_label
from trusssolve.deck.yaml.forms.values import entries, items, list_of, text_of
from trusssolve.deck.yaml.forms.vocabulary import ELEMENT, LOAD, LOAD_KINDS, SKIPPED, fold, look_up
from trusssolve.deck.yaml.tree import Entry, List, Map, Scalar, Value, is_blank


def sort_loads(reading: Reading, case: Record) -> None:
    """Move each kind that `loads` has to its own block."""
    block = case.get("loads")
    if isinstance(block, List):
        groups = _by_type(block)
    elif isinstance(block, Map):
        groups = _by_key(reading, block)
    else:
        return
    if groups:
        del case["loads"]
    for word, value in groups:
        if word in case and not is_blank(case[word]):
            message = f"{word} is given in two places; put it all in one"
            reading.problems.add(message, value.line)
        case[word] = value


def _by_key(reading: Reading, block: Map) -> list[tuple[str, Value]]:
    """`{nodal: ..., thermal: ...}`, perhaps beside loads at nodes."""
    groups, others = [], []
    for part in block.entries:
        if isinstance(part, Entry) and (word := _kind(reading, *part)):
            groups.append((word, part.value))
        else:
            others.append(part)
    return groups + [("loads", Map(others, block.line))] * bool(groups and others)


def _kind(reading: Reading, key: Scalar, value: Value) -> str:
    """The block that a key names. The `force: [3, -4]` or `joint: C` of one load names none."""
    word = "" if key.text in reading.nodes else LOAD_KINDS.get(fold(key.text), "")
    if isinstance(value, Map):
        is_vector = all(LOAD.get(fold(it.text)) in ("fx", "fy", "fz") for it, _ in entries(value))
    else:
        is_vector = any(map(text_of, items(value)))
    return word if word == "gravity" or (word != SKIPPED and not is_vector) else ""


def _by_type(block: List) -> list[tuple[str, Value]]:
    """Records such as `{type: thermal, member: AB, delta_T: 30}`."""
    groups: dict[str, list[Value]] = defaultdict(list)
    for item in items(block):
        kind, rest = split_label(item, LOAD, "type") if entries(item)[1:] else (None, item)
        word = LOAD_KINDS.get(fold(text_of(kind)), "")
        if word in ("temperature", "misfit", "settlements"):
            groups[word].append(rest)
        else:
            said = {look_up(key.text, ELEMENT)[0] for key, _ in entries(item)}
            groups[min(said & {"temperature", "misfit"}, default="loads")].append(item)
    if groups.keys() <= {"loads"}:
        return []
    return [(word, list_of(its, its[0].line)) for word, its in groups.items()]
