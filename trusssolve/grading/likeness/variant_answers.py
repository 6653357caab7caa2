"""Find whose numbers a student's hand answers are right for, if not for their own."""

from collections.abc import Mapping, Sequence

import numpy as np

from trusssolve.analyses.checks.answers import values_of
from trusssolve.grading.answer_key import Variant
from trusssolve.model import Answer, Array
from trusssolve.solution import Solution

_ROUNDING = 0.005  # relative, of an answer with three digits
# The powers of length and force in each quantity.
_POWERS = {"force": (0, 1), "reaction": (0, 1), "stress": (-2, 1), "displacement": (1, 0)}
_MOST_ANSWERS = 20


class ResultIndex:
    """The size of every result of every variant, sorted, with whose it is."""

    def __init__(self, solutions: Mapping[Variant, Solution]) -> None:
        self._variants = list(solutions)
        self._sorted = {name: _sorted(list(solutions.values()), name) for name in _POWERS}

    def like(self, answers: Sequence[Answer], length: float, force: float) -> list[Variant]:
        """Those that have all these among their results, the nearest first."""
        errors: dict[int, float] | None = None
        for answer in [own for own in answers if own.value][:_MOST_ANSWERS]:
            of_length, of_force = _POWERS[answer.quantity]
            size = np.log(abs(answer.value) * length**of_length * force**of_force)
            sizes, owners = self._sorted[answer.quantity]
            near = slice(*np.searchsorted(sizes, [size - _ROUNDING, size + _ROUNDING]))
            gaps = np.abs(sizes[near] - size)
            order = np.argsort(-gaps)  # so that each owner keeps its nearest
            found = dict(zip(owners[near][order].tolist(), gaps[order].tolist(), strict=True))
            errors = (
                found
                if errors is None
                else {at: errors[at] + found[at] for at in errors if at in found}
            )
        return [self._variants[at] for at in sorted(errors or {}, key=(errors or {}).__getitem__)]


def _sorted(solutions: Sequence[Solution], quantity: str) -> tuple[Array, Array]:
    parts = [
        np.abs(np.concatenate([values_of(case, quantity).ravel() for case in solution.cases]))
        for solution in solutions
    ]
    sizes, owners = np.concatenate(parts), np.repeat(np.arange(len(parts)), [*map(len, parts)])
    order = np.argsort(sizes)
    order = order[sizes[order] > 0]
    return np.log(sizes[order]), owners[order]
