"""A keyword with its parameters and data lines, and the numbers on those lines."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.problems import Problems
from trusssolve.model import Array
from trusssolve.support.wording import quoted

_BATCH = 40_000  # characters read at once; it bounds what one odd line slows down
_SHAPE = str.maketrans("123456789,\n", "000000000  ")
_TYPED_EXPONENT = r"\s*(?:[dD]|[*xX]\s*10\s*(?:\^|\*\*)|(?<=[\d.])(?=[-+]\d{3}$))\s*"
COMMA_ADVICE = "is there a decimal comma or a thousands separator? Write numbers like 1.5 and 1000"


class RowError(Exception):
    """A line cannot be read. Use it within `reporting`, which notes it and reads on."""


def folded(name: str) -> str:
    """Names are compared without case, quotes or blanks."""
    return name.upper().replace(" ", "").replace('"', "")


class Row(NamedTuple):
    """One data line."""

    fields: list[str]  # without the blank ones at its end
    line: int
    text: str

    @property
    def stray(self) -> str:
        return f"is the keyword for {quoted(self.text.strip())} missing, or its *?"

    def word(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def number(self, index: int, what: str, default: float | None = None) -> float:
        text = self.word(index)
        if not text:
            if default is None:
                raise RowError(f"{what} is missing from {quoted(self.text.strip())}")
            return default
        return to_number(text, what)

    def numbers(self, first: int, count: int, what: str) -> Array:
        return np.array([self.number(first + at, what, 0.0) for at in range(count)])

    def whole(
        self, index: int, what: str, default: int | None = None, *, signed: bool = False
    ) -> int:
        value = self.number(index, what, default)
        if value != int(value) or (value < 0 and not signed):
            raise RowError(f"{what} is {quoted(self.word(index))}, but must be a whole number")
        if abs(value) > bounds.INP_LABEL:
            raise RowError(f"{what} is beyond the limit of {bounds.INP_LABEL:,}")
        return int(value)

    def at_most(self, count: int, form: str) -> None:
        if len(self.fields) > count:
            hint = f"; {COMMA_ADVICE}" if re.search(r"\d,\d", self.text) else ""
            raise RowError(f"{quoted(self.text.strip())} has too many values for {form}{hint}")


def to_number(text: str, what: str) -> float:
    try:
        value = float(text)
    except ValueError:
        try:  # 1.D3, 1.9×10^6
            value = float(re.sub(_TYPED_EXPONENT, "e", text[:100], count=1) + text[100:])
        except ValueError:
            hint = "; separate values with commas" if re.search(r"\d[ ;]+[-\d]", text) else ""
            raise RowError(f"{what} is {quoted(text)}, which is not a number{hint}") from None
    if not math.isfinite(value):
        raise RowError(f"{what} is {quoted(text)}, which is not a finite number")
    return value


class Numbers(NamedTuple):
    """Consecutive data lines that hold nothing but the same count of finite numbers."""

    values: Array  # (rows, columns), of integers if all were typed so
    first_line: int
    texts: list[str]

    @property
    def lines(self) -> Array:
        return np.arange(self.first_line, self.first_line + len(self.values))

    def labels(self, columns: int) -> Array | None:
        """The first columns as whole numbers, or None if any is not fit to be a label."""
        values = self.values[:, :columns]
        if values.min() < 0 or values.max() > bounds.INP_LABEL:
            return None
        whole = values.astype(np.int64, copy=False)
        return whole if whole is values or not np.count_nonzero(whole != values) else None

    def rows(self) -> Iterator[Row]:
        return _rows(self.texts, self.first_line)


class Block(NamedTuple):
    name: str  # folded
    keyword: str  # as shown in messages
    parameters: dict[str, str]  # by folded name; values without their quotes
    line: int
    data: list[tuple[str, int]]  # stretches of lines, each with the number of its first

    @property
    def has_parameters(self) -> bool:
        """Whether it defines or uses a <parameter>."""
        return (
            self.name == "PARAMETER"
            or "<" in "".join(self.parameters.values())
            or any("<" in text for text, _ in self.data)
        )

    def required(self, parameter: str) -> str:
        if not self.parameters.get(parameter):
            raise RowError(f"{self.keyword} needs {parameter}=...")
        return self.parameters[parameter]

    def option(self, parameter: str, default: str = "") -> str:
        return folded(self.parameters.get(parameter, default))

    def rows(self) -> Iterator[Row]:
        for text, line in self.data:
            yield from _rows(text.split("\n"), line)

    def batches(self) -> Iterator[Numbers | Iterator[Row]]:
        """The data lines: by the batch where they are plain numbers, else one by one."""
        for text, line in self.data:
            start = 0
            while start < len(text):
                end = text.find("\n", start + _BATCH) + 1 or len(text)
                texts = (batch := text[start:end]).rstrip().split("\n")
                if (values := _plain_numbers(batch, texts)) is None:
                    yield _rows(texts, line)
                else:
                    yield Numbers(values, line, texts)
                start, line = end, line + batch.count("\n")


def _plain_numbers(batch: str, texts: list[str]) -> Array | None:
    if len(texts) < 4 or not texts[0].strip(" ,"):
        return None
    if texts[0].rstrip().endswith(","):
        texts = [text.rstrip(" ,") for text in texts]
    # Integers are read four times as fast. Up to 15 digits they are the same as floats.
    shape = "." if "." in batch else batch.translate(_SHAPE)
    is_whole = shape.count("0") + shape.count(" ") == len(shape) and "0" * 16 not in shape
    try:
        values = np.loadtxt(texts, np.int64 if is_whole else float, None, ",", ndmin=2)
    except ValueError:
        return None
    return values if len(values) == len(texts) and np.isfinite(values).all() else None


def _rows(texts: list[str], first_line: int) -> Iterator[Row]:
    for line, text in enumerate(texts, first_line):
        if filled := text.rstrip(" ,"):
            yield Row([field.strip() for field in split_fields(filled)], line, text)


def split_fields(text: str) -> list[str]:
    """Split at the commas that are not within quotes."""
    if '"' not in text:
        return text.split(",")
    pieces = text.split('"')
    pieces[::2] = [piece.replace(",", "\0") for piece in pieces[::2]]
    return '"'.join(pieces).split("\0")


class reporting:  # it reads as a function, like contextlib.suppress
    """Note a RowError as a problem at this line, and carry on after the `with`."""

    def __init__(self, problems: Problems, line: int) -> None:
        self._problems, self._line = problems, line

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, _: object) -> bool:
        if isinstance(error, RowError):
            self._problems.add(str(error), self._line)
        return isinstance(error, RowError)
