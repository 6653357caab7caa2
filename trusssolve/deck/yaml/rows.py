"""The fast path: lift runs of like rows out of a deck before the YAML parser sees it.

A run is replaced by one placeholder and blank lines, so that the parser still decides where it
belongs and every line keeps its number. A reader that finds anything odd in a run expands it with
the general parser, so both paths give the same model and the same errors.
"""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import accumulate

from trusssolve.deck.yaml.parse import parse
from trusssolve.deck.yaml.tree import Entry, List, Map, Packed, ParseError, Rows, Scalar, Value

SHORT_DECK = 600  # characters; below this, compiling the patterns takes longer than they save
FEWEST_ROWS, MOST_ROWS = 6, 2000  # in a run; the most bounds what one odd value slows down
_PLACEHOLDER = "lifted_rows_"
_LABEL = r"[0-9A-Za-z_][0-9A-Za-z_.-]{0,200}"  # spelt out, these are quicker than \w
_CELL = r"[0-9A-Za-z_.+-]+"
_PAIR = r"\w+: [-+]?[\w.][\w. +*/^()-]*"
_TAIL = rf"{_PAIR}(?:, {_PAIR})*"
_BRACKETS = [rf"\[ *{_CELL}{f', +{_CELL}' * more} *\]" for more in (1, 2, 0)]
_CRAMPED = [rf"\[{_CELL}{f',(?!0[0-9]){_CELL}' * more}\]" for more in (1, 2)]
_BRACES = [rf"\{{nodes: \[{_CELL}, {_CELL}\], {_TAIL}\}}", rf"\{{{_TAIL}\}}"]
_WORDS = r"[-+]?[\w.][\w. +*/^-]*(?<!\.[ct]sv)(?<!\.xlsx)"  # a table must stay in sight
_FIELD = rf"\w+: (?:{_WORDS}|\[{_CELL}(?:, {_CELL}){{1,2}}\])"
_PUNCTUATION = str.maketrans(":[],", "    ")


@contextmanager
def collector_paused() -> Iterator[None]:
    """A big tree has no cycles, yet would set the garbage collector off again and again."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def parse_lifting_rows(text: str) -> Value:
    if len(text) < SHORT_DECK or _PLACEHOLDER in text:
        return parse(text)
    remainder, lifted = _lift(text if text.endswith("\n") else text + "\n")
    if "- " in remainder:
        remainder = _lift_records(remainder, lifted)
    try:
        tree = parse(remainder, lifted=lifted)
    except ParseError as error:
        if _PLACEHOLDER not in str(error):
            raise
        return parse(text)
    # A placeholder that was not met stood inside a string or brackets: those were not rows.
    return parse(text) if lifted else tree


def has_table(deck: Value) -> bool:
    """Whether a deck may have a table, which is another source of rows."""
    values = [deck]
    for value in values:
        if isinstance(value, List):
            for item in value.items:
                if isinstance(item, Map):
                    values.append(item)
        elif is_table(value):
            return True
        elif isinstance(value, Map):
            values += [entry.value for entry in value.entries if isinstance(entry, Entry)]
    return False


def is_table(value: Value) -> bool:
    """Pasted text, the name of a spreadsheet, or `{file: ...}`, which is no node called file."""
    if isinstance(value, Scalar):
        return "\n" in value.text or value.text.lower().endswith((".csv", ".tsv", ".xlsx"))
    for entry in value.entries[:5] if isinstance(value, Map) else ():
        if isinstance(entry, Entry) and entry.key.text.lower() == "file":
            path = entry.value
            return isinstance(path, Scalar) and bool(re.search(r"\.[A-Za-z]\w*$", path.text))
    return False


def _lift(text: str) -> tuple[str, dict[str, Rows]]:
    pieces: list[str] = []
    lifted: dict[str, Rows] = {}
    copied, position, line = 0, 0, 1
    while start := _row_start().search(text, position):
        indent, listed = start[1], start[2] == "- "
        position = start.end()
        for shape in _BRACES if start[3] == "{" else _BRACKETS + _CRAMPED:
            if run := _run(indent, listed, shape).match(text, start.start()):
                line += text.count("\n", copied, run.start())
                rows = _split(run[0], line, listed=listed, braces=start[3] == "{")
                name = f"{_PLACEHOLDER}{len(lifted)}"
                lifted[name] = rows
                # Like a real row, it ends in a closed bracket, which nothing can continue.
                placeholder = f"{indent}- [{name}]" if listed else f"{indent}{name}: []"
                pieces += text[copied : run.start()], placeholder, "\n" * rows.size
                copied = position = run.end()
                line += rows.size
                break
    return "".join([*pieces, text[copied:]]), lifted


@cache
def _row_start() -> re.Pattern[str]:
    more = rf"(?=.*\n(?:\1[^\s#].*[\]}}] *\n){{{FEWEST_ROWS - 1}}})"
    return re.compile(rf"^( {{0,16}})(- |{_LABEL}: +)([\[{{]){more}", re.M | re.A)


@cache
def _run(indent: str, listed: bool, shape: str) -> re.Pattern[str]:
    head = "- " if listed else f"{_LABEL}: +"
    return re.compile(rf"(?:{indent}{head}{shape} *\n){{{FEWEST_ROWS},{MOST_ROWS}}}", re.A)


def _split(source: str, line: int, *, listed: bool, braces: bool) -> Rows:
    size = source.count("\n")
    heads, tails = source, []
    if braces:
        parts = re.findall(r"([^{\n]*)\{(?:nodes: (\[.*\]), )?(.*)\}", source)
        heads = " ".join([head + ends for head, ends, _ in parts])
        tails = [tail for _, _, tail in parts]
    cells = heads.translate(_PUNCTUATION).split()
    step = len(cells) // size
    labels = [] if listed else cells[::step]
    del cells[::step]
    return Rows(source, line, size, labels, Packed(cells), tails)


def _lift_records(text: str, lifted: dict[str, Rows]) -> str:
    """Lift lists of flat records, on one line or on several each. Their keys may differ."""
    pieces: list[str] = []
    copied, line = 0, 1
    for start in re.finditer(r"^( {0,16})- \{?\w+: ", text, re.M):
        if start.start() >= copied and (run := _records(start[1]).match(text, start.start())):
            line += text.count("\n", copied, run.start())
            records = f"\n{run[0][:-1]}".split(f"\n{start[1]}- ")[1:]
            *starts, end = accumulate((it.count("\n") + 1 for it in records), initial=line)
            tails = [it.strip("{} \n").replace(f"\n{start[1]}  ", ", ") for it in records]
            name = f"{_PLACEHOLDER}{len(lifted)}"
            lifted[name] = Rows(run[0], line, len(records), [], [], tails, starts)
            pieces += text[copied : run.start()], f"{start[1]}- [{name}]", "\n" * (end - line)
            copied, line = run.end(), end
    return "".join([*pieces, text[copied:]])


@cache
def _records(indent: str) -> re.Pattern[str]:
    spread = rf"{_FIELD}(?:\n{indent}  {_FIELD}){{1,15}}"
    inline = rf"\{{{_FIELD}(?:, {_FIELD}){{1,15}}\}} *"
    is_whole = rf"(?= {{0,{len(indent)}}}[^\s#]|\Z)"
    record = rf"{indent}- (?:{spread}|{inline})\n{{1,3}}{is_whole}"
    return re.compile(rf"(?:{record}){{{FEWEST_ROWS},{MOST_ROWS}}}", re.A)
