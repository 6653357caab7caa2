"""The symbols that the working names in its sentences and tables, for a page to set as math."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from trusssolve.explanation.statics.holds import holds_of
from trusssolve.explanation.working import Working
from trusssolve.typeset.document import (
    Block,
    Equations,
    Heading,
    Matrix,
    Notated,
    Paragraph,
    Symbol,
)
from trusssolve.typeset.table import Column, Table

# K_ff, d_i and their like; N0, e0 and n1 or X1, perhaps squared; and T^T.
_IN_ANY_TRUSS = r"K_(?:ff|fh|h|q)|[Fu]_[fhq]|[dX]_[ij]|f_ij|[Ne]0|[nX][1-9]\d?(?:\^2)?|[CQT]\^T"


def with_symbols(work: Working, blocks: Iterable[Block]) -> Iterator[Block]:
    return map(_Notation(work).of_block, blocks)


class _Notation:
    """A symbol that is spelt like any of the user's labels stays text, wherever it stands."""

    def __init__(self, work: Working) -> None:
        nodes = work.model.nodes
        holds = {f"{own.letter}_{nodes[own.node]}{own.axis}" for own in holds_of(work)}
        longest_first = map(re.escape, sorted(holds, key=len, reverse=True))
        self._pattern = re.compile(rf"(?<!\w)({'|'.join([*longest_first, _IN_ANY_TRUSS])})(?!\w)")
        self._labels = set(self._pattern.findall("\n".join(_users_words(work))))

    def of_block(self, block: Block) -> Block:
        match block:
            case Heading(text) | Paragraph(text):
                return block._replace(text=self._of_text(text))
            case Equations(items):
                return Equations([(self._of_text(words), formula) for words, formula in items])
            case Table(name, columns):
                return Table(name, list(map(self._of_column, columns)))
            case Matrix(rows=rows, columns=names):
                return block._replace(rows=self._of_texts(rows), columns=self._of_texts(names))
        return block

    def _of_column(self, column: Column) -> Column:
        name, values, unit = column
        cells = self._of_texts(values) if isinstance(values, list) else values
        return Column(self._of_text(name), cells, unit)

    def _of_texts(self, texts: list[str]) -> list[str]:
        return list(map(self._of_text, texts))

    def _of_text(self, text: str) -> str:
        first, *rest = self._pattern.split(text)
        parts: list[str | Symbol] = [first]
        for found, after in zip(rest[::2], rest[1::2], strict=True):
            parts += [found, after] if found in self._labels else [*_symbol(found), after]
        return Notated(text, parts) if rest else text


def _symbol(text: str) -> list[str | Symbol]:
    letter, rest = text[0], text[1:]
    if rest.startswith("_"):
        return [Symbol(letter, rest[1:])]
    number, _, power = rest.partition("^")
    return [Symbol(letter, number, transposed=power == "T"), "²" * (power == "2")]


def _users_words(work: Working) -> Iterable[str]:
    model = work.whole_model
    members = work.member_names.values()
    return chain(model.nodes, model.elements, members, work.names, model.rigid, model.parameters)
