"""Mend once, at its cause, a fault that makes many lines unreadable.

A parameter, material or section that is not defined is given a definition, and the lines that use
it stay as they were typed.
"""

import re
from collections.abc import Iterator, Sequence

from trusssolve.errors import Problem
from trusssolve.grading.reading.draft import GUESSED, LEFT_OUT, Edit
from trusssolve.grading.reading.omissions import set_for_section, supplied
from trusssolve.grading.reading.outline import (
    SHARED,
    block,
    has_content,
    heading,
    indent,
    is_keyword,
    item_of,
    top_key,
)
from trusssolve.grading.reading.stand_ins import ANY, UNDEFINED

_NAMED = r"\b(material|section|element set|node set) '([^']+)'(?:, which)? is (?:not defined|empty)"
_PARAMETER = r"parameter (\w+) is not defined|'?<?(\w+)>?'? is not a parameter"
_LACKED = r"has no \*ELASTIC|there is no \*(SOLID SECTION|SPRING|MASS)"
_DEFINITIONS = {
    "material": r"(?i)(^\*MATERIAL *, *NAME *= *)([^,\s]+)",
    "element set": r"(?i)(^\*EL(?:SET|EMENT)\b.*?\bELSET *= *)([^,\s]+)",
    "node set": r"(?i)(^\*N(?:SET|ODE) *,.*?\bNSET *= *)([^,\s]+)",
}
_NEEDED = {"gravity needs the density and A": ["A"], "needs the stiffness": ["A", "E", "E A"]}


def at_the_cause(lines: Sequence[str], problems: Sequence[Problem], is_inp: bool) -> Iterator[Edit]:
    """For the first problem. The first edit that gets past it is the one to take."""
    message, _, line = problems[0]
    if not line or line > len(lines):
        return
    if named := re.search(_NAMED, message):
        yield from _renamed(lines, *named.groups(), is_inp=is_inp)
        if is_inp:
            yield from set_for_section(lines, problems[0])
            yield from supplied(lines, problems[0])
        elif (head := heading(lines, "sizing")) and line - 1 in (
            rows := block(lines, head, is_inp)
        ):
            yield Edit(dict.fromkeys(rows, ""), LEFT_OUT)  # which no mark depends on
        else:
            edit = _with_entry(lines, f"{named[1]}s", f"'{named[2]}': {{}}")
            yield Edit(edit, LEFT_OUT, "properties", "it was taken to give nothing", (line - 1,))
    elif found := re.search(_PARAMETER, message):
        yield from _parameter(lines, found[1] or found[2], problems, is_inp)
    elif is_inp:
        yield from supplied(lines, problems[0]) if re.search(_LACKED, message) else ()
    else:
        yield from _without_value(lines, line - 1, message)
        yield from _properties(lines, line - 1, message)


def uses_of(lines: Sequence[str], name: str) -> list[int]:
    """A line for each time that a name stands as a value."""
    word = re.compile(rf"(?<![\w.]){re.escape(name)}(?!\w|['\"]?\s*[:=])")
    return [
        at
        for at, line in enumerate(lines)
        if name in line and has_content(line) and not line.startswith("title")
        for _ in word.findall(line.partition("#")[0])
    ]


def _parameter(
    lines: Sequence[str], name: str, problems: Sequence[Problem], is_inp: bool
) -> Iterator[Edit]:
    """A name that comes once, in a deck that lacks no other, is a slip in that one value."""
    uses = uses_of(lines, name)
    undefined = {it for problem in problems for it in re.findall(UNDEFINED, problem.message)}
    if len(uses) < 2 and len(undefined) < 2:
        return
    if len(uses) < 2 and "did you mean" in problems[0].message:
        return
    value = _stand_in(lines)
    if is_inp:
        first = next(at for at, line in enumerate(lines) if is_keyword(line) and has_content(line))
        edit = {first: f"*PARAMETER\n{name} = {value}\n{lines[first]}"}
    else:
        edit = _with_entry(lines, "parameters", f"{name}: {value}")
    yield _standing_in(edit, lines, name, value, [(problems[0].line or 1) - 1, *uses], is_inp)


def _without_value(lines: Sequence[str], at: int, message: str) -> Iterator[Edit]:
    if blank := re.match(r"parameter (\w+) is '':", message):
        name, value = blank[1], _stand_in(lines)
        text = re.sub(rf"\b{name} *:? *(?=[,}}#]|\s*$)", f"{name}: {value} ", lines[at], count=1)
        yield _standing_in({at: text}, lines, name, value, uses_of(lines, name), is_inp=False)


def _stand_in(lines: Sequence[str]) -> str:
    """Each is another, lest two nodes fall in one place."""
    return f"{1 + sum(line.count(ANY[1:]) for line in lines)}{ANY[1:]}"


def _standing_in(
    edit: dict[int, str], lines: Sequence[str], name: str, value: str, uses: list[int], is_inp: bool
) -> Edit:
    """It counts for the item in which the parameter is first used."""
    items = (item_of(lines, at, is_inp) for at in uses)
    item = next((own for own in items if own not in ("", SHARED)), SHARED)
    return Edit(edit, GUESSED, item, f"the rest was marked with {name} = {value}", tuple(uses))


def _properties(lines: Sequence[str], at: int, message: str) -> Iterator[Edit]:
    """A weight or a prestress is not lost with the E or A that it needs."""
    for keys in (it.split() for said, own in _NEEDED.items() if said in message for it in own):
        edit = _with_entry(lines, "defaults", *(f"{key}: {ANY}" for key in keys))
        said = f"the rest was marked with {' = '.join(keys)} = {ANY} where none is given"
        yield Edit(edit, GUESSED, "properties", said, (at,))


def _renamed(lines: Sequence[str], kind: str, name: str, *, is_inp: bool) -> Iterator[Edit]:
    """The only one that is defined and never used must be the one that was meant."""
    if is_inp:
        rows, label = range(len(lines)), _DEFINITIONS.get(kind, "(?!)")
    else:
        head = heading(lines, f"{kind}s")
        rows = range(0) if head is None else range(head + 1, block(lines, head, is_inp)[-1] + 1)
        label = rf"^({' ' * indent(lines[rows[0]]) if rows else ''})(\w[\w .-]*)(?=:)"
    words = "\n".join(filter(has_content, lines)).casefold()
    idle = [
        (at, found)
        for at in rows
        if (found := re.match(label, lines[at]))
        and len(re.findall(rf"\b{re.escape(found[2].casefold())}\b", words)) == 1
    ]
    item = "supports" if kind == "node set" else "properties"
    for at, found in idle if len(idle) == 1 else ():
        yield Edit({at: found[1] + name + lines[at][found.end() :]}, GUESSED, item)


def _with_entry(lines: Sequence[str], key: str, *entries: str) -> dict[int, str]:
    """The lines to change so that a block of the top level has these too."""
    at, inline = heading(lines, key), ", ".join(entries)
    if at is None:
        last = lines[-1] + "\n" if lines[-1].strip() else ""
        return {len(lines) - 1: f"{last}{key}: {{{inline}}}"}
    if "{" in lines[at].partition("#")[0]:
        return {at: lines[at].replace("{", f"{{{inline}, ", 1)}
    if rows := block(lines, at, is_inp=False)[1:]:
        margin = " " * indent(lines[rows[0]])
        return {rows[-1]: "\n".join([lines[rows[-1]], *(margin + entry for entry in entries)])}
    return {at: f"{top_key(lines[at])}: {{{inline}}}"}
