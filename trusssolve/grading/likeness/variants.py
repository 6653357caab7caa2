"""Find whose numbers a deck has, if they are not its author's own.

A few sums that no labelling or origin changes single out the variants worth marking it against,
so the work for one deck does not grow with the class.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.choosing.trial import Trial, Try
from trusssolve.grading.comparison.unit_systems import conversions
from trusssolve.grading.findings import Finding
from trusssolve.grading.likeness.fingerprint import OtherVariant
from trusssolve.grading.likeness.variant_answers import ResultIndex
from trusssolve.grading.marking.truss_or_answers import judged_alone
from trusssolve.model import Answer, Array, Model
from trusssolve.solution import Solution

if TYPE_CHECKING:
    from trusssolve.grading.reading.answers_only import Numbers

MANY_VARIANTS = 10  # among which one mistyped number is likely to be somebody's
_CLOSE = 1e-3  # relative: the numbers were typed, and at most rounded
_MOST_TRIED = 3


def other_variant(trial: Trial, key: AnswerKey, attempt: Try) -> OtherVariant | None:
    """That of another student, or () for the key as written, which the deck fits better."""
    if not trial.mark.findings or len(key.variants) < 2:
        return None
    if trial.model is None:
        return other_variant_of(trial.answers, trial.key, key) if trial.answers else None
    for variant in _indexes(key).models.like(trial.model, trial.key.model) if trial.slips else ():
        other = attempt(trial.deck, key.solved(variant))
        if other.fits and _faults(other.slips) < _faults(trial.slips):
            return OtherVariant(variant)

    def wrong(solution: Solution) -> float:
        other = attempt(trial.deck, solution)
        findings = (own for own in other.mark.findings if own.item == "answers")
        return _faults(findings) if other.model else inf

    answers = [answer for case in trial.model.cases for answer in case.answers]
    units = conversions(trial.key.model, trial.model)[0]
    return _by_answers(key, trial.key, wrong, answers, (units.length, units.force))


def other_variant_of(numbers: "Numbers", own: Solution, key: AnswerKey) -> OtherVariant | None:
    """The same for answers that come without a truss."""
    from trusssolve.grading.reading.answers_only import offered

    if len(key.variants) < 2:
        return None
    answers = [answer for case in offered(numbers, own.model).by_case.values() for answer in case]
    return _by_answers(key, own, lambda it: _faults(judged_alone(it, numbers).findings), answers)


def _by_answers(
    key: AnswerKey,
    own: Solution,
    wrong: Callable[[Solution], float],
    answers: Sequence[Answer],
    units: tuple[float, float] = (1, 1),
) -> OtherVariant | None:
    least = 2 + (len(key.variants) > MANY_VARIANTS)  # fewer may be somebody's by chance
    if len(answers) < least or (faults := wrong(own)) < least:
        return None
    for variant in _indexes(key).results.like(answers, *units)[:_MOST_TRIED]:
        if faults - wrong(key.solved(variant)) >= least:
            return OtherVariant(variant, is_of_answers=True)
    return None


def _faults(findings: Iterable[Finding]) -> float:
    return sum(finding.faults for finding in findings)


def _indexes(key: AnswerKey) -> "_Indexes":
    return _INDEXES.setdefault(key, _Indexes(key.variants))


class _Indexes:
    def __init__(self, solutions: Mapping[Variant, Solution]) -> None:
        self._solutions = solutions

    @cached_property
    def models(self) -> "_ModelIndex":
        return _ModelIndex(self._solutions)

    @cached_property
    def results(self) -> ResultIndex:
        return ResultIndex(self._solutions)


_INDEXES: WeakKeyDictionary[AnswerKey, _Indexes] = WeakKeyDictionary()  # each worker makes its own


class _ModelIndex:
    """The variants, sorted by the total of those of their sums that tell them apart."""

    def __init__(self, solutions: Mapping[Variant, Solution]) -> None:
        variants = list(solutions)
        sums = np.array([_sums(solution.model) for solution in solutions.values()])
        self._varies = np.ptp(sums, axis=0) > _CLOSE
        order = np.argsort(sums[:, self._varies].sum(axis=1), kind="stable")
        self._variants, self._sums = [variants[at] for at in order], sums[order][:, self._varies]
        self._totals = self._sums.sum(axis=1)

    def like(self, model: Model, own_key: Model) -> Iterator[Variant]:
        """The few nearest, unless the model has the sums of its own key."""
        own = _sums(own_key)[self._varies]
        for length, force in dict.fromkeys(unit[:2] for unit in conversions(own_key, model)):
            sums = _sums(model, length, force)[self._varies]
            if (np.abs(sums - own) <= _CLOSE).all():
                return
            reach = _CLOSE * len(sums)
            first, last = np.searchsorted(self._totals, [sums.sum() - reach, sums.sum() + reach])
            gaps = np.abs(self._sums[first:last] - sums).max(axis=1)
            nearest = np.argsort(gaps, kind="stable")[:_MOST_TRIED]
            yield from (self._variants[first + at] for at in nearest if gaps[at] <= _CLOSE)


def _sums(model: Model, length: float = 1, force: float = 1) -> Array:
    """As logarithms, in the key's units, in which the model's are `length` and `force`."""

    def total(name: str) -> float:
        parts = (getattr(case, name) for case in model.cases)
        return sum(float(np.abs(part).sum()) for part in parts if part is not None)

    with np.errstate(all="ignore"):
        loads = sum(np.linalg.norm(case.loads, axis=1) for case in model.cases)
        arms = np.linalg.norm(model.coordinates - model.coordinates.mean(axis=0), axis=1)
        springs = np.nansum(model.spring) + model.cases[0].supports.springs.sum()
        sums = [
            model.lengths.sum() * length,
            np.ptp(model.coordinates, axis=0).max() * length,
            np.nansum(model.ea) * force,
            springs * force / length,
            np.sum(loads) * force,
            np.max(loads) * force,
            np.dot(loads, arms) * force * length,
            total("loads") * force,
            total("settlements") * length,
            total("misfit") * length,
            total("prestress") * force,
            total("temperature"),
        ]
        return np.asarray(np.log(np.clip(np.nan_to_num(sums), 1e-100, 1e100)))
