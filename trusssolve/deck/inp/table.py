"""The nodes or the elements of a deck, as a table that grows and is searched by key.

Each instance numbers its own from 1, so a key is the instance's number and the label together.
Scope 0 is the assembly, or the whole of a deck that has no parts.
"""

import numpy as np

from trusssolve.deck.inp.blocks import RowError
from trusssolve.deck.problems import Problems
from trusssolve.model import Array
from trusssolve.support.wording import label_range

SCOPE = 2**32
_FREE_WORK = 30_000_000  # entries that set look-ups may visit, besides some for each entity


class Table:
    def __init__(self, noun: str, limit: int, problems: Problems) -> None:
        self.noun = noun
        self.count = 0
        self._limit = min(limit, problems.most_rows)
        self._problems = problems
        self._columns: list[tuple[Array, Array, Array]] = []  # keys, values and lines
        self._rows: list[tuple[int, tuple[float, ...], int]] = []
        self._sorted: Array = np.zeros(0, np.int64)
        self._order: Array = np.zeros(0, np.int64)
        self._is_gapless = False  # whether the sorted keys count up by one
        self._is_outdated = False  # whether an indexed key has been given other values since
        self._work = 0
        self._has_own = False  # whether the assembly has any outside its instances

    def reserve(self, count: int, line: int) -> None:
        if self.count + count > self._limit:
            self._problems.fail(f"this goes beyond the limit of {self._limit:,} {self.noun}s", line)

    def add(self, keys: Array, values: Array, lines: Array) -> None:
        if len(keys):
            self.reserve(len(keys), lines[0])
            self._flush()
            self._append(keys, values, lines)
            self.count += len(keys)
            self._has_own |= bool(keys[0] < SCOPE)

    def add_one(self, key: int, values: tuple[float, ...], line: int) -> None:
        self.reserve(1, line)
        self._rows.append((key, values, line))
        self.count += 1
        self._has_own |= key < SCOPE

    def table(self) -> tuple[Array, Array, Array]:
        """Keys, values and lines of all so far, in deck order."""
        self._flush()
        if len(self._columns) > 1:
            self._spend(self.count)
            keys, values, lines = map(np.concatenate, zip(*self._columns, strict=True))
            self._columns = [(keys, values, lines)]
        return (
            self._columns[0]
            if self._columns
            else (np.zeros(0, np.int64), np.zeros((0, 3)), np.zeros(0, int))
        )

    def keep(self, wanted: Array) -> None:
        keys, values, lines = (column[wanted] for column in self.table())
        self._columns, self.count = [(keys, values, lines)], len(keys)
        self._sorted = self._sorted[:0]

    def repeats(self) -> tuple[Array, Array]:
        """The indices of those that repeat an earlier key, and of the earlier ones."""
        self._index()
        (again,) = (self._sorted[1:] == self._sorted[:-1]).nonzero()
        return self._order[again + 1], self._order[again]

    def find(self, keys: Array) -> Array:
        """Indices into the table, of each key's last definition; -1 where there is none."""
        self._index()
        return self._indexed(keys)

    def values_of(self, key: int) -> Array:
        """For generating others from it. The index is left stale if it already has the key."""
        self._flush()
        index = -1 if self._is_outdated else self._indexed(np.array([key]))[0]
        index = self.require(key) if index < 0 else index
        return np.asarray(self._columns[0][1][index])

    def require(self, key: int) -> int:
        """The index of a key's last definition."""
        self._index()
        at = int(self._sorted.searchsorted(key, "right")) - 1
        if at < 0 or self._sorted[at] != key:
            raise RowError(self.undefined(key))
        return int(self._order[at])

    def undefined(self, key: int) -> str:
        self._index()
        first = key - key % SCOPE
        own = self._sorted[slice(*np.searchsorted(self._sorted, [first, first + SCOPE]))]
        whole = len(own) > 2 and own[-1] - own[0] == len(own) - 1
        there = (
            f"{own[0] - first} to {own[-1] - first}"
            if whole
            else label_range([str(label) for label in own[:8] - first])
            + (", ..." if len(own) > 8 else "")
        )
        return f"{self.noun} {key % SCOPE} is not defined ({self.noun}s: {there})"

    def _index(self) -> None:
        if len(self._sorted) != self.count:
            keys = self.table()[0]
            self._order = keys.argsort(kind="stable")
            self._sorted = keys[self._order]
            self._is_gapless = not np.count_nonzero(self._sorted[1:] - self._sorted[:-1] != 1)
            self._is_outdated = False

    def _indexed(self, keys: Array) -> Array:
        if not len(self._sorted):
            return np.full(keys.shape, -1)
        if self._is_gapless:
            at = keys - self._sorted[0]
        else:
            at = np.searchsorted(self._sorted, keys, side="right") - 1
        return np.where(
            self._sorted.take(at, mode="clip") == keys, self._order.take(at, mode="clip"), -1
        )

    def _flush(self) -> None:
        if self._rows:
            keys, values, lines = map(np.array, zip(*self._rows, strict=True))
            self._append(keys, values, lines)
            self._rows = []

    def _append(self, keys: Array, values: Array, lines: Array) -> None:
        if len(self._sorted) and (known := (at := self._indexed(keys)) >= 0).any():
            self._is_outdated |= not np.allclose(
                self._columns[0][1][at[known]], values[known], 1e-12, 0
            )
        self._columns.append((keys, values, lines))

    def _spend(self, work: int) -> None:
        self._work += int(work)
        if self._work > _FREE_WORK + 20 * self.count:
            self._problems.fail(
                f"the {self.noun} sets repeat each other beyond the limit of what is read"
            )
