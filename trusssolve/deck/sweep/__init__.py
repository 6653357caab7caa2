"""The values of a sweep's parameters: ranges, lists and tables, and the grid that they make."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from trusssolve.deck.sweep.axis import Axis, axis_of_columns, axis_of_text
from trusssolve.errors import UsageError
from trusssolve.support.wording import quoted

Vary = str | os.PathLike[str] | Mapping[str, Any]
_TABLE = r"(?i)\.(csv|tsv|txt|xlsx?)(\[.*\])?$"  # whose path may have an = too


class Grid:
    """Every combination of one row from each axis. The last axis changes fastest."""

    def __init__(self, vary: Vary | Iterable[Vary]) -> None:
        is_one = isinstance(vary, str | os.PathLike) or hasattr(vary, "keys")
        parts: Any = [vary] if is_one or not isinstance(vary, Iterable) else vary
        self._axes = [_axis(part) for part in parts]
        self.names = [name for axis in self._axes for name in axis.columns]
        self.size = math.prod(axis.size for axis in self._axes)
        self.warnings = [warning for axis in self._axes for warning in axis.warnings]
        if not self.names:
            raise UsageError("there is nothing to vary; name a parameter, like P=100:500:100")
        if twice := [name for name, count in Counter(self.names).items() if count > 1]:
            raise UsageError(f"{quoted(twice[0])} is varied twice; give all its values at once")

    def settings(self, index: int) -> dict[str, str]:
        return {
            name: values[row]
            for axis, row in zip(self._axes, self._rows(index), strict=True)
            for name, values in axis.columns.items()
        }

    def label(self, index: int) -> str:
        """A variant's number, unless a table names its rows."""
        if not any(axis.labels for axis in self._axes):
            return str(index + 1)
        places = zip(self._axes, self._rows(index), strict=True)
        return "/".join(axis.labels[row] if axis.labels else str(row + 1) for axis, row in places)

    def _rows(self, index: int) -> Sequence[int]:
        rows = []
        for axis in reversed(self._axes):
            index, row = divmod(index, axis.size)
            rows.append(row)
        return rows[::-1]


def _axis(part: Any) -> Axis:
    if hasattr(part, "keys"):  # a mapping, or a data frame
        return axis_of_columns(part)
    if not isinstance(part, str | os.PathLike):
        raise TypeError(f"vary takes 'P=1:5:1', a table's path or {{'P': [1, 2]}}, not {part!r}")
    if isinstance(part, str) and "=" in part and not re.search(_TABLE, part):
        return axis_of_text(part)
    if isinstance(part, str) and part.isidentifier() and not Path(part[:200]).exists():
        raise UsageError(f"{quoted(part)} needs its values, like P=100:500:100 or P=1,2,5")
    from trusssolve.deck.sweep.table import axis_of_table

    return axis_of_table(os.fspath(part))
