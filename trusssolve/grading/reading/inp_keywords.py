"""Restore the keyword line that an INP deck's data lines lack, where only one will do."""

import re
from collections.abc import Iterator, Sequence

from trusssolve.errors import Problem
from trusssolve.grading.reading.draft import RETYPED, Edit
from trusssolve.grading.reading.outline import (
    before,
    block,
    is_keyword,
    item_of,
    keyword_of,
    option_of,
)

_USERS = {"NSET": ("BOUNDARY", "CLOAD"), "ELSET": ("DLOAD",)}  # whose data lines name such sets
_HOLD = r"(?i)[\w-]+ *, *(ENCASTRE|PINNED|[1-6]( *, *[1-6]( *,.*)?)?)"
_LOAD = r"[\w-]+ *, *[1-3] *, *[-+]?[\d.<][^,]*"


def restored(lines: Sequence[str], problem: Problem) -> Iterator[Edit]:
    for at, keyword in _lost(lines, problem):
        said = f"`{keyword}` was supplied before line {at + 1}"
        item = item_of([keyword], 0, is_inp=True)
        yield Edit({at: f"{keyword}\n{lines[at]}"}, RETYPED, item, said, (at,))


def _lost(lines: Sequence[str], problem: Problem) -> Iterator[tuple[int, str]]:
    """Each keyword that may be missing, with the line that it would precede."""
    message, at = problem.message, min(problem.line or 1, len(lines)) - 1
    keywords = {row: word for row, line in enumerate(lines) if (word := keyword_of(line))}
    if not {"NODE", "ELEMENT"} <= set(keywords.values()) or re.match("node .* twice", message):
        yield from _of_mesh(lines, has_nodes="NODE" in keywords.values())
    elif "must follow the *MATERIAL" in message:
        yield from ((at, f"*MATERIAL, NAME={name}") for name in _lacking(lines, "MATERIAL", "NAME"))
    elif "comes before the *END STEP" in message:
        yield at, "*END STEP"
    elif "takes no data" in message or "data lines, but" in message:
        head = max(row for row in keywords if row <= at)
        rows = block(lines, head, is_inp=True)[1 if "no data" in message else 2 :]
        yield from _of_data(lines, rows, keywords[head])
    elif not is_keyword(lines[at]) and (
        heads := [it for it in before(lines, at) if it in keywords]
    ):
        rows = block(lines, heads[0], is_inp=True)[1:]
        first = rows.index(at) if at in rows else 0
        while first and _shape(lines[rows[first - 1]]) == _shape(lines[at]) != "":
            first -= 1  # the keyword above may have taken some of them for its own
        yield from _of_data(lines, rows[first:], keywords[heads[0]])


def _shape(line: str) -> str:
    """The keyword under which such a line stands; blank if that cannot be told."""
    text = line.strip().rstrip(",")
    return "BOUNDARY" if re.fullmatch(_HOLD, text) else "CLOAD" if re.fullmatch(_LOAD, text) else ""


def _of_mesh(lines: Sequence[str], *, has_nodes: bool) -> Iterator[tuple[int, str]]:
    """The nodes are the first numbered lines, and the elements start where a number comes again."""
    seen: dict[str, int] = {}
    under, homes = "", ("NODE",) if has_nodes else ("", "HEADING", "PREPRINT", "PART")
    for at, line in enumerate(lines):
        under = keyword_of(line) or under
        if under in homes and (label := re.match(r"\s*(\d+) *,", line)):
            if not has_nodes or label[1] in seen:
                kind = "T3D2" if max(seen.values(), default=0) > 2 else "T2D2"
                kind = kind if "SOLID SECTION" in map(keyword_of, lines) else "SPRINGA"
                keyword, own = (
                    (f"*ELEMENT, TYPE={kind}", "ELSET") if has_nodes else ("*NODE", "NSET")
                )
                yield at, keyword + "".join(f", {own}={it}" for it in _lacking(lines, own, own)[:1])
                return
            seen[label[1]] = line.rstrip(", \r").count(",")


def _of_data(lines: Sequence[str], rows: Sequence[int], under: str) -> Iterator[tuple[int, str]]:
    """For lines that the keyword above them has no use for."""
    if not rows:
        return
    first, shapes = lines[rows[0]].strip(), {_shape(lines[row]) for row in rows}
    if under == "MATERIAL":
        yield rows[0], "*ELASTIC"
    elif re.fullmatch(r"[\d, ]+", first) and (sets := _lacking(lines, "ELSET", "ELSET")):
        yield rows[0], f"*ELSET, ELSET={sets[0]}"
    elif re.fullmatch(r"[\d, ]+", first) and (sets := _lacking(lines, "NSET", "NSET")):
        yield rows[0], f"*NSET, NSET={sets[0]}"
    elif under == "ELASTIC" and "," not in first.rstrip(","):
        yield rows[0], "*DENSITY"
    elif shapes == {"BOUNDARY"} and under not in ("NODE", "ELEMENT", "BOUNDARY", "CLOAD"):
        yield rows[0], "*BOUNDARY"
    elif shapes == {"CLOAD"} and under in ("STEP", "STATIC", "BOUNDARY"):
        yield rows[0], "*CLOAD"


def _lacking(lines: Sequence[str], kind: str, label: str) -> list[str]:
    """The materials or sets that the deck names and does not define."""
    definers = (kind, "NODE", "ELEMENT")
    defined = {option_of(line, label) for line in lines if keyword_of(line) in definers}
    names = [option_of(line, kind) for line in lines if keyword_of(line) not in ("", *definers)]
    for at in (at for at, line in enumerate(lines) if keyword_of(line) in _USERS.get(kind, ())):
        firsts = (lines[row].partition(",")[0].strip() for row in block(lines, at, is_inp=True)[1:])
        names += [first.upper() for first in firsts if first[:1].isalpha()]
    return [name for name in dict.fromkeys(names) if name and name not in defined]
