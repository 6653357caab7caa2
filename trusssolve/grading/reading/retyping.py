"""Ways to mend a slip of the fingers, which leave every value as it was typed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from itertools import islice

from trusssolve.deck.inp.keywords import READ
from trusssolve.deck.yaml.documented import DECK_KEYS
from trusssolve.deck.yaml.properties import PROPERTY_KEYS
from trusssolve.grading.reading.draft import GUESSED, RETYPED, Edit
from trusssolve.grading.reading.outline import after, before, block, indent, siblings
from trusssolve.units import UNITS, Units

WORD = r"(?<![\w.])\w+(?![\w.])"
_YAML_WORDS = (
    "pin pinned fixed roller hold spring normal magnitude angle direction toward fx fy fz from "
    "forces stresses reactions displacements tension compression constant true false sqrt sin cos"
)
_OPENERS = {"]": "[", "}": "{"}


def reindented(lines: Sequence[str], at: int) -> Iterator[Edit]:
    """In line with a neighbour, or one step in from the line above; alone, then with its block."""
    above, below = (list(islice(near(lines, at), 12)) for near in (before, after))
    depths = [indent(lines[other]) for other in (*above[:1], *below[:1], *above)]
    if above and lines[above[0]].rstrip().endswith(":"):
        depths = [depth for depth in (*depths[1:2], depths[0] + 2) if depth > depths[0]] + depths
    shifts = [depth - indent(lines[at]) for depth in dict.fromkeys([*depths, 0])]
    for moved in dict.fromkeys([(at,), tuple(block(lines, at, is_inp=False))]):
        for shift in filter(None, shifts):
            yield Edit({it: " " * (indent(lines[it]) + shift) + lines[it].lstrip() for it in moved})


def with_colons(lines: Sequence[str], at: int) -> Edit:
    """Lines that all lack their colon parse as one long word, so they are mended together."""
    bare = r"^( +\w+)(?: *= *| +)(?!.*:)"
    rows = siblings(lines, at, is_inp=False)
    return Edit(
        {row: re.sub(bare, r"\1: ", lines[row]) for row in rows if row >= at} or {at: lines[at]}
    )


def repunctuated(line: str, is_inp: bool) -> Iterator[str]:
    """With one mark taken out, put in or exchanged."""
    yield from _replaced(line, r"[^\w\s,:.*/+=()^\[\]{}-]+", [""])
    yield from _replaced(line, r"(?<=\d),(?=\d{3}\b)", [""] if not is_inp else [])
    yield from _replaced(line, r"(?<=\d),(?=\d)", ["."] if not is_inp else [])
    yield from (_inp_marks if is_inp else _yaml_marks)(line)
    strays = _replaced(line, r"[,:.*/+=()^-](?=[,:.\s\]}]|$)|(?<![\w.)])[,:*/=()^]", [""])
    yield from (text for text in strays if not (is_inp and re.match(r"\s*[A-Za-z].*=", text)))
    yield from _replaced(line, r"(?<=[\w.\]}]) +(?=[-\w.])", [", "])


def _yaml_marks(line: str) -> Iterator[str]:
    yield re.sub(r"(?<=:) *[\[{]\s*$", "", line)
    yield re.sub(r"^(\s*)[\[{](?=\w+: [^\]}]*$)", r"\1", line)
    surplus = {end: line.count(start) - line.count(end) for end, start in _OPENERS.items()}
    for end, count in surplus.items():
        if count > 0:
            yield from _replaced(line, r"[)}\]]", [end] if sum(surplus.values()) < 1 else [])
            yield from _replaced(line, r"\s*(?:#.*)?$", [end])
            yield from _replaced(line, re.escape(_OPENERS[end]), [""])
            yield from _replaced(line, r"(?=,[^,:\[\]{}]*:|\})", [end])
            yield from _replaced(line, r"\)", [end])
        elif count < 0:
            yield from _replaced(line, re.escape(end), [""])
            yield from _replaced(line, r"(?<=[:-] )\(?(?![\[{])", [_OPENERS[end]])
    yield from _replaced(line, r" *:(?=\S)", [": "])
    yield re.sub(r" *= *", ": ", line)
    yield re.sub(r"(?<=[\]}])[^\]}]+$", "", line)
    yield from _replaced(line, ";", [":", ","])
    yield from _replaced(line, r"(?<=\w)(?= +[-\w\[{]|\s*$)", [":"])
    yield from _replaced(line, r"(?<=: )(\w+:.*)", [r"{\1}"])
    yield from _replaced(line, r"(?<=: )\(?([^:\[\]{}]+?)\)?$", [r"[\1]"])


def _inp_marks(line: str) -> Iterator[str]:
    yield re.sub(r"^\s*\w(?=\*[A-Za-z])", "", line)
    yield re.sub(r"[\[\]{}()]", "", line)
    yield line.replace(";", ",")
    yield from _replaced(line, r"^\s*(?=[A-Za-z])", ["*"])
    yield re.sub(r"(?<=[\d.]) +(?=[-\d.])", ", ", line)
    if "*" in line:
        yield from _replaced(line, r"(?<=\w)(?: +|: *)(?=\w)", ["="])
        yield from _replaced(line, r"(?i)(TYPE|SET|NAME|MATERIAL)(?=\w)", [r"\1=", r"\1, "])


def with_a_key_undone(line: str, message: str, is_parsed: bool) -> Iterator[str]:
    """Without a letter that stands beside no other, or with a mark and its neighbour exchanged."""
    if is_parsed and re.search(r"names \w+ \w+, which is not defined", message):
        return  # another label would only be a guess
    yield from _replaced(line, r"(?<![^\W\d])[^\W\d](?![^\W\d])", [""])
    for pair in islice(re.finditer(r"(?=([,:\[\]{}*=]\S|\S[,:\[\]{}*=]))", line), 120):
        yield line[: pair.start()] + pair[1][::-1] + line[pair.start() + 2 :]


def _replaced(line: str, pattern: str, others: Iterable[str]) -> Iterator[str]:
    for other in others:
        for found in islice(re.finditer(pattern, line), 60):
            yield line[: found.start()] + found.expand(other) + line[found.end() :]


def respelt(lines: Sequence[str], at: int, message: str, is_inp: bool) -> Iterator[Edit]:
    """Each word that the reader complains of, as one of ours or of the deck's that is like it."""
    line, blamed = lines[at], set(re.findall(WORD, message.partition(";")[0].casefold()))
    wanted = set(re.findall(r"(?<=has no \*)\w+", message.casefold()))  # *LASTIC is like two
    ours = _vocabulary(is_inp)
    theirs = dict.fromkeys(re.findall(WORD, "\n".join([*lines[:at], *lines[at + 1 :]])))
    known = {word.casefold(): word for word in (*ours, *islice(theirs, 3000))}
    for found in islice(re.finditer(WORD, line), 200):
        word = found[0]
        if not any(word.casefold() in it for it in blamed) or (word in ours and len(word) > 2):
            continue
        alike = get_close_matches(word[:40].casefold(), known, 4, 0.6)
        alike.sort(key=lambda it: (it not in wanted, sorted(it) != sorted(word.casefold())))
        for other in (known[folded] for folded in alike):
            kind = RETYPED if other.isalpha() and len(other) > 1 else GUESSED
            yield Edit({at: line[: found.start()] + other + line[found.end() :]}, kind)


@cache
def _vocabulary(is_inp: bool) -> tuple[str, ...]:
    if is_inp:
        return tuple(re.findall(r"\w+", " ".join([*READ, *READ.values(), "T2D2 T3D2 ENCASTRE"])))
    return (*UNITS, *Units._fields, *DECK_KEYS, *PROPERTY_KEYS, *_YAML_WORDS.split())
