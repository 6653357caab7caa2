"""Findings about the loads, or the settlements, at the nodes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.grading.comparison.side_by_side import (
    Comparison,
    differs,
    is_about,
    spots,
    times_too,
)
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, in_space, positions

_NOISE = 1e-5  # of a vector: a smaller component is what rounding leaves of a right angle


class _Fault(NamedTuple):
    kind: str
    singular: str  # "points up, but should point down"
    plural: str


def lost_parts(errors: Array, parts: Array) -> Array:
    """The components that are out by more than half, however small beside the others they are."""
    is_real = np.abs(parts) > _NOISE * np.abs(parts).max(axis=1, keepdims=True)
    return np.asarray(is_real & (np.abs(errors) > np.abs(parts) / 2))


class NodeActions:
    """Rows are the nodes that have been paired."""

    def __init__(
        self, both: Comparison, noun: str, ours: Array, theirs: Array, lines: Array | None
    ) -> None:
        self.both, self.noun = both, noun
        self.field = "force" if noun == "load" else "displacement"
        self.tolerance = both.tolerance("loads")
        self.expected = both.vectors(ours, self.field)[both.our_nodes]
        self.found = in_space(theirs)[both.their_nodes]
        self.lines = np.zeros(len(self.found), int) if lines is None else lines[both.their_nodes]

    def findings(self) -> Iterator[Finding]:
        if not (errors := self.found - self.expected).any():
            return
        noise = 1e-9 * np.abs(self.expected).max(initial=0)
        wrong = differs(self.found, self.expected, self.tolerance)
        wrong |= lost_parts(errors, self.expected).any(axis=1)
        wrong &= np.abs(errors).max(axis=1) > noise
        absent = [at for at in positions(wrong) if not self.found[at].any()]
        present = [at for at in positions(wrong) if self.found[at].any()]
        for target in list(absent):
            for source in [at for at in present if self._has_in_excess(at, target)][:1]:
                absent.remove(target)
                present.remove(source)
                yield self._misplaced(source, target)
        strays = [at for at in present if not self.expected[at].any()]
        if len(strays) == len(absent) == 1:  # one fault, as leaving it out is
            present.remove(strays[0])
            yield self._misplaced(strays[0], absent.pop())
        yield from self._missing(absent)
        alike: dict[_Fault, list[int]] = {}
        for at in present:
            alike.setdefault(self._fault(self.found[at], self.expected[at]), []).append(at)
        yield from (self._wrong(fault, group) for fault, group in alike.items())

    def _has_in_excess(self, source: int, target: int) -> bool:
        excess = self.found[[source]] - self.expected[[source]]
        return not differs(excess, self.expected[[target]], 2 * self.tolerance)[0]

    def _nodes(self, *rows: int) -> str:
        return self.both.nodes(self.both.their_nodes[list(rows)])

    def _spots(self, *rows: int) -> tuple[int, ...]:
        return spots(self.both.their_nodes[list(rows)])

    def _the(self, *rows: int) -> str:
        return f"the {self.noun}{'s' if len(rows) > 1 else ''} at {self._nodes(*rows)}"

    def _misplaced(self, source: int, target: int) -> Finding:
        subject = f"{'part of ' if self.expected[source].any() else ''}{self._the(source)}"
        message, hint = f"{subject} belongs at {self._nodes(target)}", f"{subject} is misplaced"
        if not self._has_in_excess(source, target):
            message += f", and should be {self.both.vector(self.expected[target], self.field)}"
        slip, line = f"a {self.noun} is at the wrong node", int(self.lines[source])
        return Finding("loads", slip, message, hint, line, nodes=self._spots(source))

    def _missing(self, rows: list[int]) -> Iterator[Finding]:
        slip = f"a {self.noun} is missing"
        if len(rows) > 1 and not self.found.any():
            message = f"{self._the(*rows)} are missing"
            yield Finding("loads", slip, message, slip, 0, len(rows), nodes=self._spots(*rows))
            return
        for at in rows:
            value = self.both.vector(self.expected[at], self.field)
            message = f"{self._the(at)}, {value}, is missing"
            yield Finding("loads", slip, message, slip, nodes=self._spots(at))

    def _wrong(self, fault: _Fault, rows: list[int]) -> Finding:
        subject, several = self._the(*rows), len(rows) > 1
        return Finding(
            item="loads",
            slip=f"a {self.noun} {fault.kind}",
            message=f"{subject} {fault.plural if several else fault.singular}",
            hint=f"{subject} {'are' if several else 'is'} wrong",
            line=int(self.lines[rows[0]]),
            faults=len(rows),
            cause=fault.singular,
            subject=subject,
            nodes=self._spots(*rows),
        )

    def _fault(self, found: Array, expected: Array) -> _Fault:
        tolerance = self.tolerance
        if not expected.any():
            return _Fault(*["should not be there"] * 3)
        if not differs(found[None], expected[None], tolerance)[0]:
            return self._other_vector("has a small part wrong", found, expected)
        ratio = float(np.linalg.norm(found) / np.linalg.norm(expected))
        if not differs(found[None] / ratio, expected[None], tolerance)[0]:
            cause = ": a slip in units?" if is_about(max(ratio, 1 / ratio), 1000) else ""
            how = times_too(ratio) + cause
            return _Fault("has the wrong size", f"is {how}", f"are {how}")
        kind = "points the wrong way" if abs(ratio - 1) <= tolerance else "is wrong"
        has, needs = self._way(found), self._way(expected)
        if has and needs and kind != "is wrong":
            how = f"{has}, but should point {needs}"
            return _Fault(kind, f"points {how}", f"point {how}")
        return self._other_vector(kind, found, expected)

    def _other_vector(self, kind: str, found: Array, expected: Array) -> _Fault:
        has, needs = (self.both.vector(own, self.field) for own in (found, expected))
        how = f"{has}, but should be {needs}"
        return _Fault(kind, f"is {how}", f"are {how}")

    def _way(self, vector: Array) -> str:
        """Blank unless it lies along an axis."""
        axis, *others = positions(np.abs(vector) > self.tolerance * np.abs(vector).max())
        return "" if others else self.both.way(axis, vector[axis])
