"""From a deck's text to its tree, by the quickest parser that can read it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from trusssolve.deck.yaml.plain import parse_plain
from trusssolve.deck.yaml.tidy import tidy
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value

SHORT_DECK = 1000  # characters; below this, importing or compiling takes longer than it saves
Expansions = dict[tuple[str, int], Value]  # runs of rows, by their text and line
_kept: ContextVar[Expansions | None] = ContextVar("expansions", default=None)


def parse(text: str, first_line: int = 1, lifted: dict[str, Rows] | None = None) -> Value:
    """The one document in `text`. Each placeholder met is taken out of `lifted` into the tree."""
    text = tidy(text)
    if len(text) < SHORT_DECK and not lifted and (tree := parse_plain(text, first_line)):
        return tree
    from trusssolve.deck.yaml.libyaml import parse_fully

    return parse_fully(text, first_line, lifted or {})


def expand(rows: Rows) -> list[Any]:
    """The entries or items that a run of rows stands for."""
    run, kept = (rows.text, rows.line), _kept.get()
    block = kept[run] if kept and run in kept else parse(*run)
    if kept is not None:
        kept[run] = block
    assert not isinstance(block, Scalar)
    return list(block.entries if isinstance(block, Map) else block.items)


@contextmanager
def keeping(expansions: Expansions | None) -> Iterator[None]:
    """Meanwhile a run that is expanded is kept here, so that a sweep parses it only once."""
    token = _kept.set(expansions)
    try:
        yield
    finally:
        _kept.reset(token)


def entries_of(mapping: Map) -> Iterator[Entry]:
    for part in mapping.entries:
        yield from expand(part) if isinstance(part, Rows) else [part]


def items_of(sequence: List) -> Iterator[Value]:
    for part in sequence.items:
        yield from expand(part) if isinstance(part, Rows) else [part]
