"""Restore the heading of a block, where it is missing or is no word of ours, from its entries."""

import re
from collections.abc import Iterator, Sequence

from trusssolve.deck.yaml.forms.vocabulary import DECK, look_up
from trusssolve.deck.yaml.properties import MATERIAL, PROPERTY_KEYS, SECTION
from trusssolve.grading.reading.causes import uses_of
from trusssolve.grading.reading.draft import RETYPED, Edit, Outcome
from trusssolve.grading.reading.outline import (
    after,
    before,
    block,
    heading,
    indent,
    item_of,
    top_key,
)

_NAME = r"[\w .'\"-]+"
_ENTRIES = {  # how the first entry of each block begins
    "units": r"(length|force):",
    "materials": rf"{_NAME}:\s*\{{?\s*({'|'.join(MATERIAL)}):",
    "sections": rf"{_NAME}:\s*\{{?\s*({'|'.join(SECTION)}): *[^\s\[]",
    "supports": rf"{_NAME}: *\{{?(pin|roller|fixed)",
    "nodes": rf"{_NAME}: *\[",
    "elements": rf"({_NAME}:|-) *(\[\w+, *\w+\]|\{{nodes:)",
    "loads": rf"{_NAME}: *(\[|\{{(f[xyz]|magnitude):)",
    "cases": rf"{_NAME}:\s*\{{?(loads|gravity|temperature|settlements|prestress|misfit):",
    "answers": r"(forces|stresses|reactions|displacements):",
    "combinations": rf"{_NAME}: *\{{\w+: *[\d.]+[,}}]",
    "moving_load": r"(path|axles):",
    "grading": r"(points|require|weights|tolerance):",
    "parameters": r"\w+: *[^\s\[{]",
    "defaults": rf"({'|'.join(PROPERTY_KEYS)}): *[^\s\[]",
}
_DEFINITIONS = ("parameters", "materials", "sections")


def restored(lines: Sequence[str], now: Outcome) -> Iterator[Edit]:
    """At the line of the first problem."""
    message, _, line = now.problems[0]
    if "the deck has no elements" in message:
        line = _first_bar(lines)
    elif "is given in two places" in message:  # `forces`, out of `answers`, are loads
        rows = (at for at, it in enumerate(lines, 1) if re.match(f" +{_ENTRIES['answers']}", it))
        line = next(rows, None)
    if not line or line > len(lines):
        return
    at, text = line - 1, lines[line - 1]
    if "the deck has an unknown key" in message and "did you mean" not in message and top_key(text):
        value = text.partition(":")[2]
        first = value.partition("#")[0].strip().removeprefix("{") or _entry(lines, at + 1)
        for key in _fitting(lines, first, now):
            yield Edit({at: f"{key}:{value}"})
    elif _may_start_a_block(lines, at, now):
        for key in _fitting(lines, _entry(lines, at), now):
            said, item = f"the heading `{key}:` was supplied", item_of([f"{key}:"], 0, is_inp=False)
            above = max(0, at - 1)
            edit = {above: f"{lines[above]}\n{key}:" if at else f"{key}:\n{text}"}
            yield Edit(edit, RETYPED, item, said, (at,))


def _first_bar(lines: Sequence[str]) -> int | None:
    """Without its heading, `tie: [1, 2]` is read as one more node."""
    head = heading(lines, "nodes")
    labels, first = set[str](), None
    for at in [] if head is None else block(lines, head, is_inp=False)[1:]:
        label, *ends = re.findall(r"[\w.-]+", lines[at].partition("#")[0]) or [""]
        first = (first or at + 1) if len(set(ends) & labels) == len(ends) == 2 else None
        labels.add(label)
    return first


def _may_start_a_block(lines: Sequence[str], at: int, now: Outcome) -> bool:
    above = next((lines[row] for row in before(lines, at)), "")
    is_ours = look_up(lines[at].strip().partition(":")[0], DECK)[0] in _ENTRIES
    is_ours &= not re.match(_ENTRIES["answers"], lines[at].strip())
    return bool(indent(lines[at])) and not is_ours and not above.rstrip().endswith(":")


def _entry(lines: Sequence[str], start: int) -> str:
    rows = zip(after(lines, start - 1), range(2), strict=False)
    return " ".join(lines[row].partition("#")[0].strip() for row, _ in rows)


def _fitting(lines: Sequence[str], entry: str, now: Outcome) -> Iterator[str]:
    """Anything would pass for a definition, so that must be one which the deck lacks."""
    name = entry.partition(":")[0].strip()
    said = " ".join(problem.message for problem in now.problems)
    lacking = re.search(rf"\b{re.escape(name)}'?,? (which )?is not defined", said)
    for key, start in _ENTRIES.items():
        if re.match(start, entry[:200]) and heading(lines, key) is None:
            is_wanted = lacking if now.is_parsed and key == "parameters" else uses_of(lines, name)
            if key not in _DEFINITIONS or is_wanted:
                yield key
