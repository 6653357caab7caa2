"""What a label or the name of a set stands for, among a deck's nodes or its elements."""

import numpy as np

from trusssolve.deck.inp.blocks import RowError, folded
from trusssolve.deck.inp.sets import Members, NamedSet, Run
from trusssolve.deck.inp.table import SCOPE, Table
from trusssolve.deck.problems import Problems
from trusssolve.model import Array
from trusssolve.support.wording import quoted, way_out


class Entities(Table):
    def __init__(
        self, noun: str, limit: int, instances: dict[str, int], problems: Problems
    ) -> None:
        super().__init__(noun, limit, problems)
        self._instances = instances  # scopes by folded name
        self._sets: dict[tuple[int, str], list[NamedSet]] = {}  # several if they differ in blanks
        self._set_names: dict[str, None] = {}

    def home(self, scope: int) -> int:
        """The scope of a bare label: the only instance's, if the assembly has no labels."""
        return 1 if scope == 0 and len(self._instances) == 1 and not self._has_own else scope

    def key(self, text: str, scope: int) -> int | None:
        """The key of `7` or `Truss-1.7`; None if the text is not a label."""
        if not text.isdecimal():
            scope, text = self._qualified(folded(text), scope)
            text = text.removesuffix(".0").removesuffix(".")
        return self.home(scope) * SCOPE + int(text) if text.isdecimal() and len(text) < 10 else None

    def extend(self, name: str, scope: int, runs: list[Run], *, keeps_order: bool = False) -> None:
        self._spend(20 * sum(len(run.parts) + 1 for run in runs))
        self._set_names[name] = None
        namesakes = self._sets.setdefault((scope, folded(name)), [])
        self._spend(20 * len(namesakes))
        own = next((own for own in namesakes if own.is_spelt(name)), None)
        if own is None:
            namesakes.append(own := NamedSet(name))
            if len(namesakes) == 2:
                self._problems.warn(
                    f"sets {quoted(namesakes[0].name)} and {quoted(name)} differ only in blanks. "
                    "They are kept apart, as in Abaqus; CalculiX would make them one"
                )
        own.extend(runs, keeps_order=keeps_order)

    def members(self, name: str, scope: int) -> list[Run]:
        namesakes = self._sets_named(name, scope)
        if len(namesakes) == 1:
            return namesakes[0].runs
        self._spend(20 * len(namesakes))
        for own in namesakes:
            if own.is_spelt(name):
                return own.runs
        if not namesakes and any(own == folded(name) for _, own in self._sets):
            hint = "; it belongs to a part, so write it as Instance.Set"
        else:
            hint = way_out(name, list(self._set_names), f"{self.noun} sets")
        raise RowError(f"{self.noun} set {quoted(name)} is not defined{hint}")

    def has(self, text: str) -> bool:
        """Whether this is a label that exists, or the name of a set."""
        if (key := self.key(text, 0)) is None:
            return bool(self._sets_named(text, 0))
        return bool(self.find(np.array([key]))[0] >= 0)

    def in_order(self, text: str, scope: int = 0) -> Array:
        """The indices that a label or a set stands for: by label, unless it is UNSORTED."""
        if (key := self.key(text, scope)) is not None:
            return np.array([self.require(key)])
        runs = [self._keys(run, text) for run in self.members(text, scope) if run.parts]
        if not sum(map(len, runs)):
            raise RowError(f"{self.noun} set {quoted(text)} is empty")
        return self.find(np.concatenate(runs))

    def select(self, text: str, scope: int = 0) -> Array:
        """The same, with each only once."""
        indices = self.in_order(text, scope)
        may_repeat = len(indices) > 1 and len(self.members(text, scope)) > 1  # it is UNSORTED
        if may_repeat and len(once := _distinct(indices)) < len(indices):
            self._problems.warn_once(
                f"the UNSORTED set {quoted(text)} has one {self.noun} twice; it counts once"
            )
            return once
        return indices

    def _sets_named(self, name: str, scope: int) -> list[NamedSet]:
        places = [(scope, folded(name)), self._qualified(folded(name), scope)]
        if scope == 0 and len(self._instances) == 1:
            places.append((1, folded(name)))
        return next((self._sets[place] for place in places if place in self._sets), [])

    def _keys(self, run: Run, name: str) -> Array:
        keys = np.concatenate([self._existing(part, name) for part in run.parts])
        return _distinct(keys) if run.is_sorted else keys

    def _existing(self, part: Members, name: str) -> Array:
        self._index()
        if isinstance(part.keys, range):
            low, high = np.searchsorted(self._sorted, [part.keys.start, part.keys.stop])
            self._spend(high - low)
            keys = self._sorted[low:high]
            return np.asarray(keys[(keys - part.keys.start) % part.keys.step == 0])
        self._spend(len(part.keys))
        known = self.find(part.keys) >= 0
        if np.count_nonzero(known) == len(known):
            return part.keys
        for key in part.keys[~known][:3]:
            self._problems.add(f"in set {quoted(name)}, {self.undefined(int(key))}", part.line)
        return np.asarray(part.keys[known])

    def _qualified(self, name: str, scope: int) -> tuple[int, str]:
        for start in (0, name.find(".") + 1):  # the assembly's name may come first
            instance, _, rest = name[start:].partition(".")
            if rest and instance in self._instances:
                return self._instances[instance], rest
        return scope, name.removeprefix("ASSEMBLY.")


def _distinct(values: Array) -> Array:
    """In rising order."""
    if not np.count_nonzero(values[1:] <= values[:-1]):
        return values
    values = np.sort(values)
    return np.asarray(values[np.diff(values, prepend=-1) != 0])
