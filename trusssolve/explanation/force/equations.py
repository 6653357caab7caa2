"""The equations of compatibility, and their solution."""

from collections.abc import Iterator
from typing import Any

from trusssolve.explanation.formulas import sum_of
from trusssolve.explanation.primary.compatibility import Compatibility
from trusssolve.explanation.primary.statement import redundant, values_of
from trusssolve.explanation.primary.truss import Primary
from trusssolve.typeset.document import Block, Equations, Formula, Paragraph, Symbol


def equations(primary: Primary, found: Compatibility, *, by_term: bool) -> Iterator[Block]:
    yield Paragraph(_condition(primary, is_moved=bool((found.settlements != 0).any())))
    if by_term:
        yield Equations([("", line) for line in _in_symbols(primary, found)])
        yield Equations([("", line) for line in _in_numbers(primary, found)])
    else:
        yield Equations(list(_in_general(primary, found)))
    yield Paragraph("So:" if len(found.units) == 1 else "Solved together, these give:")
    yield values_of(primary, found.forces)


def _condition(primary: Primary, *, is_moved: bool) -> str:
    letters = {primary.unknowns.symbol(at).letter for at in primary.redundants}
    facts = {
        "N": "no cut opens or overlaps",
        "R": "a support moves only by its settlement s" if is_moved else "no support gives way",
        "S": "a spring stays joined to the ground" + ", which moves by s" * is_moved,
    }
    return f"In the real truss {', and '.join(facts[own] for own in facts if own in letters)}:"


def _in_symbols(primary: Primary, found: Compatibility) -> Iterator[Formula]:
    for i, at in enumerate(primary.redundants):
        line: list[Any] = [Symbol("d", str(i + 1))]
        for j in range(len(primary.redundants)):
            line += ["+", Symbol("f", f"{i + 1}{j + 1}"), redundant(j)]
        is_moved = found.settlements[i] != 0
        yield [*line, "=", Symbol("s", primary.unknowns.label(at)) if is_moved else 0]


def _in_numbers(primary: Primary, found: Compatibility) -> Iterator[Formula]:
    for gap, row, right in zip(found.gaps, found.flexibility, found.settlements, strict=True):
        terms = [(gap, None), *((value, redundant(j)) for j, value in enumerate(row))]
        left = sum_of(terms)
        yield [*(_bracketed(left) if primary.work.model.is_exact else left), "=", right]


def _bracketed(parts: list[Any]) -> Iterator[Any]:
    """(L/4) X, since L/4 X could be read as L/(4 X)."""
    for part, following in zip(parts, [*parts[1:], None], strict=True):
        is_unclear = isinstance(following, Symbol) and "/" in str(part)
        yield from ["(", part, ")"] if is_unclear else [part]


def _in_general(primary: Primary, found: Compatibility) -> Iterator[tuple[str, Formula]]:
    moved = {str(i): own for i, own in enumerate(found.settlements, 1) if own != 0}
    left = [Symbol("d", "i"), "+", "sum", Symbol("f", "ij"), Symbol("X", "j")]
    yield "", [*left, "=", Symbol("s", "i") if moved else 0]
    for i, own in moved.items():
        yield "with", [Symbol("s", i), "=", own, primary.work.unit("length")]
