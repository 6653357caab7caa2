"""The deck that submissions are marked against, solved once for each set of parameters."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from trusssolve.analyses.statics import solve_statics
from trusssolve.deck import read_again
from trusssolve.deck.options import ReadOptions
from trusssolve.errors import DeckError
from trusssolve.model import Answer, Model
from trusssolve.solution import Solution

MOST_NODES = 2000
Variant = tuple[tuple[str, str], ...]  # one student's values of the parameters


class AnswerKey:
    def __init__(self, model: Model, *, wants_sketches: bool = False) -> None:
        self.model = model
        self.wants_sketches = wants_sketches  # of the trusses marked against it, for their pages
        self.name = Path(model.source.name).stem
        self._solutions: dict[Variant, Solution] = {}

    @property
    def variants(self) -> Mapping[Variant, Solution]:
        """Those solved so far, which are all of a roster's before any marking starts."""
        return self._solutions

    def own_part(self, variant: Variant) -> Variant:
        """A roster serves every problem of a homework, and each has its own parameters."""
        values = dict(variant)
        own = {name: value for name, value in variant if name in self.model.parameters}
        for name in self.model.parameters:
            if self.qualified(name) in values:
                own[name] = values[self.qualified(name)]
        return tuple(own.items())

    def qualified(self, parameter: str) -> str:
        """The title of a roster's column that is for this problem alone."""
        return f"{self.name}.{parameter}"

    def solved(self, variant: Variant = ()) -> Solution:
        variant = self.own_part(variant)
        if variant not in self._solutions:
            model = self.model
            if variant:
                model = read_again(model.source, ReadOptions(dict(variant)))
            if len(model.nodes) > MOST_NODES:
                message = f"the key has more than the limit of {MOST_NODES:,} nodes for grading"
                raise DeckError(model.source.problem(message))
            self._solutions[variant] = solve_statics(model)
        return self._solutions[variant]


def roster_parameters(keys: Sequence[AnswerKey]) -> list[str]:
    """The columns that a roster may have: each parameter, and `p1.P` where problems share one."""
    holders = Counter(name for key in keys for name in key.model.parameters)
    shared = [
        key.qualified(name) for key in keys for name in key.model.parameters if holders[name] > 1
    ]
    return [*holders, *shared]


def required_answers(key: Model) -> dict[str, tuple[Answer, ...]]:
    """By case: those that the case gives itself, and those that `grading` requires of every one."""
    cases = (case for case in key.cases if not case.is_hidden)
    return {case.name: (*case.answers, *key.grading.required) for case in cases}
