"""Split an expression into numbers, names and operators, however it was typed or pasted."""

import re

from trusssolve.support.wording import quoted

DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
NUMBER = rf"{DECIMAL}(?:[eE][-+]?[0-9]+)?"
_TOKEN = rf"\s*({NUMBER}|°[CF]?|[^\W\d]\w*|\*\*|\S)"
_LOOKALIKES = str.maketrans("−–—‐‑‒×·⋅∗÷º", "------****/°") | str.maketrans(
    {"π": " pi ", "√": " sqrt", "℃": "°C", "℉": "°F", "½": " 1/2", "¼": " 1/4", "¾": " 3/4"}
)
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")


class ExpressionError(ValueError):
    """The text cannot be worked out. The message gives the cause and the way out."""


class NoUnitsError(ExpressionError):
    """The text has a unit, but the deck names none to convert it to."""


class AlreadyReportedError(ExpressionError):
    """The expression uses a parameter whose own fault has been reported."""


def plain_symbols(text: str) -> str:
    """ASCII in place of the minus signs, products and powers of typeset text."""
    if text.isascii():
        return text
    text = text.translate(_LOOKALIKES | _FULL_WIDTH)
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: "^" + raised[0].translate(_RAISED), text)


def split(text: str) -> list[str]:
    return ["^" if token == "**" else token for token in re.findall(_TOKEN, text)]


def is_number(token: str) -> bool:
    return token != "" and token != "." and token[0] in "0123456789."


def is_name(token: str) -> bool:
    return token[:1].isalpha() or token[:1] in ("_", "°")


def two_readings(typed: str, one: str, other: str) -> ExpressionError:
    return ExpressionError(f"{typed} has two readings; write {one}, or {other}")


def unexpected(token: str) -> ExpressionError:
    if is_number(token):
        return ExpressionError(f"a comma or an operator is missing before {token}")
    return ExpressionError(f"{quoted(token)} is out of place" if token else "it ends too soon")
