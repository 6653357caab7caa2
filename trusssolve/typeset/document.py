"""What a report says, apart from how it is set. Text, Markdown, HTML and LaTeX each render this."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from trusssolve.model import Array
from trusssolve.typeset.table import Table

LONG_EXPRESSION = 70  # characters
# Users' text in quotes, which stays as it is; or else code, between backticks that stand apart.
_QUOTE_OR_CODE = r"(?<!\w)'[^']*'(?!\w)|(?<![^\s(])`([^`]+)`(?![\w`])"


class Message(str):
    """A sentence of ours, with code between backticks. In other text they are just characters."""


class Heading(NamedTuple):
    text: str
    level: int  # 1 for the title


class Paragraph(NamedTuple):
    text: str


class Lines(NamedTuple):
    """Short statements, one under another."""

    items: Sequence[str]


class Symbol(NamedTuple):
    letter: str
    subscript: str = ""
    transposed: bool = False


class Notated(str):
    """Text that names symbols. A page sets its `parts`; the other formats show it as it is."""

    parts: Sequence[str | Symbol]

    def __new__(cls, text: str, parts: Sequence[str | Symbol]) -> "Notated":
        self = super().__new__(cls, text)
        self.parts = parts
        return self


Formula = Sequence[Any]  # of symbols, numbers, exact expressions, operators and words


class Equations(NamedTuple):
    """Formulas one under another, each after a few words that may be blank."""

    items: list[tuple[str, Formula]]


class Matrix(NamedTuple):
    """name = factor × values, with labelled rows and columns."""

    name: Formula
    values: Array
    rows: list[str]
    columns: list[str]
    factor: object = None

    @property
    def lead(self) -> Formula:
        """What stands before the values."""
        return [*self.name, "=", *([] if self.factor is None else [self.factor, "x"])]


class Sketch(NamedTuple):
    """A figure that is drawn only if a page shows it. The other formats leave it out."""

    draw: Callable[[int], "Figure"]  # to so many digits


Writing = Heading | Paragraph | Lines | Equations | Table | Matrix
Block = Writing | Sketch


def messages(texts: Iterable[str]) -> Lines:
    return Lines(list(map(Message, texts)))


def with_code(text: str, plain: Callable[[str], str], code: Callable[[str], str]) -> str:
    """Set a message's code in one way, and all else in the other. Both must escape it."""
    parts, done = [], 0
    for found in re.finditer(_QUOTE_OR_CODE, text) if isinstance(text, Message) else ():
        if found[1]:
            parts += [plain(text[done : found.start()]), code(found[1])]
            done = found.end()
    return "".join([*parts, plain(text[done:])])


def warning_lines(warnings: tuple[str, ...]) -> list[Block]:
    return [messages(f"Warning: {warning}" for warning in warnings)] if warnings else []


def unfolded(block: Writing) -> Writing:
    """A table of long expressions reads better as one statement to a line."""
    if not isinstance(block, Table):
        return block
    labels, *columns = block.columns
    exact = [values for _, values, _ in columns if getattr(values, "dtype", None) == "O"]
    if all(len(str(value)) <= LONG_EXPRESSION for values in exact for value in values):
        return block
    return Equations(
        [
            (f"{labels.name} {label}: {name}", ["=", values[row], unit])
            for row, label in enumerate(labels.values)
            for name, values, unit in columns
        ]
    )


class Figure(NamedTuple):
    """Only a page can show one."""

    svg: bytes
    description: str
