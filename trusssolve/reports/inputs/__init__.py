"""All that a deck gives, so that a reader could work the problem from the page alone."""

from collections.abc import Iterator

from trusssolve.model import Model
from trusssolve.reports.inputs import actions, extensions, preamble, structure
from trusssolve.reports.results.summary import MOST_ROWS
from trusssolve.typeset.document import Block, Message, Paragraph
from trusssolve.typeset.table import Table


def input_document(model: Model) -> Iterator[Block]:
    for part in (preamble.units, preamble.parameters, truss_document, preamble.limits):
        yield from map(_unless_long, part(model))


def truss_document(model: Model) -> Iterator[Block]:
    """The truss and what acts on it, in full."""
    for part in (
        structure.nodes,
        structure.elements,
        extensions.one_way_members,
        extensions.yielding_members,
        extensions.rigid_bodies,
        extensions.equations,
        extensions.masses,
        structure.supports,
        extensions.analysis,
        actions.cases,
        actions.combinations,
    ):
        yield from part(model)


def _unless_long(block: Block) -> Block:
    if isinstance(block, Table) and block.size > MOST_ROWS:
        text = f"{block.size:,} rows are too many for a page; `trusssolve convert` writes them all."
        return Paragraph(Message(text))
    return block
