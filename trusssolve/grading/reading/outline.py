"""Where a line stands in a deck that may not parse: its block, and the item that it counts for."""

import re
from collections.abc import Iterator, Sequence

from trusssolve.deck.inp.keywords import keyword_named
from trusssolve.deck.yaml.forms.vocabulary import DECK, PROPERTIES, look_up, table

SHARED = "shared"  # units and parameters, which may bear on any item
UNITS = "units"  # in place of an item, for a deck whose units have to be found
_YAML = table(
    geometry="nodes elements rigid",
    properties="materials sections defaults masses",
    supports="equations pin roller",
    loads="settlements temperature misfit member_loads gravity prestress analysis after cases "
    "combinations",
    answers="",
    shared="units parameters system length_unit force_unit",
)
_INP = table(
    geometry="node element ngen nfill elgen nset system part instance assembly mpc include",
    properties="material elastic density expansion plastic solid_section spring mass elset",
    supports="boundary transform equation",
    loads="step static end_step cload dload temperature amplitude initial_conditions load_case",
    shared="parameter",
)
_KEY = r"""[\s-]*["']?([^:#"'\[\]{}]{1,80})["']?:"""


def indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def has_content(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith(("#", "**"))


def before(lines: Sequence[str], at: int) -> Iterator[int]:
    return (other for other in range(at - 1, -1, -1) if has_content(lines[other]))


def after(lines: Sequence[str], at: int) -> Iterator[int]:
    return (other for other in range(at + 1, len(lines)) if has_content(lines[other]))


def is_keyword(line: str) -> bool:
    return line.lstrip().startswith("*")


def keyword_of(line: str) -> str:
    """'SOLID SECTION'; blank for a line of data or a comment."""
    is_one = is_keyword(line) and has_content(line)
    return " ".join(line.strip()[1:].partition(",")[0].upper().split()) if is_one else ""


def option_of(line: str, name: str) -> str:
    """The value of one of a keyword's parameters, in capitals; blank if it has none."""
    found = re.search(rf"(?i), *{name} *= *([^,\s]+)", line) if keyword_of(line) else None
    return found[1].upper() if found else ""


def block(lines: Sequence[str], at: int, is_inp: bool) -> list[int]:
    """A line, and those that belong to it."""
    found = [at]
    for other in after(lines, at):
        if is_inp:
            belongs = is_keyword(lines[at]) and not is_keyword(lines[other])
        else:
            is_item = lines[other].lstrip().startswith("- ") and lines[at].rstrip().endswith(":")
            belongs = indent(lines[other]) + is_item > indent(lines[at])
        if not belongs:
            break
        found.append(other)
    return found


def top_key(line: str) -> str:
    """The key of a line at the top level of a YAML deck, as typed; blank for any other line."""
    key = re.match(_KEY, line) if line[:1].isalpha() else None
    return key[1] if key else ""


def heading(lines: Sequence[str], word: str) -> int | None:
    """Where a block of the top level starts, however its key is spelt."""
    keys = enumerate(map(top_key, lines))
    return next((at for at, key in keys if key and word in (key, look_up(key, DECK)[0])), None)


def siblings(lines: Sequence[str], at: int, is_inp: bool) -> list[int]:
    """The lines of the block that a line stands in, without its head."""
    heads = (
        other
        for other in before(lines, at)
        if (is_keyword(lines[other]) if is_inp else indent(lines[other]) < indent(lines[at]))
    )
    return next((block(lines, head, is_inp)[1:] for head in heads), [at])


def item_of(lines: Sequence[str], at: int, is_inp: bool) -> str:
    """Blank for a line that no item depends on, such as a title or the student's name."""
    if is_inp:
        head = next((lines[it] for it in (at, *before(lines, at)) if is_keyword(lines[it])), "")
        return _INP.get(keyword_named(head.strip()[1:].partition(",")[0]).lower(), "")
    words = [look_up(key, DECK)[0] or key for key in _path(lines, at)]
    words = [word for word in words if word != "wrapper"]
    if words[:1] == ["cases"] and words[2:]:
        words = words[2:]
    if not words or words[0] == "limits":
        return ""
    return "properties" if words[0] in PROPERTIES.values() else look_up(words[0], _YAML)[0]


def _path(lines: Sequence[str], at: int) -> list[str]:
    """The keys that lead to a line, with its own."""
    keys: list[str] = []
    depth = float("inf")
    for line in (lines[other] for other in (at, *before(lines, at))):
        if (own := indent(line) + line.lstrip().startswith("- ")) < depth:
            depth = own
            keys[:0] = [key[1].strip()] if (key := re.match(_KEY, line)) else []
    return keys
