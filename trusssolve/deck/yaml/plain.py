"""Read the plainest YAML, in less time than it takes to import PyYAML.

That is indented keys and dashes, with bare values or brackets that close on their line. Anything
else is left to the full parser, which gives the same tree for what is read here.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import compress

from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value

_ROW = re.compile(r"( *)(?:(\w[\w.-]{0,200}):(?: +|$)|- +)((?:[\[{]|[-+]?[\w.(]).*|)", re.A)
# Whatever is no token gives an empty one.
_TOKEN = re.compile(r" *(?:([-+]?[\w.(][\w .*/^()+-]{0,200}|[\[\]{}]|[,:] )|.)", re.A)
_MARKS = "[]{}, : "
_DEEPEST = 8
_Row = tuple[int, str | None, str, int]  # its indent, key (None after a dash), value and line


class _NotPlainError(Exception):
    pass


def parse_plain(text: str, first_line: int, lifted: Mapping[str, Rows]) -> Value | None:
    """The tree, with the runs in `lifted` in the place of their placeholders."""
    if not text.replace("\n", "").isprintable():
        return None
    try:
        if text.startswith(("[", "{")) and "\n" not in text:
            return _inline(text, first_line)
        rows = _rows(text, first_line)[::-1]
        tree = _block(rows, lifted, 0) if rows else None
    except (_NotPlainError, StopIteration):
        return None
    return None if rows else tree


def _rows(text: str, first_line: int) -> list[_Row]:
    rows = []
    lines = text.split("\n")  # nearly all blank, where runs were lifted out
    for line, typed in compress(enumerate(lines, first_line), lines):
        if typed[0] != "#" and (content := typed.partition(" #")[0].rstrip()):
            if not (found := _ROW.fullmatch(content)):
                raise _NotPlainError
            rows.append((found.end(1), found[2], found[3], line))
    return rows


def _block(rows: list[_Row], lifted: Mapping[str, Rows], depth: int) -> Value:
    """Take the rows that line up with the next one, and all that are indented under them."""
    if depth > _DEEPEST:
        raise _NotPlainError
    indent, first_key, _, first_line = rows[-1]
    entries: list[Entry | Rows] = []
    items: list[Value | Rows] = []
    while rows and rows[-1][0] == indent and (not rows[-1][1]) == (not first_key):
        _, key, typed, line = rows.pop()
        if lifted and (run := lifted.get(key or typed[1:-1])):
            (entries if key else items).append(run)
            continue
        if typed:
            value = _inline(typed, line)
        elif rows and rows[-1][0] > indent:
            value = _block(rows, lifted, depth + 1)
        else:
            raise _NotPlainError
        if key:
            entries.append(Entry(Scalar(key, line), value))
        else:
            items.append(value)
    return Map(entries, first_line) if first_key else List(items, first_line, [])


def _inline(text: str, line: int) -> Value:
    if text[0] not in "[{":
        if ": " in text or text[-1] == ":":
            raise _NotPlainError
        return Scalar(text, line)
    tokens = iter(_TOKEN.findall(text))
    value = _flow(tokens, line, 0)
    if next(tokens, None) is not None:
        raise _NotPlainError
    return value


def _flow(tokens: Iterator[str], line: int, depth: int) -> Value:
    opening, mark = next(tokens), ", "
    if opening not in _MARKS:
        return Scalar(opening.rstrip(), line)
    if opening == "[" and depth < _DEEPEST:
        items: list[Value | Rows] = []
        while mark == ", ":
            items.append(_flow(tokens, line, depth + 1))
            mark = next(tokens)
        if mark == "]":
            return List(items, line, [])
    elif opening == "{" and depth < _DEEPEST:
        entries: list[Entry | Rows] = []
        while mark == ", " and (key := next(tokens)) not in _MARKS and next(tokens) == ": ":
            entries.append(Entry(Scalar(key.rstrip(), line), _flow(tokens, line, depth + 1)))
            mark = next(tokens)
        if mark == "}":
            return Map(entries, line)
    raise _NotPlainError
