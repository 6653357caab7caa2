"""What to do with a value that cannot be read: put another in its place, or leave it out.

A stand-in keeps what depends on the value. A node whose x is unreadable is then one wrong node,
and not a missing node with its bars, supports and loads.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from trusssolve.errors import Problem
from trusssolve.grading.reading.draft import GUESSED, LEFT_OUT, Edit
from trusssolve.grading.reading.outline import block, has_content, is_keyword, item_of, siblings
from trusssolve.grading.reading.retyping import WORD

ANY = "1.234"  # a number that is unlikely to be right, or to put two nodes in one place
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_CELL = r"[^\s,:=\[\]{}#](?:[^,:=\[\]{}#]*[^\s,:=\[\]{}#])?(?=\s*(?:[,\]}#]|$))"
UNDEFINED = r"(\w+)'?,? (?:which )?is not (?:defined|a parameter)"
_LABEL = {False: r"(?<![^\s{,])\w[\w\[\]{}]*(?=:)", True: r"^\s*\w+(?=\s*,)|(?<==)[^,]+"}
_HAIR = 0.003  # of a coordinate, which is within what rounding is allowed
_MOST = 8  # places to try


def relabelled(
    lines: Sequence[str], at: int, problems: Sequence[Problem], is_inp: bool
) -> Iterator[Edit]:
    """The slip may be in the definition of a name, and show only where the name is used."""
    missing = [name for it in problems for name in re.findall(UNDEFINED, it.message)]
    labels = [
        (row, found) for row, it in enumerate(lines) for found in re.finditer(_LABEL[is_inp], it)
    ]
    if "twice" in problems[0].message:
        blamed = re.findall(WORD, problems[0].message)
        spare = f"{99_000 + at}" if is_inp else f"{blamed[1]}_2"
        names = [spare] if blamed[0] == "element" else missing[:2]
        repeats = [(row, it) for row, it in labels if it[0].strip() in blamed[:2] and row <= at]
        places = repeats[::-1] if lines[at] not in lines[:at] else []
    else:
        names = re.findall(UNDEFINED, problems[0].message)[:1]
        uses = Counter(re.findall(WORD, "\n".join(lines).casefold()))
        places = [
            (row, it)
            for row, it in labels
            if names and uses[it[0].strip().casefold()] <= 1 and _is_like(it[0], names[0])
        ]
    for name in names:
        for row, found in places[:_MOST]:
            yield Edit({row: _with(found, name)}, GUESSED)


def _is_like(word: str, other: str) -> bool:
    return SequenceMatcher(None, word[:40].casefold(), other[:40].casefold()).ratio() >= 0.5


def set_apart(lines: Sequence[str], message: str) -> Iterator[Edit]:
    """Two nodes in one place are a misplaced node. A hair between them lets that be marked."""
    if not (pair := re.search(r"nodes (\S+) and (\S+) are at the same place", message)):
        return
    for label in map(re.escape, pair.groups()[::-1]):
        for at, line in enumerate(lines):
            if found := re.search(rf"(?:(?<![^\s{{,]){label}: *\[|^ *{label} *,) *([^,\]]+)", line):
                x = found[1]
                moved = (
                    f"{float(x) + _HAIR * (abs(float(x)) or 1):.6g}"
                    if re.fullmatch(_NUMBER, x)
                    else f"{1 + _HAIR}*({x})"
                )
                yield Edit({at: line[: found.start(1)] + moved + line[found.end(1) :]}, GUESSED)


def with_stand_ins(lines: Sequence[str], at: int, message: str, is_inp: bool) -> Iterator[str]:
    """The line with one of its values replaced, or else all of them."""
    line, item = lines[at], item_of(lines, at, is_inp)
    if re.search(r"names \w+ .*not defined|twice|two supports", message):
        yield from _with_other_end(lines, at, message, is_inp)
    elif "unknown key" not in message:
        yield from _with_other_cell(line, message, item, is_inp)
        yield from _with_other_value(line, item, is_inp)


def _with_other_cell(line: str, message: str, item: str, is_inp: bool) -> Iterator[str]:
    """A cell as the number that shows through it, or as any value of its kind."""
    if is_inp and is_keyword(line):
        yield from (re.sub(r"(?i)(type *= *)[^,]*", rf"\1{it}", line) for it in ("T2D2", "T3D2"))
        return
    cells = list(re.finditer(_CELL, line))
    blamed = [cell for cell in cells if f"'{cell[0]}'" in message or message.endswith(cell[0])]
    for cell in (blamed or cells)[: 4 * _MOST]:
        digits = re.sub(r"[^\d.-]", "", cell[0].replace("O", "0"))
        numbers = [*re.findall(_NUMBER, cell[0])[:1], *re.findall(_NUMBER, digits)[:1]]
        others = [
            cell[0].lstrip("-"),
            *numbers,
            *(it.lstrip("-") for it in numbers),
            ANY,
            *["1", "2", "0"] * is_inp,
        ]
        if blamed or item == "supports":
            yield from (_with(cell, it) for it in ["pin"] * (item == "supports") + others)
    if "value" in message or "coordinate" in message or is_inp:
        for end in list(re.finditer(r"\s*$" if is_inp else r"\]", line))[: 4 * _MOST]:
            start = line[: end.start()]
            yield f"{start.rstrip(', ')}, 0{line[end.start() :]}"
            yield start.rpartition(",")[0] + line[end.start() :]


def _with_other_end(lines: Sequence[str], at: int, message: str, is_inp: bool) -> Iterator[str]:
    """A bar to a node that nothing else names goes to the node with the fewest bars instead."""
    if not message.startswith("element") or "names node" not in message:
        return
    rows = [lines[row] for row in siblings(lines, at, is_inp)]
    lists = [
        ends
        for row in rows
        for ends in ([row.partition(",")[2]] if is_inp else re.findall(r"\[([^\[\]]*)\]", row))
    ]
    bars = [re.findall(r"\w+", ends) for ends in lists]
    uses = Counter(end for ends in bars for end in ends)
    for name in (name for name in re.findall(UNDEFINED, message) if uses[name] == 1):
        start = next(set(ends) for ends in bars if name in ends)
        taken = {end for ends in bars if start.intersection(ends) for end in ends}
        found = list(re.finditer(rf"\b{re.escape(name)}\b(?!:)", lines[at]))[-1:]
        for other in sorted(uses, key=lambda end: (end in taken, uses[end]))[:_MOST]:
            yield from (_with(it, other) for it in found if other not in start)


def _with_other_value(line: str, item: str, is_inp: bool) -> Iterator[str]:
    """Only its label is kept."""
    label = re.match(r"\s*\d+\s*," if is_inp else r"\s+\w+(?=:)", line)
    points = [", ".join([ANY] * count) for count in (2, 3, 1)]
    if is_inp:
        yield from (f"{label[0]} {it}" for it in points if label and item == "geometry")
        yield from [ANY] * (item == "properties" and not is_keyword(line))
    elif label:
        values = {"geometry": [f"[{it}]" for it in points], "supports": ["pin"], "loads": []}
        yield from (f"{label[0]}: {it}" for it in values.get(item, [ANY]))


def left_out(lines: Sequence[str], at: int, is_inp: bool) -> Iterator[Edit]:
    """The least first: one entry of a line, the line, then its block."""
    line = lines[at]
    if is_inp:
        spans = [it.span() for it in re.finditer(",[^,]*" + "$" * (not is_keyword(line)), line)]
    else:
        spans = sorted(_entries(line), key=lambda span: span[1] - span[0])
        spans += [tail.span() for tail in re.finditer(r", *[^,\]}]*$", line)]
    for start, end in spans[:100]:
        yield Edit({at: line[:start] + line[end:]}, LEFT_OUT)
    if has_content(line):
        if not is_inp:
            yield Edit({at: ""}, LEFT_OUT)
        yield Edit(dict.fromkeys(block(lines, at, is_inp), ""), LEFT_OUT)


def _entries(line: str) -> Iterator[tuple[int, int]]:
    """The spans of the entries in braces, and of the lists in a list, each with its comma."""
    starts: list[tuple[str, int]] = []
    for mark in re.finditer(r"[\[\]{},]", line):
        if mark[0] in "[{":
            starts.append((mark[0], mark.end()))
        elif starts:
            opener, start = starts.pop()
            if opener == "{" or line[start:].lstrip().startswith(("[", "{")):
                yield start, mark.end() if mark[0] == "," else mark.start()
            if mark[0] == ",":
                starts.append((opener, mark.end()))


def _with(found: re.Match[str], text: str) -> str:
    return found.string[: found.start()] + text + found.string[found.end() :]
