"""Parameters that vary together, from a range, a list or columns of Python's."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from trusssolve.errors import UsageError
from trusssolve.support.ranges import RangeError, values_in
from trusssolve.support.wording import listed, quoted

# 1-5, 1..5, 1 to 5, or 1 2 5. The first would be read as one value, -4.
_NUMBER = r"\d+(?:\.\d+)?"
_MISTYPED = rf"-?{_NUMBER}(?:(?:\s*(?:[-–;]|\.\.\.?|to)\s*|\s+){_NUMBER})+(?:\s*[a-zA-Z]+)?"


class Axis(NamedTuple):
    columns: Mapping[str, Sequence[str]]  # by parameter, its value in each row, as text
    labels: Sequence[str] = ()  # of the rows, if they have any
    warnings: Sequence[str] = ()

    @property
    def size(self) -> int:
        return max(map(len, self.columns.values()), default=0)


def axis_of_text(text: str) -> Axis:
    """`P=100:500:100` or `P=1,2,5`."""
    name, _, values = (part.strip() for part in text.partition("="))
    if not name or not values:
        raise UsageError(f"{quoted(text)} is not NAME=VALUES, like P=100:500:100 or P=1,2,5")
    return Axis({name: _values(name, values)})


def axis_of_columns(given: Mapping[str, Any]) -> Axis:
    """Each is a sequence, the text of a range, or one value for all the rows."""
    columns, fixed = dict[str, Sequence[str]](), []
    for key, values in given.items():
        name, values = str(key), values.tolist() if hasattr(values, "tolist") else values
        if isinstance(values, str) and ":" in values:
            columns[name] = _values(name, values)
        elif isinstance(values, Iterable) and not isinstance(values, str):
            columns[name] = [str(value) for value in values]
        else:
            columns[name] = [str(values)]
            fixed.append(name)
    sizes = {name: len(values) for name, values in columns.items() if name not in fixed}
    if len(set(sizes.values())) > 1 or 0 in sizes.values():
        counts = listed([f"{name} has {size:,}" for name, size in sizes.items()])
        raise UsageError(f"each parameter needs one value for each variant, but {counts}")
    size = max(sizes.values(), default=1)
    return Axis(columns | {name: [columns[name][0]] * size for name in fixed})


def _values(name: str, text: str) -> Sequence[str]:
    try:
        if re.search(r"\d,0\d", text):
            raise RangeError("commas part the values, so write numbers like 1000 and 1.05")
        if re.fullmatch(_MISTYPED, text):
            raise RangeError("write a range as start:stop:step, like 1:5:1, or a list like 1,2,5")
        return values_in(text[1:-1] if text[0] + text[-1] == "[]" else text)
    except RangeError as error:
        raise UsageError(f"{quoted(name)} cannot vary as {quoted(text)}: {error}") from None
