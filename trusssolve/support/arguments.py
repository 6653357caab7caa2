"""Check what a caller passes, and say plainly what is wrong with it."""

from collections.abc import Iterable, Sequence
from typing import Any

from trusssolve.support.wording import listed


def one_of(what: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{what} must be text, not {type(value).__name__}")
    if value not in choices:
        options = listed([repr(choice) for choice in choices], "or", most=20)
        raise ValueError(f"{what} must be {options}, not {value!r}")
    return value


def labels_in(what: str, value: Any) -> tuple[str, ...]:
    """No label, one, or several. A whole number is a label too."""
    if value is None:
        return ()
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    for item in items:
        if not isinstance(item, str) and not hasattr(item, "__index__"):
            raise TypeError(f"{what} must be a label or a list of labels, not {item!r}")
    return tuple(map(str, items))


def whole_number(what: str, value: Any, least: int, most: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be a whole number, not {value!r}")
    if not least <= value <= most:
        raise ValueError(f"{what} must be from {least} to {most}, not {value}")
    return int(value)
