"""An overview of many variants: how far their results spread, and which of them failed."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from trusssolve.analyses.variants.arrays import Variants
from trusssolve.model import Array, Model, given, positions, title_of
from trusssolve.support.wording import counted
from trusssolve.typeset.document import Block, Heading, Paragraph, messages
from trusssolve.typeset.table import Column, Table

_MOST_ROWS = 30
_MOST_MESSAGES = 5


def variants_document(model: Model, variants: Variants) -> Iterator[Block]:
    failed = positions(~variants.ok)
    yield Heading(title_of(model), 1)
    yield Paragraph(f"{counted(len(variants), 'variant')}, {len(failed):,} failed.")
    if len(failed) < len(variants):
        forces, moved = variants.forces[variants.ok], variants.displacements[variants.ok]
        unit = model.unit("force", variants.units)
        yield from _spread("Forces", variants.cases, "element", variants.elements, forces, unit)
        unit, moved = model.unit("displacement", variants.units), np.linalg.norm(moved, axis=-1)
        yield from _spread("Distances moved", variants.cases, "node", variants.nodes, moved, unit)
    errors = [f"errors[{at}]: {variants.errors[at]}" for at in failed[:_MOST_MESSAGES]]
    yield from _first_few("Errors", errors, len(failed))
    warnings = list(dict.fromkeys(chain.from_iterable(variants.warnings)))
    yield from _first_few("Warnings", warnings[:_MOST_MESSAGES], len(warnings))


def _spread(
    title: str, cases: Sequence[str], noun: str, labels: Sequence[str], values: Array, unit: str
) -> Iterator[Block]:
    """Of (v, cases, labels) values: a row for each case and label, or for the largest of them."""
    flat = values.reshape(len(values), -1)
    found = {"min": flat.min(axis=0), "mean": flat.mean(axis=0), "max": flat.max(axis=0)}
    sizes = np.maximum(-found["min"], found["max"])
    known = np.flatnonzero(given(sizes))
    if not len(known):
        return
    yield Heading(title, 3)
    rows = np.sort(known[np.argsort(-sizes[known], kind="stable")[:_MOST_ROWS]])
    if len(rows) < len(known):
        yield Paragraph(f"The largest {len(rows)} of {len(known):,}.")
    columns = [Column("case", [cases[row // len(labels)] for row in rows])] * (len(cases) > 1)
    columns.append(Column(noun, [labels[row % len(labels)] for row in rows]))
    yield Table(title, [*columns, *(Column(name, own[rows], unit) for name, own in found.items())])


def _first_few(title: str, texts: Sequence[str], count: int) -> Iterator[Block]:
    if texts:
        yield Heading(title, 3)
        yield messages([line.strip() for text in texts for line in text.split("\n")])
    if count > len(texts):
        yield Paragraph(f"And {count - len(texts):,} more.")
