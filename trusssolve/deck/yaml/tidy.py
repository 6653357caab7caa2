"""Mend what keyboards and word processors do to YAML, keeping every line where it is."""

import re
import string
from itertools import dropwhile

from trusssolve.deck.yaml.parse import is_untidy

_SPACES = dict.fromkeys(
    [0xB, 0xC, 0x85, 0xA0, *range(0x2000, 0x200B), 0x2028, 0x2029, 0x202F, 0x3000], " "
)
_INVISIBLE = dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0x2060], "")
_FULL_WIDTH = {ord(char) + 0xFEE0: char for char in f"[]{{}}#{string.ascii_letters}{string.digits}"}
_PUNCTUATION = _FULL_WIDTH | str.maketrans(
    {"：": ": ", "，": ", ", "、": ", ", "【": "[", "】": "]"}
)
_CURLY = r"(?<![^\s\[{,:：，])[“”„‘＂]([^“”„\"\n]*?)[“”’＂](?![^\s\]},:：，］｝])"
_QUOTED_OR_COMMENT = r"""((?<![^\s\[{,:])(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')|(?<!\S)#.*)"""
_PASTED = r"^([ \t]*)\w+: +\|[-+]? *\n((\1[ \t]+)\S.*(?:\n+\3.*)*)"
_TITLE = r"(?i)(title)\s*[:：]\s*(.*)"
_CRAMPED_KEY = r"""((?:^|[{,])\s*(?:- )?[^\s:,\[\]{}]*):(?=[^\s:])(?![^\s,]{0,80}:\s*(?:$|[\[{]))"""


def tidy(text: str) -> str:
    lines = text.split("\n")
    indented = re.search(r"^ +(?=[^\s#])", text, re.M) if "\t" in text else None
    tab = len(indented[0]) if indented else 2  # a tab is one level, as the spaces have it
    in_title = False
    margins = _tabbed_tables(text) if "\t" in text else {}
    for number, line in enumerate(lines):
        if not line:
            continue
        if not line.isascii() or not line.isprintable():
            line = line.translate(_SPACES | _INVISIBLE)
            margin = margins.get(number) or len(line) - len(line.lstrip(" \t"))
            body = line[margin:] if number in margins else line[margin:].replace("\t", " ")
            line = line[:margin].expandtabs(tab) + body
        if title := re.match(_TITLE, line):
            in_title, line = True, f"{title[1]}: {_title(title[2])}"
        elif not (in_title := in_title and line[:1] in ("", " ")) and is_untidy(line):
            line = _structure(line)
        lines[number] = line
    return "\n".join(lines)


def _tabbed_tables(text: str) -> dict[int, int]:
    """The margin of each pasted line whose tabs part cells, and do not just line them up."""
    margins: dict[int, int] = {}
    first = counted = 0
    for block in re.finditer(_PASTED, text, re.M):
        first, counted = first + text.count("\n", counted, block.start(2)), block.start(2)
        rows = [line[len(block[3]) :] for line in block[2].split("\n")]
        header, *below = list(dropwhile(lambda row: "\t" not in row, rows)) or [""]
        tabs = header.count("\t")
        if "\t\t" not in header and all(
            row.count("\t") == tabs or (row.count("\t") < tabs and " " not in row) for row in below
        ):
            margins |= {first + at: len(block[3]) for at, row in enumerate(rows) if row.strip()}
    return margins


def _title(text: str) -> str:
    """A title is the user's own text: only its quoting is mended."""
    if curly := re.fullmatch(r"[“„‘]([^“”]*)[”“’]\s*", text):
        text = curly[1]
    else:
        words = text.split(" #")[0].rstrip()
        if words[:1] in "\"'|>[{&*!#" or not (": " in words or words.endswith(":")):
            return text
        text = words
    return "'" + text.replace("'", "''") + "'"


def _structure(line: str) -> str:
    if not line.isascii():
        line = re.sub(_CURLY, lambda found: "'" + found[1].replace("'", "''") + "'", line)
        line = re.sub(r"^( *)[−–—•] ", r"\1- ", line)
    pieces = re.split(_QUOTED_OR_COMMENT, line)
    for index in range(0, len(pieces), 2):
        pieces[index] = re.sub(_CRAMPED_KEY, r"\1: ", pieces[index].translate(_PUNCTUATION))
    return "".join(pieces)
