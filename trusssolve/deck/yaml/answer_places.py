"""Find answers that stand elsewhere than in the case that they are for."""

from collections.abc import Mapping

from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.cases import outside_cases
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.forms.values import entries
from trusssolve.deck.yaml.forms.vocabulary import ANSWERS, DECK, fold, look_up, table
from trusssolve.deck.yaml.parse import entries_of
from trusssolve.deck.yaml.tree import Entry, Map, Scalar, Value, is_blank
from trusssolve.support.wording import listed

HEADINGS = table(answers="answer results result solution solutions hand_results my_answers")


def answers_by_case(fields: Fields, block: Value, cases: list[str]) -> Mapping[str, Value]:
    """`{wind: {forces: ...}}` and `{forces: {wind: ...}}` name their cases; one case needs none."""
    if not isinstance(block, Map):
        return {cases[0]: block}
    names = {name.casefold(): name for name in cases} | {name: name for name in cases}

    def case_of(entry: Entry) -> str | None:
        text = entry.key.text
        name = names.get(text) or names.get(text.casefold())
        return name if isinstance(entry.value, Map) else None

    found: dict[str, Map] = {}

    def add(case: str, *entries: Entry) -> None:
        found.setdefault(case, Map([], block.line)).entries.extend(entries)

    for entry in entries_of(block):
        inner = entries_of(entry.value) if isinstance(entry.value, Map) else []
        if case := case_of(entry):
            add(case, *inner)
        elif len(cases) == 1:
            add(cases[0], entry)
        elif inner and all(map(case_of, inner)):
            for own in inner:
                add(case_of(own) or "", Entry(entry.key, own.value))
        else:
            fields.problems.add(outside_cases("answers"), entry.key.line)
    return found


def with_answers_gathered(deck: Map, problems: Problems) -> Map:
    """Move a student's results under `answers`, from beside it or from under another heading."""
    blocks = {look_up(key.text, DECK)[0]: value for key, value in entries(deck)}
    has_loads = sum(look_up(key.text, DECK)[0] in ("loads", "cases") for key, _ in entries(deck))
    supported = {key.text for key, _ in entries(blocks.get("supports"))}

    def is_result(key: Scalar, value: Value) -> bool:
        """`forces` may be the loads, `reactions` the supports, and `displacements` theirs."""
        labels = {label.text for label, _ in entries(value)}
        return bool(labels) and {
            "forces": fold(key.text) != "forces" or has_loads > 1,
            "reactions": "supports" in blocks,
            "displacements": bool(supported) and not labels <= supported,
            "stresses": True,
        }.get(ANSWERS.get(fold(key.text), ""), False)

    kept, found, moved = [], [], []
    for key, value in entries(deck):
        if fold(key.text) in HEADINGS and (entries(value) or is_blank(value)):
            found += entries(value)
            moved += [key] * (fold(key.text) != "answers")
        elif is_result(key, value):
            found.append(Entry(key, value))
            moved.append(key)
        else:
            kept.append(Entry(key, value))
    if not moved:
        return deck
    problems.warn(f"read as answers: {listed([key.text for key in moved])}", moved[0].line)
    answers = Entry(moved[0]._replace(text="answers"), Map([*found], moved[0].line))
    return Map([*kept, answers], deck.line)
