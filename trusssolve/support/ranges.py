"""The values that a parameter may take: `400:600:25`, `3:4:0.5 ft`, or a list."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from typing import Any

from trusssolve.support.wording import quoted

MOST_VALUES = 10**6
_EXACT = Context(prec=300)  # room for any sum of the numbers below, whatever the caller's context
_NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d{0,20})?|\.\d{1,20})(?:[eE][-+]?\d{1,2})?"
_UNIT = r"(?:/?(?:[^\W\d]|°)[\w°*/^·-]{0,30})?"


class RangeError(ValueError):
    """The message is a clause that says what is wrong, and how to mend it."""


@dataclass(frozen=True)
class Steps(Sequence[str]):
    """Evenly spaced values as text, in decimal arithmetic so that 0.1 + 0.2 is 0.3."""

    start: Decimal
    step: Decimal
    size: int
    unit: str = ""

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: Any) -> Any:
        at = range(self.size)[index]
        if isinstance(at, range):
            return [self[own] for own in at]
        return f"{_plain(_EXACT.fma(at, self.step, self.start))} {self.unit}".rstrip()


def values_in(text: str) -> Sequence[str]:
    """`start:stop:step`, in which `stop` is included if a step lands on it; or `a, b, c`."""
    return _steps(text) if ":" in text else listed_values(text.split(","))


def listed_values(texts: Sequence[str]) -> tuple[str, ...]:
    """Each may be any expression."""
    values = tuple(text.strip() for text in texts)
    if not values or not all(values):
        raise RangeError("a value is blank")
    parts = [(value, found) for value in values if (found := number_and_unit(value))]
    bare = [value for value, (number, unit) in parts if number and not unit]
    if bare and any(unit for _, (_, unit) in parts):
        raise RangeError(f"{bare[0]} has no unit, but others have; give each value its unit")
    return values


def number_and_unit(text: str) -> tuple[Decimal, str] | None:
    """None if the text is anything more."""
    found = re.fullmatch(rf"({_NUMBER})\s*({_UNIT})", text.strip().replace("−", "-"))
    return (Decimal(found[1]), found[2]) if found else None


def _steps(text: str) -> Steps:
    if len(words := text.split(":")) != 3:
        raise RangeError("a range is start:stop:step, like 400:600:25")
    start, stop, step = parts = [_part(word) for word in words]
    if len(units := {unit for _, unit in parts if unit}) > 1:
        raise RangeError("a range has one unit, like 36:48:6 in")
    if not step[0]:
        raise RangeError("the step is zero")
    count = _EXACT.divide(_EXACT.subtract(stop[0], start[0]), step[0])
    if count < 0:
        raise RangeError("the step leads away from the stop; a range is start:stop:step")
    if 0 < count < 1:
        raise RangeError("the first step goes past the stop; a range is start:stop:step")
    if count >= MOST_VALUES:
        raise RangeError(f"that is beyond the limit of {MOST_VALUES:,} values; take longer steps")
    return Steps(start[0], step[0], int(count) + 1, "".join(units))


def _part(word: str) -> tuple[Decimal, str]:
    if found := number_and_unit(word):
        return found
    raise RangeError(f"{quoted(word.strip())} is not a number; write like 3:4.5:0.25 ft")


def _plain(number: Decimal) -> str:
    number = _EXACT.normalize(_EXACT.plus(number))
    return format(number, "f" if -5 < number.adjusted() < 9 else "e").replace("+", "")
