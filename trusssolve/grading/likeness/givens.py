"""What any honest student could have taken from the problem, or from the bundled examples."""

import re
from functools import cache

import numpy as np

from trusssolve.analyses.checks.answers import values_of
from trusssolve.deck.examples import examples_folder
from trusssolve.grading.comparison.results import QUANTITIES
from trusssolve.grading.likeness.fingerprint import comments_in, label_words, magnitudes_in, plain
from trusssolve.model import Array, Model
from trusssolve.solution import Solution

_USUAL_WORDS = re.compile(
    "top|bot|upper|lower|left|right|mid|cent|chord|diag|vert|hori|strut|tie|post|brace|web|bar|mem"
    "|ele|node|joint|pin|roller|sup|load|apex|tip|base|wall|cable|rod|beam|rafter|spring|end|leg"
)
# A radius for a diameter, half of a load, feet for inches or a mass for a weight.
USUAL_FACTORS = np.array([1, 2, 1 / 2, 4, 1 / 4, 12, 1 / 12, 9.81, 1 / 9.81])
_ROUNDING = 0.002  # in a number's logarithm, which is 0.5 %


class Givens:
    def __init__(self, key: Model) -> None:
        content = key.source.content
        self._text = content.decode("utf-8", "replace") if isinstance(content, bytes) else ""
        self._comments, self._words = set(comments_in(self._text)), set(label_words(key))

    def has_comment(self, comment: str) -> bool:
        return comment in self._comments or comment in _examples()

    def has_word(self, word: str) -> bool:
        return word in self._words or bool(_USUAL_WORDS.match(word))

    def has_line(self, line: str) -> bool:
        return line in _examples()

    def has_number(self, number: float, key: Solution, *, is_answer: bool) -> bool:
        """But for its sign and power of ten. `key` has the student's own numbers."""
        known = [np.outer([*magnitudes_in(self._text), *_inputs(key.model)], USUAL_FACTORS).ravel()]
        if is_answer:
            known += [
                values_of(case, quantity).ravel() * key.model.factor(field)
                for case in key.cases
                for quantity, field in QUANTITIES.items()
            ]
        values = np.abs(np.concatenate(known))
        decades = np.log10(values[(values > 0) & np.isfinite(values)] / number)
        return bool((np.abs(decades - np.round(decades)) < _ROUNDING).any())


def _inputs(key: Model) -> Array:
    parts = [key.coordinates, key.area, key.modulus, *(case.loads for case in key.cases)]
    parts.append(np.array([own for own in key.parameters.values() if isinstance(own, float | int)]))
    return np.unique(np.concatenate([part.ravel() for part in parts]))


@cache
def _examples() -> frozenset[str]:
    """Their lines and comments."""
    paths = (path for kind in ("yaml", "inp") for path in examples_folder().rglob(f"*.{kind}"))
    text = "\n".join(path.read_text("utf-8", "replace") for path in paths)
    lines = (plain(line.partition(" #")[0]) for line in text.splitlines())
    return frozenset([*lines, *comments_in(text)])
