"""What came of one set of values for a deck's parameters."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from trusssolve.errors import TrussError
from trusssolve.solution import Solution


class Variant(NamedTuple):
    """It has either a solution or an error."""

    name: str  # its number from 1, or its name in a table
    settings: Mapping[str, str]  # the values that were set or varied, as typed
    parameters: Mapping[str, float | str]  # the same in the deck's units, where they can be read
    solution: Solution | None = None
    error: TrussError | None = None

    def knowing(self, values: Mapping[str, Any]) -> "Variant":
        """With those of its parameters that are finite numbers among these values."""
        known = {
            name: float(value)
            for name in self.settings
            if isinstance(value := values.get(name), int | float) and math.isfinite(value)
        }
        return self._replace(parameters={**self.parameters, **known})
