"""Read a YAML deck.

1. Text to tree. `parse` gives a `tree` of text with line numbers, in which `rows` keeps long runs
   of like rows whole, for speed; `data` gives the same tree of Python data. `deck.tables` puts any
   CSV or workbook in its block's place.
2. Tree to model. `documented` hands each block to the module of its name (`nodes`, `elements`,
   `supports`, `loads`, ...). These turn text into numbers with `fields`, and note faults in one
   `Problems`, so that all are reported at once.
3. Only if that fails is the tree read again: by `implied_units` if values have units and the deck
   names none, and by `forms` if it is written in another way.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice

from trusssolve.deck import bounds
from trusssolve.deck.options import Reader, ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.documented import read_documented
from trusssolve.deck.yaml.parse import Expansions, keeping
from trusssolve.deck.yaml.rows import collector_paused, has_table, parse_lifting_rows
from trusssolve.deck.yaml.tree import Map, ParseError, Value
from trusssolve.errors import DeckError
from trusssolve.model import Model, Source


def yaml_reader(deck: str | Value, name: str, options: ReadOptions) -> Reader:
    """Take the first step, which no parameter has a part in."""
    problems = Problems(Source(name), options.most_rows)
    with _parsing(problems):
        if isinstance(deck, str):
            _check_size(deck, problems)
            deck = parse_lifting_rows(deck)
        if has_table(deck):
            from trusssolve.deck.tables.insertion import with_tables

            deck = with_tables(deck, problems, options)
    return partial(_read_tree, deck, problems, {} if options.is_repeated else None)


def _read_tree(
    tree: Value, so_far: Problems, kept: Expansions | None, options: ReadOptions
) -> Model:
    with _parsing(problems := so_far.copy()), keeping(kept):  # runs of rows may yet be parsed
        return _read_any_form(tree, problems, options)


@contextmanager
def _parsing(problems: Problems) -> Iterator[None]:
    try:
        with collector_paused():
            yield
    except ParseError as error:
        problems.fail(str(error), error.line)


def _read_any_form(tree: Value, problems: Problems, options: ReadOptions) -> Model:
    """Try the documented form first, so that it keeps its meaning and pays nothing for the rest."""
    if not isinstance(tree, Map):
        return _read_in_any_units(tree, problems, options)
    problems.raise_any()
    trial = Problems(problems.source, problems.most_rows)
    trial.warnings += problems.warnings
    model = None
    with suppress(DeckError):
        model = _read_in_any_units(tree, trial, options)
    if model is not None and not model.unread_answers:
        return model
    from trusssolve.deck.yaml.forms import read_forms

    if options.is_submission:
        from trusssolve.deck.yaml.answer_places import with_answers_gathered

        tree = with_answers_gathered(tree, problems)
    try:
        return read_forms(_read_in_any_units, tree, problems, options)
    except DeckError:
        if model is None:
            raise
        return model  # a fault in a student's answers does not spoil the truss


def _read_in_any_units(tree: Value, problems: Problems, options: ReadOptions) -> Model:
    before = problems.copy()  # the faults and notes that earlier passes found
    try:
        return read_documented(tree, problems, options)
    except DeckError:
        if not problems.lacks_units:
            raise
    from trusssolve.deck.yaml.implied_units import read_with_implied_units

    return read_with_implied_units(read_documented, tree, before, options)


def _check_size(text: str, problems: Problems) -> None:
    """Refuse a deck with too many rows before any time goes into parsing it."""
    if len(text) < 5 * bounds.ELEMENTS:
        return
    starts = [0, *(found.end() for found in islice(re.finditer(r"\n(?=[A-Za-z])", text), 1000))]
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        is_block = not text[start : start + 100].lstrip().startswith("{")
        most = bounds.ELEMENTS if is_block else bounds.ELEMENTS + bounds.NODES
        if text.count("[", start, end) > most:
            message = f"the deck is beyond the limit of {bounds.ELEMENTS:,} elements or nodes"
            problems.fail(message, text.count("\n", 0, start) + 1)
