"""Supply the keywords that an INP deck cannot be read without."""

import re
from collections.abc import Iterator, Sequence

from trusssolve.errors import Problem
from trusssolve.grading.reading.draft import GUESSED, RETYPED, Edit
from trusssolve.grading.reading.outline import siblings
from trusssolve.grading.reading.stand_ins import ANY

_ELASTIC = f"*ELASTIC\n{ANY}"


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
    elif "no *ELASTIC" in message:
        yield Edit({at: f"{line}\n{_ELASTIC}"}, GUESSED, "properties")
    elif name := re.match(r"material '(.*?)' is not defined", message):
        yield Edit({at: f"*MATERIAL, NAME={name[1]}\n{_ELASTIC}\n{line}"}, GUESSED, "properties")
    elif "there is no *SOLID SECTION" in message:
        yield _section(lines, at)


def _section(lines: Sequence[str], at: int) -> Edit:
    """For the block of elements that a line stands in."""
    name, place = f"UNSTATED{at}", _first(lines, "STEP")
    labels = [lines[row].partition(",")[0] for row in siblings(lines, at, is_inp=True)]
    text = [f"*ELSET, ELSET={name}", *labels, f"*MATERIAL, NAME={name}", _ELASTIC]
    text += [f"*SOLID SECTION, ELSET={name}, MATERIAL={name}", ANY]
    return Edit({place: _before(lines, place, "\n".join(text))}, GUESSED, "properties")


def _first(lines: Sequence[str], keywords: str) -> int:
    found = (at for at, line in enumerate(lines) if re.match(rf"(?i)\s*\*({keywords})", line))
    return next(found, len(lines) - 1)


def _before(lines: Sequence[str], at: int, text: str) -> str:
    """The end of the deck serves if there is no keyword to stand before."""
    is_end = not re.search(r"(?i)\*(STEP|STATIC|[CD]LOAD)", lines[at])
    return f"{lines[at]}\n{text}" if is_end else f"{text}\n{lines[at]}"
