"""Collect every independent fault of a deck, to report them all at once."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NoReturn

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.expressions.tokens import AlreadyReportedError, ExpressionError, NoUnitsError
from trusssolve.errors import DeckError, Problem
from trusssolve.model import Array, Source, labels_at
from trusssolve.support.wording import listed, named

_ALIKE = 5  # problems that differ only in names and numbers, beyond which one speaks for all
_PARTICULARS = r"'[^']*'|(?<![A-Za-z\d])\d+|(?:(?<=\bnode )|(?<=\belement ))(?!set|type)[^\s,:;]+"


class Problems:
    """The faults and warnings found so far in one deck."""

    def __init__(self, source: Source, most_rows: int = bounds.RESULT_ROWS) -> None:
        self.source = source
        self.most_rows = most_rows
        self.warnings: list[str] = []
        self.lacks_units = False  # whether a fault is a unit in a deck that names none
        self._found: dict[tuple[int, str], None] = {}
        self._added = 0
        self._warned_of: set[str] = set()

    def __len__(self) -> int:
        return len(self._found)

    def copy(self) -> "Problems":
        """For another reading that goes on from here."""
        twin = Problems(self.source)
        vars(twin).update(vars(self), warnings=[*self.warnings], _found={**self._found})
        twin._warned_of = {*self._warned_of}
        return twin

    def add(self, message: str, *lines: int) -> None:
        """Note a fault, on each line that has it, and read on unless there are too many."""
        self._found.update({(int(line), message): None for line in lines or (0,)})
        self._added += 1
        if self._added >= bounds.FAULTS:
            self._raise(f"stopped after {bounds.FAULTS:,} problems; mend these and run again")

    def add_unreadable(self, subject: str, error: ExpressionError, line: int = 0) -> None:
        """Note a value that cannot be worked out, unless the cause has been noted already."""
        self.lacks_units |= isinstance(error, NoUnitsError)
        if not isinstance(error, AlreadyReportedError):
            self.add(f"{subject}: {error}", line)

    def fail(self, message: str, line: int = 0) -> NoReturn:
        """Note a fault that leaves nothing more to read."""
        self.add(message, line)
        self._raise()

    def warn(self, message: str, line: int = 0) -> None:
        problem = self.source.problem(message, line)
        if problem.file != self.source.name:
            message = str(problem)
        elif problem.line:
            message = f"line {problem.line}: {message}"
        if len(self.warnings) < bounds.PROBLEMS and message not in self.warnings:
            self.warnings.append(message)

    def warn_once(self, message: str, line: int = 0) -> None:
        """Warn at the first line that has this trait."""
        if message not in self._warned_of:
            self._warned_of.add(message)
            self.warn(message, line)

    def raise_any(self) -> None:
        if self._found:
            self._raise()

    def in_order(self) -> tuple[Problem, ...]:
        by_line = sorted(self._found, key=lambda found: found[0] or float("inf"))
        return tuple(self.source.problem(message, line) for line, message in by_line)

    def _raise(self, *last_words: str) -> NoReturn:
        problems = _without_repeats(self.in_order())
        if len(problems) > bounds.PROBLEMS:
            last_words = (f"stopped after {bounds.PROBLEMS} problems; mend these and run again",)
        raise DeckError(*problems[: bounds.PROBLEMS], *map(self.source.problem, last_words))


def _without_repeats(problems: tuple[Problem, ...]) -> list[Problem]:
    """Each repeated problem once, at its first line, with its count."""
    kinds = [re.sub(_PARTICULARS, "", problem.message) for problem in problems]
    counts = Counter(kinds)
    groups: dict[str, list[Problem]] = {}
    for problem, kind in zip(problems, kinds, strict=True):
        groups.setdefault(kind if counts[kind] > _ALIKE else problem.message, []).append(problem)
    return [_with_count(*group) for group in groups.values()]


def _with_count(first: Problem, *others: Problem) -> Problem:
    if not others:
        return first
    is_same = all(other.message == first.message for other in others)
    count = f"{len(others) + 1:,} times" if is_same else f"and {len(others):,} more like it"
    places = {
        str(other.line) if other.file == first.file else f"{other.file}:{other.line}": None
        for other in others
        if other.line and other[1:] != first[1:]
    }
    if places:
        lines = f"line{'s' * (len(places) > 1)} {listed(list(places), most=5)}"
        count += f"; also on {lines}" if is_same else f", on {lines}"
    return first._replace(message=f"{first.message} ({count})")


def blame_elements(
    labels: Sequence[str],
    faulty: Array,
    lines: Array | None,
    message: Callable[[str], str],
    problems: Problems,
) -> None:
    """One problem for each line at fault, naming all the elements that it affects."""
    if not np.count_nonzero(faulty):
        return
    lines = np.zeros(len(faulty), int) if lines is None else lines
    for line in np.unique(lines[faulty]):
        problems.add(message(named("element", labels_at(labels, faulty & (lines == line)))), line)
