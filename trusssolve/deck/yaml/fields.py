"""Type the tree's text by the field that it fills, noting each fault with its line."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache
from typing import TypeVar

import numpy as np

from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.expressions.scope import Scope, is_plain_number
from trusssolve.deck.expressions.tokens import ExpressionError
from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.parse import items_of, parse, written_out
from trusssolve.deck.yaml.tree import Entry, List, Map, ParseError, Rows, Scalar, Value, is_blank
from trusssolve.errors import DeckError
from trusssolve.model import Array
from trusssolve.support.wording import counted, defined_twice, listed, quoted
from trusssolve.units import NUMBER

T = TypeVar("T")
COMMA_ADVICE = "a decimal comma or thousands separator? Write numbers like 1.5 and 1000"
_IN_NUMBERS = dict.fromkeys(map(ord, "0123456789.eE+-"))
_WORDS = r"(?<![\d.])[^\W\d]\w*|(?<=[\d.])(?![eE][-+]?\d)[^\W\d]\w*|[\"']"


class Fields:
    """Reads values for one deck. A value that cannot be read is noted, and comes back as NaN."""

    def __init__(self, scope: Scope, problems: Problems) -> None:
        self.scope = scope
        self.problems = problems
        self.arithmetic = scope.arithmetic

    def zeros(self, *shape: int) -> Array:
        return np.zeros(shape, self.arithmetic.dtype)

    def text(self, value: Value, what: str) -> str:
        if isinstance(value, Scalar):
            return value.text
        self.problems.add(f"{what} must be text, not a list or mapping", value.line)
        return ""

    def number(self, value: Value, field: str, what: str) -> Number:
        if not isinstance(value, Scalar):
            self.problems.add(f"{what} must be one number, not a list or mapping", value.line)
        elif is_blank(value):
            self.problems.add(f"{what} has no value; give a number", value.line)
        else:
            try:
                return self.scope.value(value.text, field)
            except ExpressionError as error:
                self.problems.add_unreadable(f"{what} is {quoted(value.text)}", error, value.line)
        return math.nan

    def positive(self, value: Value, field: str, what: str, *, or_zero: bool = False) -> Number:
        number = self.number(value, field, what)
        size = self.arithmetic.approximate(number)
        if size < 0 or (size == 0 and not or_zero):
            rule = "cannot be negative" if or_zero else "must be positive"
            self.problems.add(f"{what} {rule}, but is {self.text(value, what)}", value.line)
            return math.nan
        return number

    def is_bare(self, value: Value) -> bool:
        """Whether a value names no unit, itself or through a parameter."""
        if not isinstance(value, Scalar):
            return False
        return is_plain_number(value.text) or all(
            self.scope.dimension_of(word) == NUMBER
            if word in self.scope
            else word in ("pi", "sqrt")
            for word in re.findall(_WORDS, value.text)
        )

    def vector(self, value: Value, field: str, what: str, sizes: Sequence[int]) -> list[Number]:
        """A list with one of the given numbers of values; empty if it has not."""
        if isinstance(value, Scalar) and 1 in sizes and "," not in value.text:
            return [self.number(value, field, what)]
        if not isinstance(value, List):
            example = ", ".join(["3", "4", "0"][: min(sizes[-1], max(sizes[0], 2))])
            self.problems.add(
                f"{what} must be a list in square brackets, like [{example}]", value.line
            )
            return []
        items = items_of(value)
        if len(items) not in sizes:
            needed = listed([str(size) for size in sizes], "or")
            self.problems.add(
                f"{what} has {counted(len(items), 'value')} but needs {needed}{comma_hint(value)}",
                value.line,
            )
            return []
        for before, after in value.commas:
            if after[0] == "0" and after[1:2].isdigit():
                self.problems.add(f"{what} has {before},{after}: {COMMA_ADVICE}", value.line)
                return []
        if 0 < len(value.commas) < len(items) - 1 and _could_be_one_number(value):
            self.problems.warn(
                f"{what} is read as {len(items)} values{comma_hint(value)}", value.line
            )
        return [self.number(item, field, f"a value of {what}") for item in items]

    def keys(self, value: Value, what: str, allowed: Sequence[str]) -> dict[str, Value]:
        """A mapping with keys of ours, in any letter case."""
        found: dict[str, Value] = {}
        by_folded, form = _known_keys(tuple(allowed))
        entries = self.entries(value, what, form)
        for at, (key, item) in enumerate(entries):
            name = by_folded.get(key.text.casefold())
            if name is None:
                from trusssolve.deck.yaml.hints import unknown_key

                self.problems.add(unknown_key(entries, at, what, allowed), key.line)
            elif name in found:
                self.problems.add(f"{what} has {name} twice; keep one", key.line)
            else:
                found[name] = item
        return found

    def entries(self, value: Value | None, what: str, form: str) -> list[Entry]:
        return written_out(self.parts(value, what, form))

    def parts(self, value: Value | None, what: str, form: str) -> Sequence[Entry | Rows]:
        """A mapping's entries, with runs of like rows still whole."""
        if isinstance(value, Map):
            return value.entries
        if value is not None and not is_blank(value):
            self.problems.add(f"{what} must be a mapping {form}", value.line)
        return []

    def named(self, value: Value | None, noun: str, form: str) -> dict[str, Entry]:
        """A mapping whose keys are the user's own names."""
        found: dict[str, Entry] = {}
        for entry in self.entries(value, f"{noun}s", form):
            name, line = entry.key
            if name in found:
                first = found[name].key.line
                self.problems.add(defined_twice(noun, name, first), line)
            else:
                found[name] = entry
        return found

    def plain_numbers(self, cells: Collection[str], field: str) -> Array | None:
        """The cells of a run of rows as floats, or None if any needs the general path."""
        if self.arithmetic.dtype is not float or not are_plain(cells := list(cells)):
            return None
        numbers: Iterable[float] = map(float, cells)
        if (size := self.scope.size_of_bare(field)) != 1:
            numbers = (self.arithmetic.scale(number, size) for number in numbers)
        try:
            values = np.fromiter(numbers, float, len(cells))
        except (ValueError, OverflowError):
            return None
        return None if np.count_nonzero(np.isinf(values)) else values

    def tails(
        self, tails: list[str], read: Callable[[Fields, Value], T]
    ) -> tuple[list[T], Array] | None:
        """Read each distinct tail of a run once: the results, and which one each row has.

        They are read at line 0. None if there is anything to say, which needs the true line.
        """
        distinct = {tail: index for index, tail in enumerate(dict.fromkeys(tails))}
        trial = Fields(self.scope, Problems(self.problems.source))
        try:
            values = parse("[{" + "}, {".join(distinct) + "}]", first_line=0)
            assert isinstance(values, List)
            results = [read(trial, value) for value in items_of(values)]
        except (DeckError, ParseError):
            return None
        if trial.problems or trial.problems.warnings:
            return None
        return results, np.array([distinct[tail] for tail in tails])


@lru_cache(maxsize=64)
def _known_keys(allowed: tuple[str, ...]) -> tuple[dict[str, str], str]:
    """The keys by their lower case, and as a message lists them."""
    return {key.casefold(): key for key in allowed}, f"with keys from {listed(allowed, most=40)}"


def are_plain(cells: list[str]) -> bool:
    """Whether the cells have nothing but the characters of bare numbers."""
    return not "".join(cells).translate(_IN_NUMBERS)


def without_percent(value: Value) -> Value:
    """`25%` as the fraction that it is."""
    if isinstance(value, Scalar) and value.text.endswith("%"):
        return value._replace(text=f"({value.text[:-1]})/100")
    return value


def comma_hint(value: Value) -> str:
    if isinstance(value, List) and value.commas:
        return f"; has {','.join(value.commas[0])} {COMMA_ADVICE}"
    return ""


def _could_be_one_number(value: List) -> bool:
    """Whether a bare comma stands out: between digits, in a list that is otherwise spaced."""
    following = [item for item in value.items[1:] if isinstance(item, Scalar)]
    return sum(item.text[:1].isdigit() for item in following) > len(value.commas)


def scalar_items(value: Value) -> list[Scalar] | None:
    """The items of a list of plain words."""
    if not isinstance(value, List):
        return None
    items = items_of(value)
    scalars = [item for item in items if isinstance(item, Scalar)]
    return scalars if len(scalars) == len(items) else None
