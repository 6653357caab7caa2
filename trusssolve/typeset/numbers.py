"""Numbers as text: rounded for people, or in full for programs."""

import re
import sys
from typing import Any

import numpy as np

from trusssolve.model import Array, largest
from trusssolve.support.arguments import whole_number

DIGITS = 6
_MANY = 5000  # values; from here orjson repays its import, being far faster than repr


def checked_digits(digits: int | None) -> int | None:
    return None if digits is None else whole_number("digits", digits, 1, 17)


def rounded(value: Any, digits: int = DIGITS) -> str:
    """To significant digits, with an exponent only for the very small and the very large."""
    if not isinstance(value, float | int | np.number):
        return "" if value != value else str(value)  # an exact expression
    if value != value:
        return ""
    text = f"{value + 0.0:.{digits}g}"
    if "e" in text and -6 < (exponent := int(text.partition("e")[2])) < 10:
        text = f"{float(text):.{max(0, digits - 1 - exponent)}f}"
        return text.rstrip("0") if "." in text else text
    return text


def to_digits(value: float | None, digits: int | None) -> float | None:
    """For a record, which keeps every digit unless fewer are asked for."""
    return float(f"{value:.{digits}g}") if value and digits else value


def rounded_up(value: float, digits: int) -> float:
    """For a size that must suffice as it is printed. Round-off alone does not raise it."""
    nearest = float(f"{value:.{digits}g}")
    if not nearest < value * (1 - 1e-13):
        return nearest
    return float(f"{nearest + 10.0 ** (np.floor(np.log10(value)) + 1 - digits):.{digits}g}")


def with_unit(value: Any, unit: str, digits: int = DIGITS) -> str:
    return f"{rounded(value, digits)} {unit}".rstrip()


def in_full(values: Array, missing: str, digits: int | None = None) -> list[str]:
    """Each row of (rows, columns) floats, joined by commas, in digits that read back exactly."""
    if digits:
        values = np.array([float(f"{value:.{digits}g}") for value in values.flat]).reshape(
            values.shape
        )
    if not len(values):
        return []
    text = _by_orjson(values) if values.size >= _MANY else _as_python_writes(values)
    return (text.replace("null", missing) if "n" in text else text)[2:-2].split("],[")


def _by_orjson(values: Array) -> str:
    import orjson

    return orjson.dumps(np.ascontiguousarray(values), option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _as_python_writes(values: Array) -> str:
    """Once orjson is loaded, as for a batch, it is quicker to respell its 1e-6 and 0.00002."""
    if "orjson" not in sys.modules or values.dtype != float or not largest(values) < 1e16:
        return repr(values.tolist()).replace(" ", "").replace("nan", "null")
    text = re.sub(r"e-(?=\d\b)", "e-0", _by_orjson(values))
    return re.sub(r"0\.0000(?<!\d0\.0000)(\d)(\d*)", _with_exponent, text)


def _with_exponent(found: re.Match[str]) -> str:
    first, rest = found.groups()
    return f"{first}.{rest}e-05" if rest else f"{first}e-05"
