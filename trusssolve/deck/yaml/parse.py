"""From a deck's text to its tree, by the quickest parser that can read it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from trusssolve.deck.yaml.plain import parse_plain
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value

Expansions = dict[tuple[str, int], Value]  # runs of rows, by their text and line
_kept: ContextVar[Expansions | None] = ContextVar("expansions", default=None)


def parse(text: str, first_line: int = 1, lifted: dict[str, Rows] | None = None) -> Value:
    """The one document in `text`. Each placeholder met is taken out of `lifted` into the tree."""
    if is_untidy(text):
        from trusssolve.deck.yaml.tidy import tidy

        text = tidy(text)
    lifted = lifted or {}
    if tree := parse_plain(text, first_line, lifted):
        lifted.clear()
        return tree
    from trusssolve.deck.yaml.libyaml import parse_fully

    return parse_fully(text, first_line, lifted)


def is_untidy(text: str) -> bool:
    """Whether it has a character beyond ASCII, a cramped colon, or a colon in its title."""
    flat = text.replace("\n", " ") + " "
    if not (flat.isascii() and flat.isprintable()) or flat.count(":") > flat.count(": "):
        return True
    titles = f"\n{text.lower()}".split("\ntitle:")[1:]
    return any(": " in title.partition("\n")[0] for title in titles)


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


def entries_of(mapping: Map) -> list[Entry]:
    return written_out(mapping.entries)


def items_of(sequence: List) -> list[Value]:
    return written_out(sequence.items)


def written_out(parts: Iterable[Any]) -> list[Any]:
    """Entries or items, with each run among them expanded."""
    whole = []
    for part in parts:
        if isinstance(part, Rows):
            whole += expand(part)
        else:
            whole.append(part)
    return whole
