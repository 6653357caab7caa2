"""One deck marked against one key, and how far it is from being an attempt at that problem."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from trusssolve.grading.findings import Finding, Mark
from trusssolve.grading.intake.submission import HandedDeck
from trusssolve.model import Model
from trusssolve.solution import Solution

if TYPE_CHECKING:
    from trusssolve.grading.reading.answers_only import Numbers

# A distance is 4 for a geometry that is all wrong, and a half for each item that has a slip.
_FITS, _RESEMBLES, _UNREADABLE = 2.0, 3.5, 10.0


class Trial(NamedTuple):
    deck: HandedDeck
    key: Solution
    mark: Mark
    model: Model | None = None  # None if the deck could not be read, or has only answers
    answers: "Numbers | None" = None  # of a deck that has nothing else

    @property
    def slips(self) -> Sequence[Finding]:
        """Those of the model itself, from which the others follow."""
        return [own for own in self.mark.findings if own.item not in ("results", "answers")]

    @property
    def distance(self) -> float:
        """0 for the key's own model. The key's weights have no part in it."""
        if self.answers:  # which fit if half of them are right
            return 3 - 2.01 * self.mark.score / (self.mark.max_score or 1)
        if self.model is None:
            return _UNREADABLE
        slips, key = self.slips, self.key.model
        misplaced = sum(slip.faults for slip in slips if slip.item == "geometry")
        share = min(1.0, misplaced / (len(key.nodes) + len(key.elements)))
        faults = sum(slip.faults for slip in slips)
        return 4 * share + len({slip.item for slip in slips}) / 2 + 0.4 * faults / (faults + 10)

    @property
    def is_read(self) -> bool:
        return bool(self.model or self.answers)

    @property
    def fits(self) -> bool:
        """It is an attempt at this problem, and not some other truss."""
        return self.distance < _FITS

    @property
    def resembles(self) -> bool:
        """It may be a poor attempt at this problem."""
        return self.distance < _RESEMBLES

    @property
    def lacks_cases(self) -> bool:
        return self.model is not None and loadings(self.model) < loadings(self.key.model)


Try = Callable[[HandedDeck, Solution], Trial]


def loadings(model: Model) -> int:
    return sum(not case.is_hidden for case in model.cases) + len(model.combinations)
