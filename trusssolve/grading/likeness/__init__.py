"""Point out, to the instructor alone, decks that are more alike than the problem makes them.

These are facts for `review`. They cost nothing, and do not say who had what from whom.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import starmap, zip_longest
from math import isclose

from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.findings import Mark
from trusssolve.grading.likeness.fingerprint import OtherVariant
from trusssolve.grading.likeness.givens import USUAL_FACTORS
from trusssolve.grading.likeness.twins import FEW, twins
from trusssolve.grading.likeness.variants import MANY_VARIANTS
from trusssolve.support.wording import listed

Values = tuple[tuple[str, float], ...]  # of all the parameters, however a roster spelt them


def with_likeness(marks: Sequence[Mark], key: AnswerKey, variants: Sequence[Variant]) -> list[Mark]:
    """The same marks, with more to `review`. `variants` are their students' own numbers."""
    # The members of a group share one file, and the first stands for them all.
    first: dict[object, int] = {}
    leaders = [
        first.setdefault((mark.file, mark.fingerprint.text) if mark.file else at, at)
        if mark.fingerprint
        else at
        for at, mark in enumerate(marks)
    ]
    prints = {at: own for at in leaders if (own := marks[at].fingerprint)}
    facts: dict[int, list[str]] = defaultdict(list)
    alike = twins(prints, key.solved(), lambda at: key.solved(variants[at]))
    for at, (others, shared) in alike.items():
        is_equal = all(prints[at].text == prints[other].text for other in others)
        names = listed([marks[other].student for other in others])
        start = "the deck is identical to" if is_equal else "the model is the same as"
        facts[at].append(f"{start} that of {names}, down to {shared}")
    if fits := {at: fit for at in leaders if (fit := marks[at].fits)}:
        owners = _Owners(marks, key, variants)
        for at, fit in fits.items():
            text = prints[at].text if at in prints else b""
            facts[at] += filter(None, [owners.fact(fit, text, variants[at])])
    return [
        mark._replace(review=[*mark.review, *facts[at]]) if at in facts else mark
        for mark, at in zip(marks, leaders, strict=True)
    ]


class _Owners:
    """Who was set which numbers."""

    def __init__(self, marks: Sequence[Mark], key: AnswerKey, variants: Sequence[Variant]) -> None:
        self._key = key
        self._names: dict[Values, list[str]] = defaultdict(list)
        self._by_text: dict[tuple[Values, bytes], list[str]] = defaultdict(list)
        for mark, variant in zip(marks, variants, strict=True):
            self._names[values := self._values(variant)].append(mark.student)
            if mark.fingerprint and mark.fingerprint.text:
                self._by_text[values, mark.fingerprint.text].append(mark.student)

    def fact(self, fit: OtherVariant, text: bytes, own: Variant) -> str:
        """Said only of the student who has the wrong numbers; blank if chance would explain it."""
        values, given = self._values(fit.variant), dict(self._key.own_part(own))
        changes = {
            name: (theirs, ours)
            for (name, theirs), (_, ours) in zip(values, self._values(own), strict=True)
            if theirs != ours and (name in given or not given)
        }
        start = "the answers fit" if fit.is_of_answers else "the deck fits"
        is_telling = len(changes) > 1 or len(self._names) <= MANY_VARIANTS
        if values == self._values(()):  # which a template or the problem's sheet may show
            fact = f"{start} the numbers of the key as written"
        elif not is_telling and (fit.is_of_answers or all(starmap(_may_be_slip, changes.values()))):
            return ""
        elif 0 < len(equal := self._by_text.get((values, text), [])) <= FEW:
            fact = f"the deck is identical to that of {listed(equal)}, and fits their numbers"
        elif is_telling and 0 < len(names := self._names.get(values, [])) <= FEW:
            fact = f"{start} the numbers that were set for {listed(names)}"
        else:
            fact = f"{start} numbers that were set for somebody else"
        said = [f"{name} is {theirs:g}, not {ours:g}" for name, (theirs, ours) in changes.items()]
        return f"{fact} ({'; '.join(said)})" if said else fact

    def _values(self, variant: Variant) -> Values:
        return tuple(self._key.solved(variant).model.parameters.items())


def _may_be_slip(typed: float, meant: float) -> bool:
    """One digit wrong, digits exchanged, a near miss, or a usual factor."""
    first, second = (f"{abs(own):g}".replace(".", "").strip("0") for own in (typed, meant))
    return (
        sorted(first) == sorted(second)
        or sum(a != b for a, b in zip_longest(first, second)) <= 1
        or abs(typed - meant) <= 0.06 * abs(meant)
        or any(isclose(typed, meant * factor, rel_tol=1e-3) for factor in USUAL_FACTORS)
    )
