"""The words that stand for an answer's sign: `22.5 tension`, `10 kN (C)`, `4 mm down`."""

import re
from typing import NamedTuple

from trusssolve.deck.expressions.scope import is_plain_number

_SENSES = {
    **dict.fromkeys(("t", "ten", "tens", "tension", "tensile"), 1),
    **dict.fromkeys(("c", "comp", "compr", "compression", "compressive"), -1),
}
_WAYS = {
    f"{word}{ending}": way
    for words, way in {
        "right →": (0, 1),
        "left ←": (0, -1),
        "up ↑": (1, 1),
        "down ↓": (1, -1),
    }.items()
    for word in words.split()
    for ending in ("", "ward", "wards")
}
_NOTHING = r"(?:0(?:\.0*)?(?: \w+)?[ ,(]+)?(?:zero(?:[ -]force)?(?: member| bar)?|zfm|no force)\)?"
_ABOUT = r"(?i)^[≈~= ]*(?:(?:about|approx\.?|approximately) +(?=[-+−.\d]))?|(?<=[a-z)])\.$"
_LONGEST = 200  # characters


class Worded(NamedTuple):
    size: str  # as typed, with any sign of its own
    sign: int = 0  # that the word gives, if there is one
    axis: int | None = None
    word: str = ""

    @property
    def is_negative(self) -> bool:
        return self.size.startswith(("-", "−", "–"))


def with_sense(text: str) -> Worded:
    """A force or a stress."""
    if is_plain_number(text):
        return Worded(text)
    if re.fullmatch(_NOTHING, text, re.I):
        return Worded("0")
    size, word = _split(text, "|".join(_SENSES))
    return Worded(size, _SENSES.get(word.lower(), 0), None, word)


def with_way(text: str, dimension: int) -> Worded:
    """A reaction or a displacement. In space, no way is up."""
    if is_plain_number(text):
        return Worded(text)
    size, word = _split(text, "|".join(_WAYS) if dimension < 3 else "(?!)")
    axis, sign = _WAYS.get(word.lower(), (None, 0))
    return Worded("0" if size.lower() == "zero" else size, sign, axis, word)


def _split(text: str, words: str) -> tuple[str, str]:
    text = re.sub(_ABOUT, "", text) if text[1:] else text
    word = rf"[(\[]?(?:in |to the )?(?P<word>{words})\.?[)\]]?"
    # A word stands apart from a unit or an operator, so that `2*T` stays a product.
    after = rf"(?P<size>.*?[\w)².])(?:,? +|(?<=[\d.])|(?=[(\[→←↑↓])){word}"
    before = rf"{word}[ :,]+(?P<size>[\d.].*)"
    for pattern in (after, before) if len(text) <= _LONGEST else ():
        if found := re.fullmatch(pattern, text, re.I):
            return _with_point(found["size"]), found["word"]
    return _with_point(text), ""


def _with_point(size: str) -> str:
    """`22,5` can only be a decimal comma; `1,250` is left to be refused."""
    return re.sub(r"^([-+−]?\d+),(\d{1,2}|\d{4,})(?![\d,.])", r"\1.\2", size)
