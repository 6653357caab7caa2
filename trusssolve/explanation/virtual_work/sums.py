"""The sum of virtual work for one unit load: its tables, its result and its largest terms."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from trusssolve.explanation.primary.causes import Cause, sum_formula
from trusssolve.explanation.primary.tables import added_up, sum_table
from trusssolve.explanation.primary.unknowns import Unknowns
from trusssolve.explanation.statics.balances import total
from trusssolve.explanation.virtual_work.directions import Direction
from trusssolve.explanation.working import Working
from trusssolve.model import Array, given
from trusssolve.support.wording import listed
from trusssolve.typeset.document import Block, Equations, Paragraph, Symbol
from trusssolve.typeset.table import Column

_MOST_NAMED = 4  # of the largest terms


class WorkSum:
    def __init__(
        self, unknowns: Unknowns, causes: list[Cause], virtual: Array, real: Array
    ) -> None:
        self.unknowns, self.work = unknowns, unknowns.work
        self.virtual, self.real = virtual, real
        # With no real force there is no elastic term, unless there is no other term either.
        self.causes = [
            cause for cause in causes if not cause.is_elastic or (real[cause.rows] != 0).any()
        ] or causes
        self.terms = [self.work.algebra.tidy(own.terms(virtual, real), 0) for own in self.causes]
        self.parts = np.array([total(self.work, own) for own in self.terms])
        self.total = total(self.work, self.parts)
        self.scale = self.work.size(*self.terms)

    def blocks(self, node: str, direction: Direction, *, in_full: bool) -> Iterator[Block]:
        for cause, terms in zip(self.causes, self.terms, strict=True):
            if cause.note:
                yield Paragraph(cause.note)
            yield from sum_table(
                self.unknowns, cause, *self._columns(cause, terms), in_full=in_full
            )
        symbol = Symbol("u", node + direction.axis)
        sums = sum_formula(self.causes, Symbol("n"), Symbol("N"))
        result = [*self._quotient(), *added_up(self.parts)]
        yield Equations(
            [("", [symbol, "=", *sums]), ("", [symbol, *result, *movement(self.work, self.total)])]
        )
        yield Paragraph(f"{self._sense(node, direction)} {self._largest()}".strip())

    def _columns(self, cause: Cause, terms: Array) -> tuple[list[Column], list[Column]]:
        """The data, and what is summed."""
        work, virtual, real = self.work, self.virtual[cause.rows], self.real[cause.rows]
        if not cause.is_elastic:
            product = work.column(f"n{cause.factor}", terms, "movement")
            return [Column("n", virtual), *cause.data], [product]
        data = [Column("n", virtual), work.column("N", real, "force"), *cause.data]
        quotient = work.column(f"n N{cause.factor}", terms, "movement")
        if cause.name == "bars":
            moments = work.algebra.tidy(virtual * real * work.lengths[cause.rows], 0)
            product = work.column("n N L", moments, "moment")
            if work.model.has_constant_ea:
                return data, [product]
            if self._rigidity is not None:
                return data[:-1], [product, quotient]
            data.insert(-1, product)
        return data, [quotient]

    @cached_property
    def _rigidity(self) -> Any:
        """AE, if one A and one E serve for all the bars, so that it is stated just once."""
        model = self.work.model
        if model.is_exact or model.rigidity is not None:
            return None
        bars = ~given(model.spring)
        kinds = set(zip(model.area[bars], model.modulus[bars], strict=True))
        return math.prod(kinds.pop()) if len(kinds) == 1 else None

    def _quotient(self) -> list[Any]:
        """Σ n N L over AE, where that is the whole sum."""
        cause, *others = self.causes
        if others or cause.name != "bars" or self._rigidity is None:
            return []
        return ["=", self.total * self._rigidity, "/", self._rigidity]

    def _sense(self, node: str, direction: Direction) -> str:
        algebra = self.work.algebra
        if self.total == 0:
            return f"Joint {node} does not move {direction.words} or {direction.opposite}."
        values = "For the deck's values the" if algebra.symbols else "The"
        if algebra.floats(np.array([self.total]))[0] < 0:
            return (
                f"{values} result is negative, so joint {node} moves against the unit load: "
                f"{direction.opposite}."
            )
        return f"{values} result is positive, so joint {node} moves {direction.words}."

    def _largest(self) -> str:
        """Who contributes most, over all the causes."""
        floats, by_row = self.work.algebra.floats, np.zeros(self.unknowns.count)
        for cause, terms in zip(self.causes, self.terms, strict=True):
            by_row[cause.rows] += floats(terms)
        whole = floats(np.array([self.total]))[0]
        if not whole:
            return ""
        if len(rows := np.flatnonzero(by_row)) == 1:
            return f"All of it comes from {self._source(rows[0])}."
        shares = (100 * by_row / whole).round(6)
        order = [at for at in np.argsort(-np.abs(shares), kind="stable") if abs(shares[at]) >= 1]
        named = order[:_MOST_NAMED] or [int(np.abs(shares).argmax())]
        if tied := [at for at in order[_MOST_NAMED:] if shares[at] == shares[named[-1]]]:
            named += tied
        words = [f"{self._source(at)} ({shares[at]:.1f} %)" for at in named]
        against = (
            " A negative share works against the movement." if (shares[named] < 0).any() else ""
        )
        whose = ", each with all of its terms above," if len(self.causes) > 1 else ""
        return f"The largest shares{whose} come from {listed(words, most=6)}.{against}"

    def _source(self, at: int) -> str:
        """A rigid support does work only if it settles."""
        hold = self.unknowns.holds.get(at)
        if hold and hold.letter == "R":
            return f"the settlement along {self.unknowns.name(at)}"
        return self.unknowns.described(at)


def movement(work: Working, value: Any) -> list[Any]:
    """'= 0.002 m = 2 mm': in the working's unit, then in the deck's if that is another."""
    parts = ["=", value, work.unit("movement")]
    if (unit := work.model.unit("displacement")) != parts[-1]:
        shown = work.algebra.tidy(np.array([value * work.model.factor("displacement")]))[0]
        parts += ["=", shown, unit]
    return parts
