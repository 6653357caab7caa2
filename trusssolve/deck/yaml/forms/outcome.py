"""What is left to do once the readers have had the rewritten deck."""

import math

from trusssolve.deck.expressions.scope import scope_of
from trusssolve.deck.options import ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.forms.values import shown
from trusssolve.deck.yaml.tree import Entry
from trusssolve.errors import DeckError, Problem
from trusssolve.model import Model, Source

_ROUNDING = 0.01  # of a length that is typed to three figures, or to two
_OF_FORM = ("unknown key", "must be a mapping", "must be a list", "must name two nodes")
_MANY, _FEW = 8, 3


def check_lengths(model: Model, lengths: list[Entry], source: Source, options: ReadOptions) -> None:
    """A length that a member states must be the one that its nodes give."""
    problems = Problems(source)
    fields = Fields(scope_of(model, options.arithmetic), problems)
    ends = dict(zip(model.elements, model.connectivity, strict=True)) if lengths else {}
    size = options.arithmetic.approximate
    for label, value in lengths:
        what = f"the length of element {label.text}"
        stated = size(fields.number(value, "length", what))
        start, end = model.coordinates[ends[label.text]]
        actual = math.hypot(*map(size, end - start))
        if abs(stated - actual) > _ROUNDING * actual:
            apart = f"{actual:.6g} {model.units.length}".rstrip()
            message = f"{what} is {shown(value)}, but its nodes are {apart} apart"
            problems.add(f"{message}; mend the nodes, or leave the length out", value.line)
    problems.raise_any()


def in_brief(error: DeckError) -> DeckError:
    """A page of faults of form is of less use than a deck to copy."""
    problems = error.problems
    if sum(any(words in it.message for words in _OF_FORM) for it in problems) <= _MANY:
        return error
    message = (
        f"and {len(problems) - _FEW} more problems, as this is far from the form of a deck; "
        "`trusssolve example balcony` prints one to start from"
    )
    return DeckError(*problems[:_FEW], Problem(message, problems[0].file))
