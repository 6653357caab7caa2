"""Split a deck, with the files that it includes, into keyword blocks."""

import os
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from trusssolve.deck import bounds
from trusssolve.deck.expressions.tokens import plain_symbols
from trusssolve.deck.files import decode, read_named
from trusssolve.deck.inp.blocks import Block, folded, split_fields
from trusssolve.deck.inp.keywords import (
    PARAMETERS,
    SPELLINGS,
    SWITCHES,
    keyword_named,
    parameter_named,
    spelt_out,
)
from trusssolve.deck.options import IncludeReader
from trusssolve.deck.problems import Problems
from trusssolve.errors import DeckError, Problem
from trusssolve.support.wording import quoted

# The parameters without a value that may start the next line of a keyword.
_FLAGS = {*SWITCHES, "INTERNAL", "NLGEOM", "UNSYMM", "RIKS", "DIRECT", "NONLINEAR", "FOLLOWER"}
_FLAGS |= {"REAL", "ALLNODES"}
_PASSED_OVER = re.compile(r"(?:[^\S\n]*(?:\*\*.*)?\n)*")  # comments and blank lines
_BLANKS = r"[^\S\n ]"
_QUOTES = str.maketrans("“”„", '"""', "\u00ad\u200b\u200e\u200f\u2060")


class Lexer:
    """Lines are numbered straight through all the files; `problems.source` maps them back."""

    def __init__(self, problems: Problems, include: IncludeReader | None) -> None:
        self.blocks: list[Block] = []
        self._problems = problems
        self._include = include
        self._spans: list[tuple[int, str, int]] = []
        problems.source = problems.source._replace(spans=self._spans)
        self._line = 1
        self._open: list[str] = []
        self._includes = 0
        self._size = 0

    def read(self, text: str, name: str) -> None:
        self._open.append(os.path.normpath(name))
        self._size += len(text)
        self._spans.append((self._line, name, 1))
        shift = self._line - 1
        for piece, is_keyword in _pieces(text.replace("＊", "*")):
            line, count = self._line, piece.count("\n")
            self._line += count
            if not is_keyword:
                self._add_data(piece, line)
            elif not piece.lstrip().startswith("**") and (path := self._add_keyword(piece, line)):
                after = self._line - shift
                self._read_included(path, name, line)
                self._spans.append((self._line, name, after))
                shift = self._line - after
        self._line += 1
        self._open.pop()

    def _add_data(self, text: str, line: int) -> None:
        if text.isspace():
            return
        if not self.blocks:
            blank = text[: len(text) - len(text.lstrip())].count("\n")
            start = quoted(text.lstrip()[:200].partition("\n")[0])
            self._problems.add(
                f"{start} comes before any keyword; a comment starts with **", line + blank
            )
        elif self.blocks[-1].name == "HEADING":
            self.blocks[-1].data.append((text, line))
        else:
            self.blocks[-1].data.append((_plain(text, symbols=True), line))

    def _add_keyword(self, text: str, line: int) -> str:
        """Start a block, and return the path of the file that it includes, if any."""
        name, keyword, settings = _keyword_line(text)
        block = Block(name, keyword, {}, line, [])
        if settings is None:
            title = re.sub(r"(?i)^.*?HEADING[ ,]*", "", text, count=1)
            self.blocks.append(block._replace(data=[(title, line)] if title.strip() else []))
            return ""
        for key, value in settings:
            if key in block.parameters:
                self._problems.add(f"{keyword} has {key} twice; keep one", line)
            block.parameters[key] = value
        if self._is_title(block):
            self.blocks[-1].data.append((text, line))
            return ""
        if block.name != "INCLUDE" or block.parameters.keys() != {"INPUT"}:
            self.blocks.append(block)
        path = block.parameters.get("INPUT", "")
        if not path and (block.name == "INCLUDE" or "INPUT" in block.parameters):
            self._problems.add(f"{block.keyword} needs INPUT=...", line)
        return path

    def _is_title(self, block: Block) -> bool:
        """A heading such as "*INCLUDE demo" only looks like a keyword."""
        if not self.blocks or self.blocks[-1].name != "HEADING" or self.blocks[-1].data:
            return False
        first, _, rest = block.keyword[1:].partition(" ")
        return bool(
            rest
            and first in SPELLINGS
            and block.name not in SPELLINGS
            and not block.parameters
            and "." not in rest
        )

    def _read_included(self, path: str, includer: str, line: int) -> None:
        self._includes += 1
        if len(self._open) > bounds.INCLUDE_DEPTH:
            self._problems.fail(f"includes nest beyond the limit of {bounds.INCLUDE_DEPTH}", line)
        if self._includes > bounds.INCLUDES:
            self._problems.fail(
                f"there are more than the limit of {bounds.INCLUDES} includes", line
            )
        try:
            name, data = (self._include or self._from_disk)(includer, path.replace("\\", "/"))
            if self._size + len(data) > bounds.FILE_BYTES:
                raise DeckError(
                    Problem(f"the deck is over the limit of {bounds.FILE_BYTES // 2**20} MiB")
                )
            text = decode(data, name)
        except DeckError as error:
            self._problems.fail(f"cannot include {quoted(path)}: {error.problems[0].message}", line)
        if os.path.normpath(name) in self._open:
            self._problems.fail(
                f"{quoted(path)} includes itself, in a cycle; remove this line", line
            )
        self.read(text, name)

    def _from_disk(self, includer: str, path: str) -> tuple[str, bytes]:
        """Beside the including file, else beside the deck."""
        return read_named(*(Path(file).parent / path for file in (includer, self._open[0])))


@lru_cache(maxsize=256)  # the same few lines make up most decks
def _keyword_line(text: str) -> tuple[str, str, tuple[tuple[str, str], ...] | None]:
    """The folded name, the keyword as shown, and its parameters; None where a title may follow."""
    joined = " ".join(own for own in text.split("\n") if not own.lstrip().startswith("**"))
    typed, *settings = split_fields(_plain(joined, symbols=False).strip()[1:])
    words, name = typed.upper().split(), keyword_named(typed)
    if words[:1] == ["HEADING"]:
        return "HEADING", "*HEADING", None
    shown = " ".join(words) if name == folded(typed) else SPELLINGS[name]
    return name, f"*{shown}", tuple(_parameter(own, name) for own in settings if own.strip())


def _parameter(setting: str, keyword: str) -> tuple[str, str]:
    key, _, value = setting.partition("=")
    key = parameter_named(key, keyword)
    if key in ("NSET", "ELSET") and '"' not in value:  # only quotes keep a name's blanks
        value = value.replace(" ", "")
    return key, value.strip().strip('"')


def _pieces(text: str) -> Iterator[tuple[str, bool]]:
    """The text in order, as keyword or comment lines and the stretches between them."""
    done = position = 0
    while (star := text.find("*", position)) >= 0:
        start = text.rfind("\n", 0, star) + 1
        position = end = text.find("\n", star) + 1 or len(text)
        if text[start:star].strip():
            continue
        while text[star : star + 2] != "**" and (more := _continuation(text, star, end)):
            position = end = more
        if start > done:
            yield text[done:start], False
        yield text[start:end], True
        done = end
    if done < len(text):
        yield text[done:], False


def _continuation(text: str, star: int, end: int) -> int:
    """Where the next line ends, if it goes on with a keyword line that ended in a comma."""
    if not text[text.rfind("\n", 0, end - 1) + 1 : end].rstrip().endswith((",", "，")):
        return 0
    start = _PASSED_OVER.match(text, end).end()  # type: ignore[union-attr]
    next_end = text.find("\n", start) + 1 or len(text)
    fields = [folded(field) for field in re.split("[,，]", text[start:next_end].strip())]
    if not fields[0][:1].isalpha():
        return 0
    keyword = keyword_named(re.split("[,，]", text[star + 1 : star + 80])[0].strip())
    flags = _FLAGS & {*PARAMETERS.get(keyword, ()), "NLGEOM", "RIKS", "NONLINEAR"}
    are_settings = [
        "=" in field or "＝" in field or spelt_out(field.strip(), flags, least=3) in flags
        for field in fields
        if field
    ]
    # FIXED, 1, 2 is a line of data; PERTURBATION, anything can only be parameters.
    is_sure = "=" in fields[0] or (keyword == "STEP" and are_settings[0] and fields[0] in flags)
    return next_end if is_sure or all(are_settings) else 0


def _plain(text: str, *, symbols: bool) -> str:
    """ASCII for what was pasted. A keyword line may name a file, so it keeps its dashes."""
    if text.isascii():
        return text.replace("\t", " ").replace("\f", " ")
    text = re.sub(_BLANKS, " ", text).translate(_QUOTES)
    if symbols or not re.search("(?i)input", text):
        return plain_symbols(text)
    return text.replace("，", ",").replace("＝", "=")
