"""Supply the keywords that an INP deck cannot be read without."""

import re
from collections.abc import Iterator, Sequence

from trusssolve.errors import Problem
from trusssolve.grading.reading.draft import GUESSED, LEFT_OUT, RETYPED, Edit
from trusssolve.grading.reading.outline import block, keyword_of, option_of, siblings
from trusssolve.grading.reading.stand_ins import ANY

_ELASTIC = f"*ELASTIC\n{ANY}"
_TYPES = {
    "SOLID SECTION": "T",
    "SPRING": "SPRING",
    "MASS": "MASS",
}  # of the elements that it serves
_DATA = {"SOLID SECTION": [ANY], "SPRING": [f"\n{ANY}", f"1\n{ANY}"], "MASS": [ANY]}


def supplied(lines: Sequence[str], problem: Problem) -> Iterator[Edit]:
    """Each edit makes one line into several."""
    message, at = problem.message, min(problem.line or len(lines), len(lines)) - 1
    line = lines[at]
    if "has no *STEP;" in message:
        first = _first(lines, "STATIC|CLOAD|DLOAD")
        for start in ("*STEP", "*STEP\n*STATIC"):
            yield Edit({first: _before(lines, first, start)}, RETYPED, "loads")
    elif "outside any step" in message:
        yield from (Edit({at: f"*STEP\n{it}{line}"}, RETYPED, "loads") for it in ("", "*STATIC\n"))
    elif "a step needs one *STATIC" in message:
        yield Edit({at: f"{line}\n*STATIC"}, RETYPED, "loads")
    elif "needs a data line" in message:
        yield Edit({at: f"{line}\n{ANY}"}, GUESSED, "properties")
    elif name := re.match(r"material '(.*?)' has no \*ELASTIC", message):
        for row in (
            row for row, it in enumerate(lines) if option_of(it, "NAME") == name[1].upper()
        ):
            yield Edit({row: f"{lines[row]}\n{_ELASTIC}"}, GUESSED, "properties")
    elif name := re.match(r"material '(.*?)' is not defined", message):
        yield Edit({at: f"{_material(lines, name[1])}\n{line}"}, GUESSED, "properties")
    elif lacking := re.search(rf"there is no \*({'|'.join(_TYPES)})", message):
        yield from _sections(lines, at, lacking[1])
    elif keyword_of(line) == "SPRING" and len(block(lines, at, is_inp=True)) == 1:
        yield from (Edit({at: f"{line}\n{it}"}, GUESSED, "properties") for it in _DATA["SPRING"])


def without_surplus(lines: Sequence[str], problem: Problem) -> Iterator[Edit]:
    """A keyword keeps its own data, and loses the lines that belong to a missing one."""
    if count := re.search(r"takes (no) data|takes (two) lines|data lines, but", problem.message):
        own = block(lines, (problem.line or 1) - 1, is_inp=True)
        rows = own[1 if count[1] else 3 if count[2] else 2 :]
        yield from [Edit(dict.fromkeys(rows, ""), LEFT_OUT)] * bool(rows)


def set_for_section(lines: Sequence[str], problem: Problem) -> Iterator[Edit]:
    """A section whose set is lost goes to the elements that have no other."""
    name = re.match(r"element set '(.*?)' is (not defined|empty)", problem.message)
    at = (problem.line or 1) - 1
    keyword = keyword_of(lines[at])
    if name and keyword in _TYPES and (labels := _without_section(lines, keyword)):
        text = "\n".join([f"*ELSET, ELSET={name[1]}", *labels, lines[at]])
        said = "its section was given to the elements that have none"
        yield Edit({at: text}, GUESSED, "properties", said, (at,))


def _material(lines: Sequence[str], name: str) -> str:
    has_weight = any("GRAV" in line.upper() for line in lines)
    return f"*MATERIAL, NAME={name}\n{_ELASTIC}" + f"\n*DENSITY\n{ANY}" * has_weight


def _sections(lines: Sequence[str], at: int, keyword: str) -> Iterator[Edit]:
    """For the elements that have none; of bars, in the deck's material if it has just one."""
    name, place = f"UNSTATED{at}", _first(lines, "STEP")
    own = [lines[row].partition(",")[0].strip() for row in siblings(lines, at, is_inp=True)]
    bare = set(_without_section(lines, keyword))
    text = [f"*ELSET, ELSET={name}", *([label for label in own if label in bare] or own)]
    head = f"*{keyword}, ELSET={name}"
    if keyword == "SOLID SECTION":
        materials = [option_of(line, "NAME") for line in lines if keyword_of(line) == "MATERIAL"]
        head += f", MATERIAL={materials[0] if len(materials) == 1 else name}"
        text += [] if len(materials) == 1 else [_material(lines, name)]
    for data in _DATA[keyword]:
        whole = "\n".join([*text, head, data])
        yield Edit({place: _before(lines, place, whole)}, GUESSED, "properties")


def _without_section(lines: Sequence[str], section: str) -> list[str]:
    """The labels of such elements, as far as plain lists of labels tell."""
    lines = "\n".join(lines).split("\n")
    served = {option_of(line, "ELSET") for line in lines if keyword_of(line) == section}
    bars, taken = [], set[str]()
    for at, line in enumerate(lines):
        if (keyword := keyword_of(line)) in ("ELEMENT", "ELSET"):
            rows = [lines[row].split(",") for row in block(lines, at, is_inp=True)[1:]]
            labels = [it.strip() for row in rows for it in row[: None if keyword == "ELSET" else 1]]
            bars += labels if option_of(line, "TYPE").startswith(_TYPES[section]) else []
            taken.update(labels if option_of(line, "ELSET") in served else ())
    return [label for label in bars if label not in taken]


def _first(lines: Sequence[str], keywords: str) -> int:
    found = (at for at, line in enumerate(lines) if re.match(rf"(?i)\s*\*({keywords})", line))
    return next(found, len(lines) - 1)


def _before(lines: Sequence[str], at: int, text: str) -> str:
    """The end of the deck serves if there is no keyword to stand before."""
    is_end = not re.search(r"(?i)\*(STEP|STATIC|[CD]LOAD)", lines[at])
    return f"{lines[at]}\n{text}" if is_end else f"{text}\n{lines[at]}"
